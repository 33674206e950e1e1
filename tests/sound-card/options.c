#include "options.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "Usage: emulate DIR [HZ:ZETA:GAIN ...] [OPTION ...]\n"
    "\n"
    "Emulates the ALSA card hw:1,0, writes DIR/asound.conf once it is ready, and runs until it is ended.\n"
    "Output 0 drives a structure with those displacement modes. Input 0 is its response, and input 1 is\n"
    "output 0 looped back. Full scale is 2 V out and 4 V in. To use the card:\n"
    "\n"
    "  ALSA_CONFIG_PATH=DIR/asound.conf rig run config/sound-card.toml\n"
    "\n"
    "With no modes: 45:0.02:0.5 280:0.01:-0.2 790:0.005:0.1\n"
    "\n"
    "  --noise VOLTS         each input's rms noise (0.00005)\n"
    "  --latency SECONDS     from an output sample to the input (0.0073)\n"
    "  --coupling HZ         the corner of the output's and of each input's capacitor (3; 0 for none)\n"
    "  --playback-clock PPM  how much faster the output's clock runs than the input's (0)\n"
    "  --format NAME         S32_LE, S24_3LE, S24_LE or S16_LE (S32_LE)\n"
    "  --speed TIMES         the most by which it outruns real time (20)\n"
    "  --parent PID          end when that process has ended\n"
    "  --fault SECONDS:KIND  cause a fault that far into each run. KIND is underrun, overrun, freeze,\n"
    "                        unplug, or stall:SECONDS, for which the program does not get its turn\n"
    "\n"
    "The devices `shared`, `resampled` and `other` are the same card behind a mixer, behind a rate\n"
    "converter, and under the name of another card.\n";

void fail(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("emulate: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(2);
}

static void add_mode(struct options *options, const char *text)
{
    struct mode mode;
    int end = 0;
    if (sscanf(text, "%lf:%lf:%lf%n", &mode.hz, &mode.zeta, &mode.gain, &end) != 3 || text[end] != '\0' ||
        !(mode.hz > 0 && mode.hz <= 20000 && mode.zeta >= 0 && mode.zeta < 1 && isfinite(mode.gain)))
        fail("'%s' is not a mode: write HZ:ZETA:GAIN, up to 20000 Hz and with ZETA from 0 to below 1", text);
    if (options->mode_count == MOST_MODES)
        fail("there can be at most %d modes", MOST_MODES);
    options->modes[options->mode_count++] = mode;
}

static void set_fault(struct options *options, const char *text)
{
    static const char *const names[] = {"", "underrun", "overrun", "freeze", "unplug", "stall"};
    char name[16] = "";
    int fields = sscanf(text, "%lf:%15[a-z]:%lf", &options->fault_seconds, name, &options->stall_seconds);
    for (enum fault fault = FAULT_UNDERRUN; fault <= FAULT_STALL; fault++) {
        if (strcmp(name, names[fault]) == 0 && fields == (fault == FAULT_STALL ? 3 : 2)) {
            options->fault = fault;
            return;
        }
    }
    fail("'%s' is not a fault: --help lists them", text);
}

static void set_format(struct options *options, const char *name)
{
    static const char *const known[] = {"S32_LE", "S24_3LE", "S24_LE", "S16_LE"};
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        if (strcmp(name, known[i]) == 0) {
            options->format = known[i];
            return;
        }
    }
    fail("'%s' is not a format: --help lists them", name);
}

static void set_option(struct options *options, const char *name, const char *text)
{
    double parent = options->parent;
    const struct {
        const char *name;
        double *value, least, most;
    } numbers[] = {
        {"--noise", &options->noise_volts, 0, 10},     {"--latency", &options->latency_seconds, 0, 1},
        {"--coupling", &options->coupling_hz, 0, 1e3}, {"--playback-clock", &options->playback_ppm, -1e4, 1e4},
        {"--speed", &options->speed, 0.01, 1e6},       {"--parent", &parent, 1, 1e9},
    };
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        if (strcmp(name, numbers[i].name) == 0) {
            char *end;
            double value = *numbers[i].value = strtod(text, &end);
            if (end == text || *end != '\0' || !(value >= numbers[i].least && value <= numbers[i].most))
                fail("%s needs a number from %g to %g, not '%s'", name, numbers[i].least, numbers[i].most, text);
            options->parent = (pid_t)parent;
            return;
        }
    }
    if (strcmp(name, "--fault") == 0)
        set_fault(options, text);
    else if (strcmp(name, "--format") == 0)
        set_format(options, text);
    else
        fail("there is no option %s: --help lists them", name);
}

struct options options_read(char **words)
{
    struct options options = {
        .format = "S32_LE", .noise_volts = 50e-6, .latency_seconds = 0.0073, .coupling_hz = 3, .speed = 20};
    for (; *words; words++) {
        if (strcmp(*words, "--help") == 0 || strcmp(*words, "-h") == 0) {
            fputs(usage, stdout);
            exit(0);
        } else if (strncmp(*words, "--", 2) == 0) {
            set_option(&options, words[0], words[1] ? words[1] : "");
            words++;
        } else if (!options.folder) {
            options.folder = *words;
        } else {
            add_mode(&options, *words);
        }
    }
    if (!options.folder || strchr(options.folder, ':'))
        fail("the first argument must be a folder, with no colon in its name\n\n%s", usage);
    if (options.mode_count == 0) {
        add_mode(&options, "45:0.02:0.5");
        add_mode(&options, "280:0.01:-0.2");
        add_mode(&options, "790:0.005:0.1");
    }
    return options;
}
