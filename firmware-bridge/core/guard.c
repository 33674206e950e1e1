#include "guard.h"

struct guard guard;

void guard_arm(const struct range *allowed)
{
    for (uint8_t i = 0; i < MOST_CHANNELS; i++)
        guard.allowed[i] = allowed ? allowed[i] : (struct range){0, UINT16_MAX};
    guard.reading = 0;
    guard.tripped_by = 0;
}
