#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "amplifier.h"
#include "faults.h"
#include "line.h"
#include "pacing.h"
#include "peripherals.h"
#include "port.h"
#include "structure.h"

/* As far off as a config can correct. */
#define MOST_CLOCK_ERROR_PPM 20000
#define MOST_NUMBER 1e9

static const char usage[] =
    "Usage: emulate LINK [HZ:ZETA:GAIN ...] [OPTION ...]\n"
    "\n"
    "Runs the bridge firmware on an emulated ATmega328P, wired through an amplifier to a structure\n"
    "with those displacement modes, and makes LINK a serial port to it. Ctrl-C ends it.\n"
    "With no modes: 20:0.02:0.1 65:0.01:0.05 140:0.015:0.03\n"
    "\n"
    "  --noise VOLTS         the sensors' rms noise (0.002)\n"
    "  --clock-error PPM     how much faster than 16 MHz the board runs (0)\n"
    "  --no-enable           the amplifier is always on\n"
    "  --old-bootloader      as on an old Nano, nothing starts after the watchdog's reset\n"
    "  --fast                do not hold a run to real time\n"
    "  --patience SECONDS    how long the board's clock waits for a slow host (3; 0 for never)\n"
    "  --parent PID          end when that process has ended\n"
    "  --fault SECONDS:KIND  cause a fault once, that far into a run; may be repeated. KIND is\n"
    "                          corrupt-to-board, drop-to-board, repeat-to-board   one byte\n"
    "                          corrupt-to-host, drop-to-host, repeat-to-host      one byte\n"
    "                          cut-to-board:SECONDS, cut-to-host:SECONDS          every byte\n"
    "                          noise:SHARE     damage that share of all later bytes\n"
    "                          stall:SECONDS   the host neither reads nor writes\n"
    "                          knock:VOLTS     every sensor reads that much more from then on\n"
    "                          power           the supply fails for a moment\n"
    "                          reset, hang, unplug\n";

struct options {
    const char *link;
    double patience_seconds;
    pid_t parent;
    bool fast;
};

static volatile sig_atomic_t ending;

static void end_soon(int signal_number)
{
    ending = 1;
}

static const char *value_of(char **option)
{
    if (!option[1])
        fail("%s needs a value", option[0]);
    return option[1];
}

static double number_between(char **option, double least, double most)
{
    char *end;
    double number = strtod(value_of(option), &end);
    if (end == option[1] || *end != '\0' || !(number >= least && number <= most))
        fail("%s needs a number from %.0f to %.0f, not '%s'", option[0], least, most, option[1]);
    return number;
}

static double number_of(char **option)
{
    return number_between(option, 0, MOST_NUMBER);
}

static struct options read_options(char **word)
{
    struct options options = {.patience_seconds = 3};
    bool has_modes = false;
    structure_set_noise(0.002);
    for (; *word; word++) {
        if (strcmp(*word, "--help") == 0 || strcmp(*word, "-h") == 0) {
            fputs(usage, stdout);
            exit(0);
        } else if (strcmp(*word, "--fast") == 0) {
            options.fast = true;
        } else if (strcmp(*word, "--noise") == 0) {
            structure_set_noise(number_of(word++));
        } else if (strcmp(*word, "--clock-error") == 0) {
            chip_set_clock_error(number_between(word++, -MOST_CLOCK_ERROR_PPM, MOST_CLOCK_ERROR_PPM));
        } else if (strcmp(*word, "--no-enable") == 0) {
            amplifier_ignore_enable();
        } else if (strcmp(*word, "--old-bootloader") == 0) {
            chip_use_old_bootloader();
        } else if (strcmp(*word, "--patience") == 0) {
            options.patience_seconds = number_of(word++);
        } else if (strcmp(*word, "--parent") == 0) {
            options.parent = (pid_t)number_of(word++);
        } else if (strcmp(*word, "--fault") == 0) {
            faults_add(value_of(word++));
        } else if (strncmp(*word, "--", 2) == 0) {
            fail("there is no option %s: --help lists them", *word);
        } else if (!options.link) {
            options.link = *word;
        } else {
            structure_add_mode(*word);
            has_modes = true;
        }
    }
    if (!options.link || options.link[strspn(options.link, "0123456789.:-")] == '\0')
        fail("the first argument must be the path of the link to make\n\n%s", usage);
    if (!has_modes) {
        structure_add_mode("20:0.02:0.1");
        structure_add_mode("65:0.01:0.05");
        structure_add_mode("140:0.015:0.03");
    }
    return options;
}

/* The `emulate` script puts the firmware image before the user's arguments. */
int main(int count, char **words)
{
    if (count < 2)
        fail("run this through firmware-bridge/emulate");
    struct options options = read_options(words + 2);
    setvbuf(stdout, NULL, _IOLBF, 0);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGINT, end_soon);
    signal(SIGTERM, end_soon);
    signal(SIGHUP, end_soon);

    chip_load(words[1]);
    pacing_init(options.fast, options.patience_seconds);
    port_open(options.link);
    printf("ready %s\n", options.link);

    while (!ending && !line_is_unplugged() && (options.parent == 0 || kill(options.parent, 0) == 0)) {
        /* Opening an Uno's port resets it. */
        if (port_exchange())
            chip_reset(BOOTLOADER_CYCLES);
        uart_listen();
        cycles_t slice = pacing_next_slice();
        if (slice > 0) {
            chip_run(slice);
            faults_inject();
        }
    }
    return 0;
}
