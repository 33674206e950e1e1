/* What the plugin's streams and its mixer share. */
#ifndef PLUGIN_H
#define PLUGIN_H

#include <alsa/asoundlib.h>

#define CARD_NUMBER 1
#define CARD_ID "Emulated"

/* Connects to the card that a device's entry in asound.conf names. Returns the socket, or minus an errno. */
int plugin_connect(snd_config_t *entry);

#endif
