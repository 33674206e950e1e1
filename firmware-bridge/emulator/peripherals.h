/* The modelled peripherals. Each covers the modes that the firmware uses, and takes its registers over on reset. */
#ifndef PERIPHERALS_H
#define PERIPHERALS_H

#include "chip.h"

void timer_reset(void);
/* Zero while Timer1 is stopped. */
cycles_t timer_period(void);
/* The level that Timer1 gives pin OC1A, or `port_level` when it does not drive the pin. */
bool timer_pin_a(bool port_level);

void adc_reset(void);
void adc_match_b(cycles_t when);
/* Has every reading passed on as it is held. */
void adc_observe(void (*observer)(cycles_t when, uint16_t code));

void uart_reset(void);
void uart_raise_interrupts(void);
/* Takes up the bytes that have been put on the line. */
void uart_listen(void);
/* Whether nothing has been received for a millisecond, and nothing is being sent. */
bool uart_is_quiet(void);

void outputs_reset(void);
void outputs_power_up(void);
void outputs_pins_changed(cycles_t when);

#endif
