/* The board's end of the two streams: codes into the ring and samples out of it, each sent again when lost. */
#ifndef STREAM_H
#define STREAM_H

#include <stdbool.h>

#include "protocol.h"

/* Empties the ring. Samples go out `batch` ticks at a time. */
void stream_reset(uint8_t channels, uint8_t batch);

void stream_take_drive(const uint8_t *body, uint8_t length);

/* Writes the body of a SAMPLES message if one is due, and returns its length or 0. `flush` sends a short batch too. */
uint8_t stream_next_samples(uint8_t *body, bool flush);

/* progress.sampled, read safely. */
uint16_t stream_sampled(void);

/* How many ticks have been sampled that the host is not known to have. */
uint16_t stream_unacknowledged(void);

#endif
