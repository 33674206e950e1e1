/* Prints what an oscilloscope on the board would show of each run. */
#ifndef REPORT_H
#define REPORT_H

#include "chip.h"

/* Keeps the figures, but prints nothing. */
void report_quietly(void);

void report_fault(const char *name);
/* A change at the input of the enabled amplifier that no tick made. */
void report_step(double volts);
void report_outputs(bool enabled, bool neutral);
void report_host_byte(void);
void report_byte_read(cycles_t arrived);
void report_interrupt(unsigned vector, bool entered);

/* Whether the enable line is high. */
bool report_is_running(void);

/* When, in the last run, the enable line rose and fell, and the output was neutral after that. Zero until then. */
struct run_times {
    cycles_t start, amplifier_off, output_neutral;
};
struct run_times report_times(void);

int report_step_count(void);

#endif
