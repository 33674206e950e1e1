/* The card's two streams, as an ALSA I/O plugin that works on ALSA's own ring buffers, as a card's DMA does. */
#include "plugin.h"

#include <alsa/pcm_external.h>
#include <math.h>
#include <stdint.h>

#include "wire.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define CONVERTER_BITS 24
#define LEAST_PERIOD_BYTES 256
#define MOST_BUFFER_BYTES (1 << 20)
#define FROZEN_WAIT_MS 1

struct stream {
    snd_pcm_ioplug_t io;
    int socket;
    double playback_ratio;
    snd_pcm_uframes_t position;
    bool has_xrun;
};

/* The capture stream runs the card, and so must know the stream that is playing. */
static struct stream *playing;

static uint8_t *sample_at(struct stream *stream, snd_pcm_uframes_t frame, unsigned channel)
{
    const snd_pcm_channel_area_t *area = snd_pcm_ioplug_mmap_areas(&stream->io) + channel;
    return (uint8_t *)area->addr + (area->first + frame % stream->io.buffer_size * area->step) / 8;
}

static double decode(snd_pcm_format_t format, const uint8_t *bytes)
{
    int width = snd_pcm_format_width(format);
    uint32_t word = 0;
    memcpy(&word, bytes, (size_t)width / 8);
    return ldexp((int32_t)(word << (32 - width)), -31);
}

static void encode(snd_pcm_format_t format, double sample, uint8_t *bytes)
{
    int width = snd_pcm_format_width(format), bits = width < CONVERTER_BITS ? width : CONVERTER_BITS;
    double scale = ldexp(1, bits - 1);
    int32_t word = (int32_t)ldexp(fmax(-scale, fmin(round(sample * scale), scale - 1)), width - bits);
    memcpy(bytes, &word, (size_t)snd_pcm_format_physical_width(format) / 8);
}

static int tell(struct stream *stream, enum verb verb)
{
    struct request request = {verb, stream->io.stream == SND_PCM_STREAM_PLAYBACK, .rate = stream->io.rate};
    return wire_send(stream->socket, &request, sizeof request) ? 0 : -ENODEV;
}

static int stop(snd_pcm_ioplug_t *io)
{
    playing = playing == io->private_data ? NULL : playing;
    return tell(io->private_data, STOP);
}

static void run_dry(void)
{
    if (playing) {
        playing->has_xrun = true;
        stop(&playing->io);
    }
}

static double play_sample(void)
{
    if (playing && playing->position == playing->io.appl_ptr)
        run_dry();
    return playing ? decode(playing->io.format, sample_at(playing, playing->position++, 0)) : 0;
}

static enum outcome vanish(struct stream *capture)
{
    snd_pcm_ioplug_set_state(&capture->io, SND_PCM_STATE_DISCONNECTED);
    if (playing)
        snd_pcm_ioplug_set_state(&playing->io, SND_PCM_STATE_DISCONNECTED);
    return FROZEN;
}

static enum outcome run_period(struct stream *capture)
{
    static double played[2 * MOST_PERIOD_FRAMES], captured[MOST_PERIOD_FRAMES][CARD_CHANNELS];
    snd_pcm_ioplug_t *io = &capture->io;
    double from = (double)capture->position, to = from + (double)io->period_size, ratio = capture->playback_ratio;
    struct request request = {RUN, .rate = io->rate, .captured = (unsigned)io->period_size};
    request.played = (unsigned)(floor(to * ratio) - floor(from * ratio));
    for (unsigned i = 0; i < request.played; i++)
        played[i] = play_sample();

    struct reply reply;
    if (!wire_send(capture->socket, &request, sizeof request) ||
        !wire_send(capture->socket, played, request.played * sizeof *played) ||
        !wire_receive(capture->socket, &reply, sizeof reply))
        return vanish(capture);
    if (reply.outcome == FROZEN)
        return FROZEN;
    if (!wire_receive(capture->socket, captured, request.captured * sizeof *captured))
        return vanish(capture);

    for (unsigned i = 0; i < request.captured; i++, capture->position++) {
        for (unsigned channel = 0; channel < CARD_CHANNELS; channel++)
            encode(io->format, captured[i][channel], sample_at(capture, capture->position, channel));
    }
    if (reply.outcome == UNDERRUN)
        run_dry();
    capture->has_xrun |= reply.outcome == OVERRUN || capture->position - io->appl_ptr >= io->buffer_size;
    return reply.outcome;
}

/* Time passes only here, while the program waits for its input. */
static int wait_for_card(snd_pcm_ioplug_t *io, struct pollfd *sources, unsigned count, unsigned short *events)
{
    *events = (unsigned short)io->poll_events;
    if (io->stream == SND_PCM_STREAM_CAPTURE && io->state == SND_PCM_STATE_RUNNING) {
        enum outcome outcome;
        do
            outcome = run_period(io->private_data);
        while (outcome == RUN_ON);
        poll(NULL, 0, outcome == FROZEN ? FROZEN_WAIT_MS : 0);
    }
    return 0;
}

static int start(snd_pcm_ioplug_t *io)
{
    playing = io->stream == SND_PCM_STREAM_PLAYBACK ? io->private_data : playing;
    return tell(io->private_data, START);
}

static int prepare(snd_pcm_ioplug_t *io)
{
    struct stream *stream = io->private_data;
    stream->position = 0;
    stream->has_xrun = false;
    return 0;
}

static snd_pcm_sframes_t pointer(snd_pcm_ioplug_t *io)
{
    const struct stream *stream = io->private_data;
    return stream->has_xrun ? -EPIPE : (snd_pcm_sframes_t)stream->position;
}

static int close_stream(snd_pcm_ioplug_t *io)
{
    struct stream *stream = io->private_data;
    playing = playing == stream ? NULL : playing;
    close(stream->socket);
    close(io->poll_fd);
    free(stream);
    return 0;
}

/* A few rates and one format, as on a real card. */
static void constrain(snd_pcm_ioplug_t *io, const char *format_name)
{
    static const unsigned accesses[] = {SND_PCM_ACCESS_RW_INTERLEAVED, SND_PCM_ACCESS_MMAP_INTERLEAVED};
    static const unsigned rates[] = {44100, 48000, 96000};
    const unsigned format = (unsigned)snd_pcm_format_value(format_name);
    const unsigned most_period_bytes = MOST_PERIOD_FRAMES * CARD_CHANNELS * sizeof(int16_t);
    snd_pcm_ioplug_set_param_list(io, SND_PCM_IOPLUG_HW_ACCESS, COUNT(accesses), accesses);
    snd_pcm_ioplug_set_param_list(io, SND_PCM_IOPLUG_HW_RATE, COUNT(rates), rates);
    snd_pcm_ioplug_set_param_list(io, SND_PCM_IOPLUG_HW_FORMAT, 1, &format);
    snd_pcm_ioplug_set_param_minmax(io, SND_PCM_IOPLUG_HW_CHANNELS, CARD_CHANNELS, CARD_CHANNELS);
    snd_pcm_ioplug_set_param_minmax(io, SND_PCM_IOPLUG_HW_PERIOD_BYTES, LEAST_PERIOD_BYTES, most_period_bytes);
    snd_pcm_ioplug_set_param_minmax(io, SND_PCM_IOPLUG_HW_BUFFER_BYTES, 2 * LEAST_PERIOD_BYTES, MOST_BUFFER_BYTES);
    snd_pcm_ioplug_set_param_minmax(io, SND_PCM_IOPLUG_HW_PERIODS, 2, MOST_BUFFER_BYTES / LEAST_PERIOD_BYTES);
}

static int claim(snd_config_t *entry, snd_pcm_stream_t direction, struct reply *reply)
{
    int connection = plugin_connect(entry);
    if (connection < 0)
        return connection;
    snd_config_t *shared;
    struct request request = {.verb = OPEN, .is_playback = direction == SND_PCM_STREAM_PLAYBACK};
    request.is_shared = snd_config_search(entry, "shared", &shared) == 0;
    bool answered = wire_send(connection, &request, sizeof request) && wire_receive(connection, reply, sizeof *reply);
    if (answered && reply->outcome == FINE)
        return connection;
    close(connection);
    return answered ? -EBUSY : -ENOENT;
}

SND_PCM_PLUGIN_DEFINE_FUNC(rig_card)
{
    static const snd_pcm_ioplug_callback_t callbacks = {
        .start = start,
        .stop = stop,
        .prepare = prepare,
        .pointer = pointer,
        .poll_revents = wait_for_card,
        .close = close_stream,
    };
    struct reply reply;
    int connection = claim(conf, stream, &reply);
    if (connection < 0)
        return connection;

    struct stream *opened = malloc(sizeof *opened);
    *opened = (struct stream){.socket = connection, .playback_ratio = reply.playback_ratio};
    opened->io = (snd_pcm_ioplug_t){
        .version = SND_PCM_IOPLUG_VERSION,
        .name = CARD_ID,
        .flags = SND_PCM_IOPLUG_FLAG_BOUNDARY_WA,
        /* Always ready, so that a wait goes straight to wait_for_card. */
        .poll_fd = open("/dev/null", O_RDWR | O_CLOEXEC),
        .poll_events = stream == SND_PCM_STREAM_PLAYBACK ? POLLOUT : POLLIN,
        .mmap_rw = 1,
        .callback = &callbacks,
        .private_data = opened,
    };
    int error = snd_pcm_ioplug_create(&opened->io, name, stream, mode);
    if (error < 0) {
        close_stream(&opened->io);
        return error;
    }
    constrain(&opened->io, reply.format);
    *pcmp = opened->io.pcm;
    return 0;
}

SND_PCM_PLUGIN_SYMBOL(rig_card)
