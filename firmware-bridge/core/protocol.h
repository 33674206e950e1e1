/* The numbers and layouts of PROTOCOL.md. Every field is little-endian, as is every supported board. */
#ifndef PROTOCOL_H
#define PROTOCOL_H

#include <stdint.h>

#define PROTOCOL_VERSION 1
#define MOST_CHANNELS 4
#define MOST_STREAM_BYTES 48
#define SILENCE_MS 200
/* A little longer than the silence, as samples take some milliseconds to be acknowledged even on a good line. */
#define UNACKNOWLEDGED_MS 210
#define SUM_BYTES 2
#define FEATURE_GUARD 1

enum message_type {
    MESSAGE_HELLO = 0x01,
    MESSAGE_CONFIGURE = 0x02,
    MESSAGE_DRIVE = 0x03,
    MESSAGE_START = 0x04,
    MESSAGE_STOP = 0x05,
    MESSAGE_INFO = 0x81,
    MESSAGE_PLAN = 0x82,
    MESSAGE_SAMPLES = 0x83,
    MESSAGE_STATUS = 0x84,
};

enum state {
    STATE_RESET,
    STATE_ARMED,
    STATE_RUNNING,
    STATE_STOPPED,
    STATE_UNDERRUN,
    STATE_SILENCE,
    STATE_LATE,
    STATE_ABORT
};

enum output { OUTPUT_DAC, OUTPUT_PWM };

enum refusal { ACCEPTED, REFUSED_REQUEST, REFUSED_SLOW, REFUSED_ADC, REFUSED_LINK, REFUSED_BUFFER };

struct __attribute__((packed)) info {
    char magic[3];
    uint8_t version;
    uint32_t clock_hz;
    uint32_t baud;
    uint32_t longest_period;
    uint16_t buffer_bytes;
    uint16_t silence_ms;
    uint8_t most_channels;
    uint8_t pin_count;
    uint8_t adc_bits;
    uint8_t features;
};

struct __attribute__((packed)) request {
    uint8_t tag;
    uint32_t period;
    uint8_t output;
    uint8_t channels;
    uint8_t pins[MOST_CHANNELS];
};

/* The readings of one channel at which a run goes on, both ends included. */
struct __attribute__((packed)) range {
    uint16_t least;
    uint16_t most;
};

struct __attribute__((packed)) guarded_request {
    struct request request;
    struct range allowed[MOST_CHANNELS];
};

struct __attribute__((packed)) plan {
    uint8_t tag;
    uint8_t refusal;
    uint32_t period;
    uint16_t slots;
    uint8_t output_bits;
    uint8_t adc_divider;
    uint16_t lags[MOST_CHANNELS];
};

/* Heads both DRIVE and SAMPLES: where the sender's own stream is, and what it wants next of the other. */
struct __attribute__((packed)) stream_header {
    uint8_t pass;
    uint16_t first;
    uint8_t wanted_pass;
    uint16_t wanted;
};

struct __attribute__((packed)) status {
    uint8_t state;
    uint16_t sampled;
    uint16_t underruns;
    uint16_t overruns;
    uint16_t bad_frames;
    uint8_t tripped_by;
    uint16_t reading;
};

#define MOST_MESSAGE_BYTES (1 + sizeof(struct stream_header) + MOST_STREAM_BYTES + SUM_BYTES)

#endif
