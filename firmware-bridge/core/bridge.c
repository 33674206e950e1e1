#include "bridge.h"

#include <string.h>

#include "board.h"
#include "frame.h"
#include "guard.h"
#include "planner.h"
#include "ring.h"
#include "stream.h"

static struct {
    struct frame_reader reader;
    uint8_t outgoing[MOST_FRAME_BYTES];
    struct plan plan;
    uint16_t silent_ms;
    uint16_t most_unacknowledged;
    uint16_t underruns;
    uint16_t overruns;
    uint16_t bad_frames;
    uint8_t seen_state;
    bool configured;
    bool summed;
    bool info_due;
    bool plan_due;
    bool status_due;
} bridge;

void bridge_init(void)
{
    /* A lone zero ends whatever a reset left half sent, so that the host can read the STATUS that tells of it. */
    static const uint8_t delimiter = 0;
    memset(&bridge, 0, sizeof bridge);
    progress.state = STATE_RESET;
    progress.sampled = 0;
    guard_arm(NULL);
    bridge.status_due = true;
    board_send(&delimiter);
}

static void count(uint16_t *counter, uint8_t more)
{
    *counter = *counter > UINT16_MAX - more ? UINT16_MAX : *counter + more;
}

/* A run that has already ended keeps its own cause. */
static void stop(uint8_t cause)
{
    board_lock();
    board_stop();
    if (progress.state == STATE_ARMED || progress.state == STATE_RUNNING)
        progress.state = cause;
    board_unlock();
}

static void configure(const struct request *request, const struct range *allowed)
{
    stop(STATE_STOPPED);
    planner_plan(request, &bridge.plan);
    bridge.plan_due = true;
    bridge.status_due = false;
    bridge.configured = bridge.plan.refusal == ACCEPTED;
    if (bridge.configured) {
        stream_reset(request->channels, planner_batch(request));
        guard_arm(allowed);
        bridge.summed = allowed != NULL;
        bridge.most_unacknowledged = planner_ticks_in(UNACKNOWLEDGED_MS, bridge.plan.period);
        bridge.underruns = bridge.overruns = bridge.bad_frames = 0;
        progress.state = STATE_ARMED;
    }
}

static void start(void)
{
    if (progress.state == STATE_ARMED && progress.filled != 0) {
        progress.state = STATE_RUNNING;
        board_start();
    }
    bridge.status_due = true;
}

static bool take_drive(const uint8_t *message, uint8_t body_length)
{
    uint8_t sum_bytes = bridge.summed ? SUM_BYTES : 0;
    if (body_length < sizeof(struct stream_header) + sum_bytes || body_length % 2 != 0)
        return false;
    body_length -= sum_bytes;
    const uint8_t *sum = message + 1 + body_length;
    if (bridge.summed && frame_sum(message, 1 + body_length) != ((uint16_t)sum[1] << 8 | sum[0]))
        return false;
    if (bridge.configured)
        stream_take_drive(message + 1, body_length);
    bridge.status_due |= progress.state != STATE_ARMED && progress.state != STATE_RUNNING;
    return true;
}

static bool obey(const uint8_t *message, uint8_t length)
{
    const uint8_t type = message[0], *body = message + 1;
    if (type == MESSAGE_DRIVE) {
        return take_drive(message, length);
    } else if (type == MESSAGE_CONFIGURE && length == sizeof(struct request)) {
        configure((const struct request *)body, NULL);
    } else if (type == MESSAGE_CONFIGURE && length == sizeof(struct guarded_request)) {
        const struct guarded_request *guarded = (const struct guarded_request *)body;
        configure(&guarded->request, guarded->allowed);
    } else if (type == MESSAGE_START && length == 0) {
        start();
    } else if (type == MESSAGE_STOP && length == 0) {
        stop(STATE_STOPPED);
        bridge.status_due = true;
    } else if (type == MESSAGE_HELLO) {
        stop(STATE_STOPPED);
        bridge.configured = false;
        bridge.info_due = true;
    } else {
        return false;
    }
    return true;
}

void bridge_receive(uint8_t byte)
{
    int8_t length = frame_read(&bridge.reader, byte);
    if (length == FRAME_INCOMPLETE)
        return;
    const uint8_t *message = FRAME_MESSAGE(bridge.reader.frame);
    if (length != FRAME_BAD && obey(message, (uint8_t)(length - 1)))
        bridge.silent_ms = 0;
    else
        count(&bridge.bad_frames, 1);
}

static void send(uint8_t type, uint8_t body_length)
{
    uint8_t *message = FRAME_MESSAGE(bridge.outgoing), length = body_length + 1;
    message[0] = type;
    if (type == MESSAGE_SAMPLES && bridge.summed) {
        uint16_t sum = frame_sum(message, length);
        message[length++] = (uint8_t)sum;
        message[length++] = (uint8_t)(sum >> 8);
    }
    frame_seal(bridge.outgoing, length);
    board_send(bridge.outgoing);
}

/* STATUS comes last, so that the news of a run's end follows all its samples. */
static void send_next(uint8_t state)
{
    uint8_t *body = FRAME_MESSAGE(bridge.outgoing) + 1;
    uint8_t length;
    if (bridge.info_due) {
        bridge.info_due = false;
        planner_describe((struct info *)body);
        send(MESSAGE_INFO, sizeof(struct info));
    } else if (bridge.plan_due) {
        bridge.plan_due = false;
        *(struct plan *)body = bridge.plan;
        send(MESSAGE_PLAN, sizeof(struct plan));
    } else if (bridge.configured && (length = stream_next_samples(body, state != STATE_RUNNING)) != 0) {
        send(MESSAGE_SAMPLES, length);
    } else if (bridge.status_due) {
        bridge.status_due = false;
        *(struct status *)body = (struct status){
            .state = state,
            .sampled = stream_sampled(),
            .underruns = bridge.underruns,
            .overruns = bridge.overruns,
            .bad_frames = bridge.bad_frames,
            .tripped_by = guard.tripped_by,
            .reading = guard.reading,
        };
        send(MESSAGE_STATUS, sizeof(struct status));
    }
}

void bridge_poll(uint8_t elapsed_ms)
{
    count(&bridge.overruns, board_take_overruns());
    count(&bridge.silent_ms, elapsed_ms);
    /* A host that is heard, but does not get the samples, is no more in control than a silent one. */
    bool unwatched = bridge.silent_ms >= SILENCE_MS || stream_unacknowledged() > bridge.most_unacknowledged;
    if (unwatched && progress.state == STATE_RUNNING)
        stop(STATE_SILENCE);

    uint8_t state = progress.state;
    if (state != bridge.seen_state) {
        bridge.seen_state = state;
        bridge.status_due |= state != STATE_ARMED;
        count(&bridge.underruns, state == STATE_UNDERRUN);
        count(&bridge.overruns, state == STATE_LATE);
    }
    if (!board_sending())
        send_next(state);
}
