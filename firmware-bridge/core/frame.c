#include "frame.h"

uint16_t frame_crc(const uint8_t *bytes, uint8_t length)
{
    /* The polynomial's three taps applied to a whole byte, in halves, because an AVR shifts only 8 bits quickly. */
    uint8_t low = 0xFF, high = 0xFF;
    while (length--) {
        uint8_t mixed = low ^ *bytes++;
        mixed ^= (uint8_t)(mixed << 4);
        low = high ^ (uint8_t)(mixed << 3) ^ (mixed >> 4);
        high = mixed ^ (mixed >> 5);
    }
    return (uint16_t) ~((uint16_t)high << 8 | low);
}

uint16_t frame_sum(const uint8_t *bytes, uint8_t length)
{
    uint8_t sum = 1, sum_of_sums = 0;
    while (length--) {
        sum += *bytes++;
        sum_of_sums += sum;
    }
    return (uint16_t)sum_of_sums << 8 | sum;
}

void frame_seal(uint8_t *frame, uint8_t message_length)
{
    uint16_t crc = frame_crc(FRAME_MESSAGE(frame), message_length);
    uint8_t end = message_length + FRAME_OVERHEAD - 1;
    frame[end - 2] = (uint8_t)crc;
    frame[end - 1] = (uint8_t)(crc >> 8);
    frame[end] = 0;

    uint8_t distance = 1;
    for (uint8_t *at = frame + end - 1; at != frame; at--, distance++) {
        if (*at == 0) {
            *at = distance;
            distance = 0;
        }
    }
    frame[0] = distance;
}

static int8_t unseal(uint8_t *frame, uint8_t end)
{
    if (end < FRAME_OVERHEAD || end == MOST_FRAME_BYTES)
        return FRAME_BAD;

    for (uint8_t at = 0; at != end;) {
        uint8_t distance = frame[at];
        if (distance > end - at)
            return FRAME_BAD;
        frame[at] = 0;
        at += distance;
    }

    uint8_t length = end - (FRAME_OVERHEAD - 1);
    uint16_t crc = (uint16_t)frame[end - 1] << 8 | frame[end - 2];
    return crc == frame_crc(FRAME_MESSAGE(frame), length) ? (int8_t)length : FRAME_BAD;
}

int8_t frame_read(struct frame_reader *reader, uint8_t byte)
{
    uint8_t length = reader->length;
    if (byte != 0) {
        if (length < MOST_FRAME_BYTES) {
            reader->frame[length] = byte;
            reader->length = length + 1;
        }
        return FRAME_INCOMPLETE;
    }
    reader->length = 0;
    return length == 0 ? FRAME_INCOMPLETE : unseal(reader->frame, length);
}
