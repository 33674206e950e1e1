/* The board's side of the protocol. All of it runs in the main loop. */
#ifndef BRIDGE_H
#define BRIDGE_H

#include <stdint.h>

void bridge_init(void);

void bridge_receive(uint8_t byte);

/* Watches for silence and sends whatever is due. Call it after each tick, frame and few milliseconds, with the time
 * since the last call. */
void bridge_poll(uint8_t elapsed_ms);

#endif
