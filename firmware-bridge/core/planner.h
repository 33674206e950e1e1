/* Decides whether a requested run can be carried, before anything moves. */
#ifndef PLANNER_H
#define PLANNER_H

#include "protocol.h"

void planner_describe(struct info *info);

/* A refusal of the rate leaves the nearest period that would be accepted in plan->period. */
void planner_plan(const struct request *request, struct plan *plan);

/* How many whole periods fit into that time. */
uint16_t planner_ticks_in(uint8_t milliseconds, uint32_t period);

/* How many ticks' samples to send in one message. */
uint8_t planner_batch(const struct request *request);

#endif
