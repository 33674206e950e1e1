/* The abort levels. The tick interrupt checks them, so they hold whatever the line and the main loop are doing. */
#ifndef GUARD_H
#define GUARD_H

#include "ring.h"

struct guard {
    struct range allowed[MOST_CHANNELS];
    /* The first reading that was outside its range, and its channel counted from 1. Zero if there was none. */
    uint16_t reading;
    uint8_t tripped_by;
};

extern struct guard guard;

/* With no ranges, every reading is allowed. Call it only while the board is not ticking. */
void guard_arm(const struct range *allowed);

TICK_INLINE void guard_check(uint8_t channel, uint16_t reading)
{
    const struct range *allowed = &guard.allowed[channel];
    if ((reading < allowed->least || reading > allowed->most) && guard.tripped_by == 0) {
        guard.reading = reading;
        guard.tripped_by = channel + 1;
    }
}

/* Ends a tick, and returns the state in which the run goes on or ends. The tick that trips the guard is kept. */
TICK_INLINE uint8_t guard_end_tick(void)
{
    bool has_code = ring_advance();
    return guard.tripped_by != 0 ? STATE_ABORT : has_code ? STATE_RUNNING : STATE_UNDERRUN;
}

#endif
