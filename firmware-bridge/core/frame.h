/* A frame is a message and its CRC, stuffed by COBS so that the zero that ends it is its only zero. */
#ifndef FRAME_H
#define FRAME_H

#include "protocol.h"

#define FRAME_OVERHEAD 4
#define MOST_FRAME_BYTES (MOST_MESSAGE_BYTES + FRAME_OVERHEAD)

/* Both directions work in place, with the message one byte into the frame. */
#define FRAME_MESSAGE(frame) ((frame) + 1)

#define FRAME_INCOMPLETE 0
#define FRAME_BAD (-1)

struct frame_reader {
    uint8_t frame[MOST_FRAME_BYTES];
    uint8_t length;
};

/* CRC-16/X-25. */
uint16_t frame_crc(const uint8_t *bytes, uint8_t length);

/* A second check for the streams: Fletcher's two running sums modulo 256, the first of which starts at 1. */
uint16_t frame_sum(const uint8_t *bytes, uint8_t length);

/* Turns the message in `frame` into a frame. */
void frame_seal(uint8_t *frame, uint8_t message_length);

/* Returns the length of the message that this byte completes, FRAME_INCOMPLETE or FRAME_BAD. */
int8_t frame_read(struct frame_reader *reader, uint8_t byte);

#endif
