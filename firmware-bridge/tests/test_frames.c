#include <string.h>

#include "fake_board.h"

static int8_t read_all(struct frame_reader *reader, const uint8_t *bytes, size_t count)
{
    int8_t result = FRAME_INCOMPLETE;
    for (size_t i = 0; i < count; i++)
        result = frame_read(reader, bytes[i]);
    return result;
}

static void crc_has_its_published_check_value(void)
{
    CHECK(frame_crc((const uint8_t *)"123456789", 9) == 0x906E);
}

static void any_message_survives_after_any_noise_and_no_flipped_bit_does(void)
{
    struct frame_reader reader = {0};
    for (int trial = 0; trial < 20000; trial++) {
        uint8_t length = (uint8_t)(1 + random_below(MOST_MESSAGE_BYTES)), message[MOST_MESSAGE_BYTES],
                frame[MOST_FRAME_BYTES];
        for (int i = 0; i < length; i++)
            FRAME_MESSAGE(frame)[i] = message[i] = random_below(3) == 0 ? 0 : (uint8_t)random_below(256);
        frame_seal(frame, length);
        size_t size = length + FRAME_OVERHEAD;
        CHECK(strlen((const char *)frame) == size - 1);

        for (unsigned noise = random_below(300); noise > 0; noise--)
            frame_read(&reader, (uint8_t)random_below(256));
        frame_read(&reader, 0);
        CHECK(read_all(&reader, frame, size) == length);
        CHECK(memcmp(FRAME_MESSAGE(reader.frame), message, length) == 0);

        frame[random_below((unsigned)size - 1)] ^= (uint8_t)(1 << random_below(8));
        CHECK(read_all(&reader, frame, size) <= FRAME_INCOMPLETE);
    }
}

void test_frames(void)
{
    crc_has_its_published_check_value();
    any_message_survives_after_any_noise_and_no_flipped_bit_does();
}
