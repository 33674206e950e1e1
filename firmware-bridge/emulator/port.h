/* The host's end of the line, as a pseudo-terminal. */
#ifndef PORT_H
#define PORT_H

#include <stdbool.h>

/* Makes `link` a symbolic link to the port, until the program exits. */
void port_open(const char *link);

/* Moves bytes both ways, and returns whether a host has just opened the port. */
bool port_exchange(void);

/* Returns early when the host acts, unless the line is stalled. */
void port_wait(int milliseconds);

/* Whether a host has the port open and is not being stalled or cut off on purpose. */
bool port_has_live_host(void);
bool port_has_unread_bytes(void);

#endif
