/* A vector of LANES doubles, which makes sure that the yardsticks are vectorised. It may lie at any double's address. */
#ifndef LANES_H
#define LANES_H

#include <stddef.h>

#ifndef LANES
#define LANES 2
#endif

typedef double lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double)), may_alias));

#endif
