#include "plugin.h"

#include "wire.h"

static const char *text_of(snd_config_t *entry, const char *key)
{
    snd_config_t *value;
    const char *text;
    return snd_config_search(entry, key, &value) == 0 && snd_config_get_string(value, &text) == 0 ? text : "";
}

int plugin_connect(snd_config_t *entry)
{
    const char *card = text_of(entry, "card");
    if (atoi(card) != CARD_NUMBER && strcmp(card, CARD_ID) != 0)
        return -ENOENT;
    struct sockaddr_un address;
    socklen_t length = wire_address(text_of(entry, "socket"), &address);
    int connection = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (connect(connection, (struct sockaddr *)&address, length) == 0)
        return connection;
    close(connection);
    return -ENOENT;
}
