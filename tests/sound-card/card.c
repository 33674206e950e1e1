/* The card's process. It serves the plugin's connections, and prints what its output does. */
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "bench.h"

#define MOST_CONNECTIONS 16
#define PARENT_CHECK_MS 200

static const char config[] =
    "pcm_type.rig_card.lib \"%1$s\"\n"
    "ctl_type.rig_card.lib \"%1$s\"\n"
    "pcm.hw {\n"
    "    @args [ CARD DEV ]\n"
    "    @args.CARD.type string\n"
    "    @args.DEV { type integer default 0 }\n"
    "    type rig_card socket \"%2$s\" card $CARD\n"
    "}\n"
    "ctl.hw { @args [ CARD ] @args.CARD.type string type rig_card socket \"%2$s\" card $CARD }\n"
    "pcm.other { type rig_card socket \"%2$s\" card \"1\" }\n"
    "pcm.shared { type rig_card socket \"%2$s\" card \"1\" shared true }\n"
    "pcm.resampled { type rate converter linear slave { pcm \"hw:1,0\" rate 44100 } }\n";

static struct options options;
static char config_path[PATH_MAX];
static volatile sig_atomic_t ending;

/* The first is the listening socket. */
static struct pollfd sockets[MOST_CONNECTIONS];
static struct {
    bool is_open, is_playback, is_playing;
} streams[MOST_CONNECTIONS];

static struct {
    double seconds, real_start, peak_volts;
    bool has_faulted;
} run;

static void end_soon(int signal_number)
{
    ending = signal_number;
}

static void remove_config(void)
{
    unlink(config_path);
}

/* Under another name first, so that whoever waits for the file never sees half of it. */
static void write_config(const char *plugin, const char *socket_name)
{
    char unfinished[sizeof config_path + 8];
    snprintf(config_path, sizeof config_path, "%s/asound.conf", options.folder);
    snprintf(unfinished, sizeof unfinished, "%s.new", config_path);
    mkdir(options.folder, 0777);
    FILE *file = fopen(unfinished, "w");
    if (!file || fprintf(file, config, plugin, socket_name) < 0 || fclose(file) || rename(unfinished, config_path))
        fail("cannot write %s: %s", config_path, strerror(errno));
    atexit(remove_config);
}

static double real_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void fall_silent(int index)
{
    if (streams[index].is_playing)
        printf("silent run_s=%.4f peak_v=%.6f\n", run.seconds, run.peak_volts);
    streams[index].is_playing = false;
}

static enum outcome next_outcome(void)
{
    if (options.fault == NO_FAULT || run.seconds < options.fault_seconds)
        return FINE;
    if (!run.has_faulted)
        puts("fault");
    run.has_faulted = true;
    if (options.fault == FAULT_UNPLUG)
        exit(0);
    if (options.fault == FAULT_STALL)
        return run.seconds < options.fault_seconds + options.stall_seconds ? RUN_ON : FINE;
    return options.fault == FAULT_UNDERRUN ? UNDERRUN : options.fault == FAULT_OVERRUN ? OVERRUN : FROZEN;
}

static bool run_period(int socket, const struct request *request)
{
    static double played[2 * MOST_PERIOD_FRAMES], captured[MOST_PERIOD_FRAMES][CARD_CHANNELS];
    if (request->played > 2 * MOST_PERIOD_FRAMES || request->captured > MOST_PERIOD_FRAMES ||
        !wire_receive(socket, played, request->played * sizeof *played))
        return false;
    const struct reply reply = {.outcome = next_outcome()};
    if (reply.outcome == FROZEN)
        return wire_send(socket, &reply, sizeof reply);

    for (unsigned i = 0; i < request->played; i++) {
        bench_play(played[i]);
        run.peak_volts = fmax(run.peak_volts, fabs(played[i]) * OUTPUT_FULL_SCALE_VOLTS);
    }
    for (unsigned i = 0; i < request->captured; i++)
        bench_capture(captured[i]);
    run.seconds += (double)request->captured / request->rate;
    double early = run.seconds / options.speed - (real_seconds() - run.real_start);
    poll(NULL, 0, (int)fmax(0, 1000 * early));
    return wire_send(socket, &reply, sizeof reply) && wire_send(socket, captured, request->captured * sizeof *captured);
}

static bool open_stream(int index, const struct request *request)
{
    struct reply reply = {.playback_ratio = 1 + options.playback_ppm * 1e-6};
    snprintf(reply.format, sizeof reply.format, "%s", options.format);
    for (int i = 1; i < MOST_CONNECTIONS; i++) {
        if (streams[i].is_open && streams[i].is_playback == request->is_playback && !request->is_shared)
            reply.outcome = BUSY;
    }
    streams[index].is_open = reply.outcome == FINE;
    streams[index].is_playback = request->is_playback;
    return wire_send(sockets[index].fd, &reply, sizeof reply);
}

static bool serve(int index)
{
    struct request request;
    if (!wire_receive(sockets[index].fd, &request, sizeof request))
        return false;
    if (request.verb == OPEN)
        return open_stream(index, &request);
    if (request.verb == RUN)
        return run_period(sockets[index].fd, &request);
    if (request.verb == STOP) {
        fall_silent(index);
    } else if (request.is_playback) {
        streams[index].is_playing = true;
        puts("running");
    } else {
        run = (typeof(run)){.real_start = real_seconds()};
        bench_start(&options, request.rate);
    }
    return true;
}

static void admit(void)
{
    int connection = accept(sockets[0].fd, NULL, NULL);
    for (int i = 1; i < MOST_CONNECTIONS; i++) {
        if (sockets[i].fd < 0) {
            sockets[i].fd = connection;
            return;
        }
    }
    close(connection);
}

static void listen_on(const char *name)
{
    struct sockaddr_un address;
    socklen_t length = wire_address(name, &address);
    for (int i = 0; i < MOST_CONNECTIONS; i++)
        sockets[i] = (struct pollfd){.fd = i == 0 ? socket(AF_UNIX, SOCK_STREAM, 0) : -1, .events = POLLIN};
    if (bind(sockets[0].fd, (struct sockaddr *)&address, length) != 0 || listen(sockets[0].fd, MOST_CONNECTIONS) != 0)
        fail("cannot listen for the plugin: %s", strerror(errno));
}

/* The `emulate` script puts the plugin's path before the user's arguments. */
int main(int count, char **words)
{
    if (count < 2)
        fail("run this through tests/sound-card/emulate");
    options = options_read(words + 2);
    setvbuf(stdout, NULL, _IOLBF, 0);
    const int endings[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        signal(endings[i], end_soon);
    signal(SIGPIPE, SIG_IGN);

    char name[32];
    snprintf(name, sizeof name, "rig-card-%d", (int)getpid());
    listen_on(name);
    write_config(words[1], name);
    printf("ready %s\n", config_path);

    while (!ending && (options.parent == 0 || kill(options.parent, 0) == 0)) {
        if (poll(sockets, MOST_CONNECTIONS, PARENT_CHECK_MS) <= 0)
            continue;
        for (int i = 1; i < MOST_CONNECTIONS; i++) {
            if (sockets[i].revents && !serve(i)) {
                fall_silent(i);
                streams[i].is_open = false;
                close(sockets[i].fd);
                sockets[i].fd = -1;
            }
        }
        if (sockets[0].revents)
            admit();
    }
    return 0;
}
