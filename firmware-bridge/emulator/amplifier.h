/* The amplifier between the board and the structure. It passes the drive on only while it is enabled. */
#ifndef AMPLIFIER_H
#define AMPLIFIER_H

#include "chip.h"

/* Wires it as if its enable input were tied on. */
void amplifier_ignore_enable(void);

/* `level` is the input without the PWM's carrier. Any change of it that no tick made is reported as a step. */
void amplifier_switch(bool enable_pin, double level, cycles_t when);

/* The input at this instant, carrier included. */
void amplifier_drive(double volts, cycles_t when);

double amplifier_level(void);

#endif
