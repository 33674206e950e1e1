/* The command line of ./emulate. */
#ifndef OPTIONS_H
#define OPTIONS_H

#include <sys/types.h>

#define MOST_MODES 40

enum fault { NO_FAULT, FAULT_UNDERRUN, FAULT_OVERRUN, FAULT_FREEZE, FAULT_UNPLUG, FAULT_STALL };

struct options {
    const char *folder, *format;
    struct mode {
        double hz, zeta, gain;
    } modes[MOST_MODES];
    int mode_count;
    double noise_volts, latency_seconds, coupling_hz, playback_ppm, speed;
    enum fault fault;
    double fault_seconds, stall_seconds;
    pid_t parent;
};

/* Ends the program with a message if they are wrong. */
struct options options_read(char **words);

_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
