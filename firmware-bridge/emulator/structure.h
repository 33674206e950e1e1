/* A sum of modes, solved exactly between the instants at which its drive changes. Volts are about mid-scale. */
#ifndef STRUCTURE_H
#define STRUCTURE_H

#include "chip.h"

/* Takes HZ:ZETA:GAIN. */
void structure_add_mode(const char *text);

void structure_set_noise(double volts);

/* Adds a level to every sensor from now on, as a knock that bends one would. */
void structure_offset_sensors(double volts);

/* Stops all motion, and takes the offset away. */
void structure_rest(void);

void structure_drive(double volts, cycles_t when);

/* Pin 0 sees each mode with its own gain. Pin n sees mode m, counted from 1, scaled by cos(n m). */
double structure_sensor(unsigned pin, cycles_t when);

#endif
