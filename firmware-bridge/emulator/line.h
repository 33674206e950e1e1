/* The cable between a host and the UART, and what can go wrong with it. */
#ifndef LINE_H
#define LINE_H

#include "chip.h"

#define LINE_BYTES 8192

enum direction { TO_BOARD, TO_HOST };
enum damage { INTACT, CORRUPT, DROP, REPEAT };

/* Empties it and ends every fault. */
void line_mend(void);

void line_put(enum direction direction, uint8_t byte);
bool line_take(enum direction direction, uint8_t *byte);
size_t line_waiting(enum direction direction);

void line_damage_next_byte(enum direction direction, enum damage damage);
/* Damages this share of all later bytes, in all three ways. */
void line_damage_at_random(double share);
/* Loses every byte of one direction for a time. */
void line_cut(enum direction direction, cycles_t cycles);
bool line_is_cut(void);

/* The host's end neither reads nor writes for a time. */
void line_stall(cycles_t cycles);
bool line_is_stalled(void);

void line_unplug(void);
bool line_is_unplugged(void);

#endif
