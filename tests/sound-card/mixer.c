/* The card's name and mixer, as an ALSA control plugin. The controls can only be read, and change no signal. */
#include "plugin.h"

#include <alsa/control_external.h>
#include <alsa/sound/tlv.h>

#define MOST_VOLUME 60

static const struct control {
    const char *name;
    snd_ctl_elem_type_t type;
    long value;
} controls[] = {
    {"PCM Playback Volume", SND_CTL_ELEM_TYPE_INTEGER, 40},
    {"Line Capture Volume", SND_CTL_ELEM_TYPE_INTEGER, 46},
    {"Monitor Playback Switch", SND_CTL_ELEM_TYPE_BOOLEAN, 0},
};

/* From −40 dB, in steps of 1 dB. */
static const unsigned decibels[] = {SNDRV_CTL_TLVD_DB_SCALE_ITEM((unsigned)-4000, 100, 0)};

static int count(snd_ctl_ext_t *mixer)
{
    return sizeof controls / sizeof *controls;
}

static int list(snd_ctl_ext_t *mixer, unsigned index, snd_ctl_elem_id_t *id)
{
    snd_ctl_elem_id_set_interface(id, SND_CTL_ELEM_IFACE_MIXER);
    snd_ctl_elem_id_set_name(id, controls[index].name);
    return 0;
}

static snd_ctl_ext_key_t find(snd_ctl_ext_t *mixer, const snd_ctl_elem_id_t *id)
{
    for (int key = 0; key < count(mixer); key++) {
        if (strcmp(controls[key].name, snd_ctl_elem_id_get_name(id)) == 0)
            return (snd_ctl_ext_key_t)key;
    }
    return SND_CTL_EXT_KEY_NOT_FOUND;
}

static int describe(snd_ctl_ext_t *mixer, snd_ctl_ext_key_t key, int *type, unsigned *access, unsigned *values)
{
    *type = controls[key].type;
    *access = SND_CTL_EXT_ACCESS_READ | (*type == SND_CTL_ELEM_TYPE_INTEGER ? SND_CTL_EXT_ACCESS_TLV_READ : 0);
    *values = 1;
    return 0;
}

static int range(snd_ctl_ext_t *mixer, snd_ctl_ext_key_t key, long *least, long *most, long *step)
{
    *least = 0;
    *most = MOST_VOLUME;
    *step = 1;
    return 0;
}

static int read_value(snd_ctl_ext_t *mixer, snd_ctl_ext_key_t key, long *value)
{
    *value = controls[key].value;
    return 0;
}

static void close_mixer(snd_ctl_ext_t *mixer)
{
    free(mixer);
}

SND_CTL_PLUGIN_DEFINE_FUNC(rig_card)
{
    static const snd_ctl_ext_callback_t callbacks = {
        .close = close_mixer,
        .elem_count = count,
        .elem_list = list,
        .find_elem = find,
        .get_attribute = describe,
        .get_integer_info = range,
        .read_integer = read_value,
    };
    int connection = plugin_connect(conf);
    if (connection < 0)
        return connection;
    close(connection);

    snd_ctl_ext_t *mixer = malloc(sizeof *mixer);
    *mixer = (snd_ctl_ext_t){
        .version = SND_CTL_EXT_VERSION,
        .card_idx = CARD_NUMBER,
        .id = CARD_ID,
        .name = "Emulated card",
        .poll_fd = -1,
        .callback = &callbacks,
        .tlv.p = decibels,
    };
    int error = snd_ctl_ext_create(mixer, name, mode);
    if (error < 0) {
        free(mixer);
        return error;
    }
    *handlep = mixer->handle;
    return 0;
}

SND_CTL_PLUGIN_SYMBOL(rig_card)
