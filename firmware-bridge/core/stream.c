#include "stream.h"

#include <string.h>

#include "board.h"
#include "ring.h"

volatile struct progress progress;
struct ring ring;

static struct {
    uint8_t *to_fill;
    uint16_t slots;
    uint16_t sent;
    uint16_t acknowledged;
    uint8_t pass;
    uint8_t wanted_pass;
    uint8_t batch;
    uint8_t most_batch;
    bool answer_due;
} stream;

void stream_reset(uint8_t channels, uint8_t batch)
{
    memset(&stream, 0, sizeof stream);
    ring.slot_bytes = SLOT_BYTES(channels);
    stream.slots = RING_BYTES / ring.slot_bytes;
    stream.batch = batch;
    stream.most_batch = MOST_STREAM_BYTES / ring.slot_bytes;
    stream.to_fill = ring.current = ring.bytes;
    ring.end = ring.bytes + stream.slots * ring.slot_bytes;
    progress.filled = progress.sampled = 0;
}

uint16_t stream_sampled(void)
{
    board_lock();
    uint16_t sampled = progress.sampled;
    board_unlock();
    return sampled;
}

uint16_t stream_unacknowledged(void)
{
    return stream_sampled() - stream.acknowledged;
}

static void take_acknowledgement(const struct stream_header *header)
{
    if ((uint16_t)(header->wanted - stream.acknowledged) > stream_unacknowledged())
        return;
    stream.acknowledged = header->wanted;
    bool rewind = header->wanted_pass == (uint8_t)(stream.pass + 1);
    if (rewind)
        stream.pass++;
    if (rewind || (int16_t)(stream.sent - header->wanted) < 0)
        stream.sent = header->wanted;
}

void stream_take_drive(const uint8_t *body, uint8_t length)
{
    const struct stream_header *header = (const struct stream_header *)body;
    uint8_t count = (uint8_t)(length - sizeof *header) / 2;
    take_acknowledgement(header);
    stream.answer_due |= count == 0;

    uint16_t filled = progress.filled;
    int16_t known = (int16_t)(filled - header->first);
    if (known < 0) {
        /* One gap spoils every frame behind it, so ask only once in each pass. */
        if (header->pass == stream.wanted_pass) {
            stream.wanted_pass++;
            stream.answer_due = true;
        }
        return;
    }

    uint16_t limit = stream.acknowledged + stream.slots;
    const uint8_t *codes = body + sizeof *header;
    uint8_t *slot = stream.to_fill;
    for (uint16_t i = (uint16_t)known; i < count && filled != limit; i++, filled++) {
        slot[0] = codes[2 * i];
        slot[1] = codes[2 * i + 1];
        slot = ring_after(slot);
    }
    stream.to_fill = slot;
    board_lock();
    progress.filled = filled;
    board_unlock();
}

static void copy_slots(uint8_t *to, uint8_t bytes)
{
    /* The slot to be filled next is the only position that the main loop owns, so count back from it. */
    uint16_t size = (uint16_t)(ring.end - ring.bytes);
    uint16_t back = (uint16_t)(progress.filled - stream.sent) * ring.slot_bytes;
    uint16_t from = (uint16_t)(stream.to_fill - ring.bytes) + size - back;
    if (from >= size)
        from -= size;
    uint8_t before_wrap = size - from < bytes ? (uint8_t)(size - from) : bytes;
    memcpy(to, ring.bytes + from, before_wrap);
    memcpy(to + before_wrap, ring.bytes, bytes - before_wrap);
}

uint8_t stream_next_samples(uint8_t *body, bool flush)
{
    uint16_t waiting = stream_sampled() - stream.sent;
    if (waiting < (flush ? 1 : stream.batch) && !stream.answer_due)
        return 0;

    uint8_t count = waiting < stream.most_batch ? (uint8_t)waiting : stream.most_batch;
    uint8_t bytes = count * ring.slot_bytes;
    *(struct stream_header *)body =
        (struct stream_header){stream.pass, stream.sent, stream.wanted_pass, progress.filled};
    copy_slots(body + sizeof(struct stream_header), bytes);
    stream.sent += count;
    stream.answer_due = false;
    return sizeof(struct stream_header) + bytes;
}
