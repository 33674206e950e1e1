#include "wire.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

socklen_t wire_address(const char *name, struct sockaddr_un *address)
{
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    snprintf(address->sun_path + 1, sizeof address->sun_path - 1, "%s", name);
    return (socklen_t)(offsetof(struct sockaddr_un, sun_path) + 1 + strlen(address->sun_path + 1));
}

bool wire_send(int socket, const void *bytes, size_t count)
{
    for (size_t sent = 0; sent < count;) {
        ssize_t more = send(socket, (const char *)bytes + sent, count - sent, MSG_NOSIGNAL);
        if (more < 0 && errno != EINTR)
            return false;
        sent += more < 0 ? 0 : (size_t)more;
    }
    return true;
}

bool wire_receive(int socket, void *bytes, size_t count)
{
    for (size_t received = 0; received < count;) {
        ssize_t more = recv(socket, (char *)bytes + received, count - received, 0);
        if (more == 0 || (more < 0 && errno != EINTR))
            return false;
        received += more < 0 ? 0 : (size_t)more;
    }
    return true;
}
