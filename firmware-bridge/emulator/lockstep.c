/*
 * The emulator as a library, for a host that keeps no time of its own: the board runs only inside these calls. Runs
 * are then exactly repeatable, and as fast as the machine allows. The `faults` benchmark is its caller.
 */
#include <math.h>

#include "amplifier.h"
#include "faults.h"
#include "line.h"
#include "peripherals.h"
#include "report.h"
#include "structure.h"

/* USB moves bytes once a millisecond. */
#define SLICE_CYCLES CYCLES_PER_MS
#define MOST_CONVERSIONS 65536

/* What really happened at an instant at which the ADC held its input. */
static struct conversion {
    double seconds, drive_volts, code;
} conversions[MOST_CONVERSIONS];

static int conversion_count;
static uint8_t unsent[LINE_BYTES];
static size_t unsent_count;

static void keep_conversion(cycles_t when, uint16_t code)
{
    if (report_is_running() && conversion_count < MOST_CONVERSIONS)
        conversions[conversion_count++] = (struct conversion){(double)when / CLOCK_HZ, amplifier_level(), code};
}

void lockstep_open(const char *image, const char *mode, double noise_volts)
{
    report_quietly();
    structure_add_mode(mode);
    structure_set_noise(noise_volts);
    adc_observe(keep_conversion);
    chip_load(image);
}

/* Mends every fault, and powers the board up afresh. */
void lockstep_restart(void)
{
    faults_clear();
    line_mend();
    chip_power_up(0);
    structure_rest();
    conversion_count = 0;
    unsent_count = 0;
}

void lockstep_add_fault(const char *text)
{
    faults_add(text);
}

void lockstep_write(const uint8_t *bytes, int count)
{
    for (int i = 0; i < count && unsent_count < sizeof unsent; i++)
        unsent[unsent_count++] = bytes[i];
}

/* Runs the board for a millisecond. */
void lockstep_advance(void)
{
    if (!line_is_stalled()) {
        for (size_t i = 0; i < unsent_count; i++)
            line_put(TO_BOARD, unsent[i]);
        unsent_count = 0;
    }
    uart_listen();
    chip_run(SLICE_CYCLES);
    faults_inject();
}

/* Returns how many bytes have come, or -1 if the cable is out. */
int lockstep_read(uint8_t *bytes, int room)
{
    int count = 0;
    while (!line_is_stalled() && count < room && line_take(TO_HOST, bytes + count))
        count++;
    return count == 0 && line_is_unplugged() ? -1 : count;
}

struct observation {
    double seconds, started, amplifier_off, output_neutral;
    int running, steps, faults, conversions;
};

void lockstep_observe(struct observation *seen)
{
    const struct run_times times = report_times();
    *seen = (struct observation){
        .seconds = (double)chip->cycle / CLOCK_HZ,
        .started = (double)times.start / CLOCK_HZ,
        .amplifier_off = times.amplifier_off ? (double)times.amplifier_off / CLOCK_HZ : INFINITY,
        .output_neutral = times.output_neutral ? (double)times.output_neutral / CLOCK_HZ : INFINITY,
        .running = report_is_running(),
        .steps = report_step_count(),
        .faults = faults_injected(),
        .conversions = conversion_count,
    };
}

void lockstep_conversion(int index, struct conversion *conversion)
{
    *conversion = conversions[index];
}
