#include "bridge.h"
#include "fake_board.h"

static void start_with_three_codes(void)
{
    static const uint16_t codes[] = {100, 200, 300};
    fake_reset();
    host_configure(3200, 2);
    host_drive((struct stream_header){0}, codes, 3);
    host_send(MESSAGE_START, NULL, 0);
    CHECK(fake.ticking && host_last_status().state == STATE_RUNNING);
}

static void rates_are_refused_with_the_nearest_that_works(void)
{
    fake_reset();
    CHECK(host_configure(3200, 0).refusal == REFUSED_REQUEST);
    CHECK(host_configure(3200, 5).refusal == REFUSED_REQUEST);
    CHECK(host_configure(500001, 1).refusal == REFUSED_SLOW);
    CHECK(host_configure(0, 2).refusal == REFUSED_LINK);
    for (uint8_t channels = 1; channels <= MOST_CHANNELS; channels++) {
        uint32_t shortest = host_configure(1, channels).period;
        CHECK(host_configure(shortest, channels).refusal == ACCEPTED);
        CHECK(host_configure(shortest - 1, channels).refusal != ACCEPTED);
    }

    uint8_t length;
    host_send(MESSAGE_CONFIGURE, &(struct request){.period = 3200, .output = OUTPUT_PWM, .channels = 2},
              sizeof(struct request));
    CHECK(((const struct plan *)(host_receive(&length) + 1))->refusal == REFUSED_ADC);
}

static void nothing_starts_without_a_plan_and_a_code(void)
{
    static const uint16_t code = 1;
    fake_reset();
    host_configure(1, 2);
    host_drive((struct stream_header){0}, &code, 1);
    host_send(MESSAGE_START, NULL, 0);
    CHECK(!fake.ticking);
    host_configure(3200, 2);
    host_send(MESSAGE_START, NULL, 0);
    CHECK(!fake.ticking);
}

static void an_underrun_ends_the_run_for_good_and_is_counted(void)
{
    start_with_three_codes();
    for (int i = 0; i < 5; i++)
        fake_tick();
    host_send(MESSAGE_START, NULL, 0);
    host_send(MESSAGE_STOP, NULL, 0);
    fake.overruns = 2;
    struct status status = host_last_status();
    CHECK(!fake.ticking && fake.applied == 300);
    CHECK(status.state == STATE_UNDERRUN && status.sampled == 3 && status.underruns == 1 && status.overruns == 2);
}

static void only_a_valid_frame_breaks_the_silence(void)
{
    start_with_three_codes();
    bridge_poll(SILENCE_MS - 1);
    host_drive((struct stream_header){.first = 3}, NULL, 0);
    bridge_poll(SILENCE_MS - 1);
    CHECK(fake.ticking);
    bridge_receive(7);
    bridge_receive(0);
    bridge_poll(1);
    struct status status = host_last_status();
    CHECK(!fake.ticking && status.state == STATE_SILENCE && status.bad_frames == 1);
}

static void a_new_host_stops_the_old_hosts_run(void)
{
    uint8_t length;
    start_with_three_codes();
    host_send(MESSAGE_HELLO, NULL, 0);
    CHECK(!fake.ticking && host_receive(&length)[0] == MESSAGE_INFO && length == 1 + sizeof(struct info));
}

/* The sanitizers are the main check here. */
static void no_sequence_of_messages_breaks_the_ring(void)
{
    fake_reset();
    for (int trial = 0; trial < 200000; trial++) {
        uint8_t body[MOST_MESSAGE_BYTES - 1], length;
        for (size_t i = 0; i < sizeof body; i++)
            body[i] = (uint8_t)random_below(256);
        if (random_below(4) != 0) {
            *(struct stream_header *)body =
                (struct stream_header){random_below(3), progress.filled + 5 - random_below(30), random_below(3),
                                       progress.sampled + 5 - random_below(99)};
        }
        host_send(random_below(500) == 0 ? (uint8_t)random_below(8) : MESSAGE_DRIVE, body,
                  random_below(sizeof body + 1));
        host_send(MESSAGE_START, NULL, 0);
        for (unsigned ticks = random_below(3); ticks > 0; ticks--)
            fake_tick();
        host_receive(&length);
        if (random_below(1000) == 0) {
            host_last_status();
            host_configure(16000, (uint8_t)(1 + random_below(MOST_CHANNELS)));
        }
        CHECK(progress.state != STATE_RUNNING ||
              (uint16_t)(progress.filled - progress.sampled) <= RING_BYTES / ring.slot_bytes);
        CHECK(fake.ticking == (progress.state == STATE_RUNNING));
    }
}

void test_bridge(void)
{
    rates_are_refused_with_the_nearest_that_works();
    nothing_starts_without_a_plan_and_a_code();
    an_underrun_ends_the_run_for_good_and_is_counted();
    only_a_valid_frame_breaks_the_silence();
    a_new_host_stops_the_old_hosts_run();
    no_sequence_of_messages_breaks_the_ring();
}
