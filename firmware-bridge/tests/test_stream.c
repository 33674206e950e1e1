/* Streams past the wrap of the tick numbers, with frames lost and doubled at random in both directions. */
#include "fake_board.h"

#define TICKS 70000
#define MOST_CODES (MOST_STREAM_BYTES / 2)

struct host {
    uint32_t sent, received, slots;
    uint8_t pass, wanted_pass;
};

static uint16_t code_of(uint32_t tick)
{
    return (tick * 2654435761u) >> 20;
}

static unsigned copies(void)
{
    unsigned luck = random_below(10);
    return luck == 0 ? 0 : luck == 1 ? 2 : 1;
}

static void send_codes(struct host *host)
{
    uint16_t codes[MOST_CODES] = {0};
    size_t count = 0;
    struct stream_header header = {host->pass, (uint16_t)host->sent, host->wanted_pass, (uint16_t)host->received};
    while (count < MOST_CODES && host->sent < host->received + host->slots)
        codes[count++] = code_of(host->sent++);
    for (unsigned i = copies(); i > 0; i--)
        host_drive(header, codes, count);
}

static void take_samples(struct host *host, const uint8_t *message, uint8_t length)
{
    const struct stream_header *header = (const struct stream_header *)(message + 1);
    if (header->wanted_pass != host->pass) {
        host->pass = header->wanted_pass;
        host->sent = host->received + (uint16_t)(header->wanted - host->received);
    }
    if ((int16_t)(header->first - host->received) > 0) {
        host->wanted_pass += header->pass == host->wanted_pass;
        return;
    }

    uint16_t tick = header->first;
    for (const uint8_t *slot = (const uint8_t *)(header + 1); slot < message + length;
         slot += SLOT_BYTES(fake.channels)) {
        if (tick++ != (uint16_t)host->received)
            continue;
        for (uint8_t channel = 0; channel < fake.channels; channel++) {
            unsigned top_bits = slot[fake.channels] >> 2 * (fake.channels - 1 - channel) & 3;
            CHECK((top_bits << 8 | slot[channel]) == fake_sample(code_of(host->received), channel));
        }
        host->received++;
    }
}

static void exchange(struct host *host)
{
    uint8_t length;
    send_codes(host);
    for (const uint8_t *message; (message = host_receive(&length)) != NULL;) {
        for (unsigned i = message[0] == MESSAGE_SAMPLES ? copies() : 0; i > 0; i--)
            take_samples(host, message, length);
    }
}

void test_stream(void)
{
    for (uint8_t channels = 1; channels <= MOST_CHANNELS; channels++) {
        fake_reset();
        struct host host = {.slots = host_configure(16000, channels).slots};
        for (int round = 0; round < 200; round++)
            exchange(&host);
        CHECK(progress.filled == host.slots);
        host_send(MESSAGE_START, NULL, 0);
        while (host.received < TICKS) {
            for (unsigned ticks = random_below(12); ticks > 0; ticks--)
                fake_tick();
            exchange(&host);
            CHECK(fake.ticking);
        }
    }
}
