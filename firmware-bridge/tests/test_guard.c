#include <string.h>

#include "bridge.h"
#include "fake_board.h"

#define CODES 24
/* A tick of 10 ms. */
#define PERIOD (FAKE_CLOCK_HZ / 100)

static void start_guarded(struct guarded_request guarded, const uint16_t *codes)
{
    fake_reset();
    host_send(MESSAGE_CONFIGURE, &guarded, sizeof guarded);
    fake.host_sums = true;
    host_drive((struct stream_header){0}, codes, CODES);
    host_send(MESSAGE_START, NULL, 0);
    CHECK(host_last_status().state == STATE_RUNNING);
}

static struct guarded_request allowing_all(uint8_t channels)
{
    struct guarded_request guarded = {.request = {.period = PERIOD, .channels = channels}};
    for (int i = 0; i < MOST_CHANNELS; i++)
        guarded.allowed[i].most = UINT16_MAX;
    return guarded;
}

static void the_first_reading_outside_any_range_is_the_last_tick(void)
{
    for (int trial = 0; trial < 2000; trial++) {
        struct guarded_request guarded = allowing_all((uint8_t)(1 + random_below(MOST_CHANNELS)));
        uint8_t channel = (uint8_t)random_below(guarded.request.channels);
        struct range allowed = {(uint16_t)random_below(99), (uint16_t)(1023 - random_below(99))};
        guarded.allowed[channel] = allowed;
        uint16_t codes[CODES], first = CODES;
        for (uint16_t tick = CODES; tick-- > 0;) {
            codes[tick] = (uint16_t)random_below(4096);
            uint16_t reading = fake_sample(codes[tick], channel);
            first = reading < allowed.least || reading > allowed.most ? tick : first;
        }

        start_guarded(guarded, codes);
        for (int tick = 0; tick < CODES; tick++)
            fake_tick();
        struct status status = host_last_status();
        CHECK(!fake.ticking && status.state == (first == CODES ? STATE_UNDERRUN : STATE_ABORT));
        if (first < CODES) {
            CHECK(status.sampled == first + 1 && status.tripped_by == channel + 1);
            CHECK(status.reading == fake_sample(codes[first], channel));
        }
    }
}

static void a_host_that_is_heard_but_gets_no_samples_ends_the_run(void)
{
    static const uint16_t codes[CODES];
    start_guarded(allowing_all(1), codes);
    while (fake.ticking) {
        fake_tick();
        host_drive((struct stream_header){.first = CODES}, NULL, 0);
        bridge_poll(10);
    }
    struct status status = host_last_status();
    CHECK(status.state == STATE_SILENCE && status.sampled == UNACKNOWLEDGED_MS / 10 + 1);
}

static void a_drive_with_a_right_crc_and_a_wrong_sum_is_dropped(void)
{
    static const uint16_t codes[CODES];
    start_guarded(allowing_all(1), codes);
    fake.host_sums = false;
    host_drive((struct stream_header){.first = CODES}, codes, 4);
    host_send(MESSAGE_STOP, NULL, 0);
    CHECK(progress.filled == CODES && host_last_status().bad_frames == 1);
}

static void samples_carry_a_sum_only_for_a_host_that_sent_ranges(void)
{
    static const uint16_t codes[CODES];
    const uint8_t empty = 1 + sizeof(struct stream_header);
    uint8_t length;
    uint16_t sum;
    start_guarded(allowing_all(1), codes);
    host_drive((struct stream_header){.first = CODES}, NULL, 0);
    const uint8_t *message = host_receive(&length);
    memcpy(&sum, message + empty, SUM_BYTES);
    CHECK(length == empty + SUM_BYTES && sum == frame_sum(message, empty));

    fake.host_sums = false;
    host_configure(PERIOD, 1);
    host_drive((struct stream_header){0}, NULL, 0);
    CHECK(host_receive(&length)[0] == MESSAGE_SAMPLES && length == empty);
}

void test_guard(void)
{
    CHECK(frame_sum((const uint8_t *)"123456789", 9) == 0x1EDE);
    the_first_reading_outside_any_range_is_the_last_tick();
    a_host_that_is_heard_but_gets_no_samples_ends_the_run();
    a_drive_with_a_right_crc_and_a_wrong_sum_is_dropped();
    samples_carry_a_sum_only_for_a_host_that_sent_ranges();
}
