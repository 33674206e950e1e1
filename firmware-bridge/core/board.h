/* What a port to a board provides. Its tick interrupt works on ring.h and guard.h, and its main loop calls bridge.h. */
#ifndef BOARD_H
#define BOARD_H

#include <stdbool.h>

#include "protocol.h"

/* Fills in the clock, the baud rate, the longest period, and the ADC's pins and bits. */
void board_describe(struct info *info);

/* The shortest period, in clock cycles, in which the board can convert this request's channels. */
uint32_t board_shortest_period(const struct request *request);

/* Prepares a run at the nearest period that the timer gives, and fills in the plan's period, bits, divider and lags. */
void board_plan(const struct request *request, struct plan *plan);

/* Starts ticking from the ring's current slot. A tick that cannot go on sets progress.state and stops. */
void board_start(void);

/* Stops ticking, disables the amplifier and then makes the output neutral. Called with the tick locked out. */
void board_stop(void);

void board_lock(void);
void board_unlock(void);

/* How many received bytes were lost since the last call. */
uint8_t board_take_overruns(void);

/* Sends up to and including the first zero. The frame must be left alone until board_sending() is false. */
void board_send(const uint8_t *frame);
bool board_sending(void);

#endif
