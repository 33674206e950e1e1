/*
 * What the ALSA plugin, inside the program under test, and the card's process say to each other. Each stream has a
 * connection of its own. The card has no clock: it runs for one period whenever the program waits for its input.
 */
#ifndef WIRE_H
#define WIRE_H

#include <stdbool.h>
#include <stddef.h>
#include <sys/socket.h>
#include <sys/un.h>

#define CARD_CHANNELS 2
#define MOST_PERIOD_FRAMES 4096

enum verb { OPEN, START, STOP, RUN };

/* RUN comes from the capture stream, followed by `played` samples of the first output, as shares of full scale. */
struct request {
    enum verb verb;
    bool is_playback, is_shared;
    unsigned rate, played, captured;
};

/* RUN_ON makes the card run another period before the program gets its turn. */
enum outcome { FINE, BUSY, RUN_ON, UNDERRUN, OVERRUN, FROZEN };

/* Answers OPEN and RUN. The answer to RUN is followed by `captured` frames, unless the card is FROZEN. */
struct reply {
    enum outcome outcome;
    double playback_ratio;
    char format[16];
};

/* An address in Linux's abstract namespace, which has no folder whose name could be too long. Returns its length. */
socklen_t wire_address(const char *name, struct sockaddr_un *address);

/* These return false when the other end has gone. */
bool wire_send(int socket, const void *bytes, size_t count);
bool wire_receive(int socket, void *bytes, size_t count);

#endif
