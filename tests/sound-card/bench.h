/* All that lies between the card's output and its inputs. Samples are shares of full scale. */
#ifndef BENCH_H
#define BENCH_H

#include "options.h"
#include "wire.h"

#define OUTPUT_FULL_SCALE_VOLTS 2.0
#define INPUT_FULL_SCALE_VOLTS 4.0

/* Starts from rest, with the same noise every time. */
void bench_start(const struct options *options, unsigned rate);

void bench_play(double sample);

/* Runs for one frame of the input's clock. */
void bench_capture(double frame[CARD_CHANNELS]);

#endif
