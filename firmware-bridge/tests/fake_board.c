#include "fake_board.h"

#include <string.h>

#include "board.h"
#include "bridge.h"
#include "guard.h"

struct fake_board fake;

void board_describe(struct info *info)
{
    info->clock_hz = FAKE_CLOCK_HZ;
    info->baud = 500000;
    info->longest_period = 500000;
    info->pin_count = 6;
    info->adc_bits = 10;
}

uint32_t board_shortest_period(const struct request *request)
{
    return request->channels * FAKE_CYCLES_PER_CHANNEL * (request->output == OUTPUT_PWM ? 2u : 1u);
}

void board_plan(const struct request *request, struct plan *plan)
{
    fake.channels = request->channels;
    plan->output_bits = 12;
}

void board_start(void)
{
    fake.ticking = true;
}

void board_stop(void)
{
    fake.ticking = false;
}

void board_lock(void)
{
}

void board_unlock(void)
{
}

uint8_t board_take_overruns(void)
{
    uint8_t overruns = fake.overruns;
    fake.overruns = 0;
    return overruns;
}

void board_send(const uint8_t *frame)
{
    CHECK(!fake.frame);
    fake.frame = frame;
}

bool board_sending(void)
{
    return fake.frame != NULL;
}

void fake_reset(void)
{
    fake = (struct fake_board){0};
    bridge_init();
    CHECK(host_last_status().state == STATE_RESET);
}

uint16_t fake_sample(uint16_t code, uint8_t channel)
{
    return (code * 7u + channel * 333u) % 1024;
}

void fake_tick(void)
{
    if (!fake.ticking)
        return;
    fake.applied = ring_code();
    for (uint8_t channel = 0; channel < fake.channels; channel++) {
        ring_store(channel, fake_sample(fake.applied, channel));
        guard_check(channel, fake_sample(fake.applied, channel));
    }
    progress.state = guard_end_tick();
    if (progress.state != STATE_RUNNING)
        board_stop();
}

void host_send(uint8_t type, const void *body, size_t length)
{
    uint8_t frame[MOST_FRAME_BYTES] = {0, type};
    if (length > 0)
        memcpy(FRAME_MESSAGE(frame) + 1, body, length);
    frame_seal(frame, (uint8_t)(length + 1));
    for (size_t i = 0; i < length + 1 + FRAME_OVERHEAD; i++)
        bridge_receive(frame[i]);
}

void host_drive(struct stream_header header, const uint16_t *codes, size_t count)
{
    uint8_t message[MOST_MESSAGE_BYTES] = {MESSAGE_DRIVE}, *body = message + 1;
    memcpy(body, &header, sizeof header);
    if (count > 0)
        memcpy(body + sizeof header, codes, count * sizeof *codes);
    size_t length = 1 + sizeof header + count * sizeof *codes;
    if (fake.host_sums) {
        uint16_t sum = frame_sum(message, (uint8_t)length);
        memcpy(message + length, &sum, SUM_BYTES);
        length += SUM_BYTES;
    }
    host_send(MESSAGE_DRIVE, body, length - 1);
}

const uint8_t *host_receive(uint8_t *length)
{
    static struct frame_reader reader;
    for (bridge_poll(0); fake.frame; bridge_poll(0)) {
        int8_t result;
        do
            result = frame_read(&reader, *fake.frame);
        while (*fake.frame++ != 0);
        fake.frame = NULL;
        CHECK(result != FRAME_BAD);
        if (result != FRAME_INCOMPLETE) {
            *length = (uint8_t)result;
            return FRAME_MESSAGE(reader.frame);
        }
    }
    return NULL;
}

struct plan host_configure(uint32_t period, uint8_t channels)
{
    struct request request = {.tag = 9, .period = period, .channels = channels};
    uint8_t length;
    host_send(MESSAGE_CONFIGURE, &request, sizeof request);
    const uint8_t *message = host_receive(&length);
    CHECK(message && message[0] == MESSAGE_PLAN && message[1] == request.tag);
    return *(const struct plan *)(message + 1);
}

struct status host_last_status(void)
{
    struct status status = {.state = UINT8_MAX};
    uint8_t length;
    for (const uint8_t *message; (message = host_receive(&length)) != NULL;) {
        if (message[0] == MESSAGE_STATUS)
            status = *(const struct status *)(message + 1);
    }
    return status;
}

unsigned random_below(unsigned limit)
{
    static unsigned short seed[3] = {7, 8, 9};
    return (unsigned)nrand48(seed) % limit;
}
