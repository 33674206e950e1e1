#include "planner.h"

#include "board.h"
#include "frame.h"
#include "ring.h"

/* A host stall of 50 ms, and the time that the batches, the line and USB take on top of it. */
#define LEAST_BUFFER_MS 75
#define BATCH_MS 8
#define BITS_PER_BYTE 10
/* The rest of the line is kept for the sums, and for catching up after a stall or a lost frame. */
#define LINE_SHARE_PERCENT 50

void planner_describe(struct info *info)
{
    *info = (struct info){
        .magic = {'R', 'I', 'G'},
        .version = PROTOCOL_VERSION,
        .buffer_bytes = RING_BYTES,
        .silence_ms = SILENCE_MS,
        .most_channels = MOST_CHANNELS,
        .features = FEATURE_GUARD,
    };
    board_describe(info);
}

static bool is_possible(const struct request *request, const struct info *info)
{
    if (request->output > OUTPUT_PWM || request->channels == 0 || request->channels > MOST_CHANNELS)
        return false;
    for (uint8_t i = 0; i < request->channels; i++) {
        if (request->pins[i] >= info->pin_count)
            return false;
    }
    return true;
}

static void require_period(struct plan *plan, uint32_t shortest, uint8_t refusal)
{
    if (plan->period < shortest) {
        plan->period = shortest;
        plan->refusal = refusal;
    }
}

void planner_plan(const struct request *request, struct plan *plan)
{
    struct info info;
    planner_describe(&info);
    *plan = (struct plan){.tag = request->tag, .period = request->period};
    if (!is_possible(request, &info)) {
        plan->refusal = REFUSED_REQUEST;
        return;
    }
    if (request->period > info.longest_period) {
        plan->refusal = REFUSED_SLOW;
        plan->period = info.longest_period;
        return;
    }

    uint8_t slot_bytes = SLOT_BYTES(request->channels);
    uint32_t frame_cycles = info.clock_hz / info.baud * BITS_PER_BYTE * (MOST_FRAME_BYTES - SUM_BYTES);
    plan->slots = RING_BYTES / slot_bytes;
    require_period(plan, board_shortest_period(request), REFUSED_ADC);
    require_period(plan, frame_cycles * 100 / LINE_SHARE_PERCENT / (MOST_STREAM_BYTES / slot_bytes), REFUSED_LINK);
    require_period(plan, info.clock_hz / 1000 * LEAST_BUFFER_MS / plan->slots, REFUSED_BUFFER);
    if (plan->refusal == ACCEPTED)
        board_plan(request, plan);
}

uint16_t planner_ticks_in(uint8_t milliseconds, uint32_t period)
{
    struct info info;
    planner_describe(&info);
    uint32_t ticks = info.clock_hz / 1000 * milliseconds / period;
    return ticks > UINT16_MAX ? UINT16_MAX : (uint16_t)ticks;
}

uint8_t planner_batch(const struct request *request)
{
    uint16_t ticks = planner_ticks_in(BATCH_MS, request->period);
    uint8_t most = MOST_STREAM_BYTES / SLOT_BYTES(request->channels);
    return ticks == 0 ? 1 : ticks > most ? most : (uint8_t)ticks;
}
