#include "report.h"

#include <stdarg.h>
#include <stdio.h>

#include "peripherals.h"

/* simavr tells of a return before the instruction's cycles are counted. */
#define RETURN_CYCLES 4

static struct {
    struct run_times times;
    cycles_t period, longest_interrupt[VECTOR_COUNT], longest_byte_wait;
    unsigned deepest_stack;
} run;

static cycles_t last_host_byte, interrupt_entry;
static bool running, awaiting_neutral, quiet;
static int steps;

void report_quietly(void)
{
    quiet = true;
}

static void __attribute__((format(printf, 1, 2))) say(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!quiet)
        vprintf(format, arguments);
    va_end(arguments);
}

static void keep_longest(cycles_t *longest, cycles_t since)
{
    if (chip->cycle - since > *longest)
        *longest = chip->cycle - since;
}

static unsigned interrupt_cycles(enum vector vector)
{
    return run.longest_interrupt[vector] == 0 ? 0 : (unsigned)run.longest_interrupt[vector] + RETURN_CYCLES;
}

static void print_run(void)
{
    say("neutral run_s=%.4f since_host_ms=%.1f\n", (double)(chip->cycle - run.times.start) / CLOCK_HZ,
        (double)(chip->cycle - last_host_byte) / CYCLES_PER_MS);
    say("cycles period=%u adc=%u pwm=%u receive=%u send=%u clock=%u byte_wait=%u stack_bytes=%u\n",
        (unsigned)run.period, interrupt_cycles(VECTOR_ADC), interrupt_cycles(VECTOR_TIMER1_A),
        interrupt_cycles(VECTOR_RECEIVE), interrupt_cycles(VECTOR_SEND), interrupt_cycles(VECTOR_TIMER0_A),
        (unsigned)run.longest_byte_wait, run.deepest_stack);
    say("amplifier off_s=%.4f steps=%d\n", (double)(run.times.amplifier_off - run.times.start) / CLOCK_HZ, steps);
}

void report_fault(const char *name)
{
    say("fault %s\n", name);
}

void report_step(double volts)
{
    steps++;
    say("step volts=%.3f\n", volts);
}

void report_outputs(bool enabled, bool neutral)
{
    if (enabled && !running) {
        run = (typeof(run)){.times.start = chip->cycle};
        awaiting_neutral = true;
        say("running\n");
    }
    if (running && !enabled)
        run.times.amplifier_off = chip->cycle;
    running = enabled;
    if (awaiting_neutral && !enabled && neutral) {
        awaiting_neutral = false;
        run.times.output_neutral = chip->cycle;
        print_run();
    }
}

void report_host_byte(void)
{
    last_host_byte = chip->cycle;
}

static void measure_stack(void)
{
    unsigned depth = chip->ramend - chip_word((enum address)R_SPL);
    if (depth > run.deepest_stack)
        run.deepest_stack = depth;
}

void report_byte_read(cycles_t arrived)
{
    keep_longest(&run.longest_byte_wait, arrived);
    measure_stack();
}

void report_interrupt(unsigned vector, bool entered)
{
    if (!entered) {
        keep_longest(&run.longest_interrupt[vector], interrupt_entry);
        return;
    }
    interrupt_entry = chip->cycle;
    if (run.period == 0)
        run.period = timer_period();
    measure_stack();
}

bool report_is_running(void)
{
    return running;
}

struct run_times report_times(void)
{
    return run.times;
}

int report_step_count(void)
{
    return steps;
}
