/* A board for the core to run on in tests: it ticks when told, and keeps what is sent. */
#ifndef FAKE_BOARD_H
#define FAKE_BOARD_H

#include <stdio.h>
#include <stdlib.h>

#include "frame.h"
#include "ring.h"

#define CHECK(condition)                                                                                               \
    ((condition) ? (void)0 : (printf("%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))

#define FAKE_CLOCK_HZ 16000000
#define FAKE_CYCLES_PER_CHANNEL 900

struct fake_board {
    bool ticking;
    bool host_sums;
    uint8_t channels;
    uint8_t overruns;
    uint16_t applied;
    const uint8_t *frame;
};

extern struct fake_board fake;

/* Resets the board, and reads its first STATUS. */
void fake_reset(void);

/* Applies a code, and samples fake_sample() of it on each channel. */
void fake_tick(void);
uint16_t fake_sample(uint16_t code, uint8_t channel);

void host_send(uint8_t type, const void *body, size_t length);
void host_drive(struct stream_header header, const uint16_t *codes, size_t count);
struct plan host_configure(uint32_t period, uint8_t channels);

/* The next message from the board, or NULL. It is valid until the next call. */
const uint8_t *host_receive(uint8_t *length);

/* Skips to the last STATUS that the board has to send. */
struct status host_last_status(void);

/* The same sequence on every machine. */
unsigned random_below(unsigned limit);

void test_frames(void);
void test_bridge(void);
void test_guard(void);
void test_stream(void);

#endif
