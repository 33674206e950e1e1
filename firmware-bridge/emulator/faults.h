/* Faults that the user asks for. Each happens once, at a set emulated time into a run. */
#ifndef FAULTS_H
#define FAULTS_H

#include "chip.h"

#define BOOTLOADER_CYCLES (300 * CYCLES_PER_MS)

/* Takes SECONDS:KIND[:AMOUNT]. */
void faults_add(const char *text);

void faults_inject(void);

/* How many have happened. */
int faults_injected(void);

void faults_clear(void);

#endif
