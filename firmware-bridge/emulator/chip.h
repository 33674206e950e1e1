/*
 * The ATmega328P. simavr runs its CPU, interrupts, Timer0 and watchdog. The peripherals whose timing matters here
 * are modelled from the datasheet instead, since simavr's have no ADC trigger or sample-and-hold, a slow SPI, and a
 * 64-byte receive buffer that hides overruns.
 */
#ifndef CHIP_H
#define CHIP_H

#include <sim_avr.h>
#include <stdbool.h>
#include <stddef.h>

#define CLOCK_HZ 16000000
#define CYCLES_PER_MS (CLOCK_HZ / 1000)
#define SUPPLY_VOLTS 5.0
#define BIT(number) (1u << (number))

typedef avr_cycle_count_t cycles_t;

/* clang-format off */
enum address {
    DDRB = 0x24, PORTB = 0x25, DDRD = 0x2A, TIFR1 = 0x36, GPIOR0 = 0x3E, SPCR = 0x4C, SPSR = 0x4D, SPDR = 0x4E,
    ADCL = 0x78, ADCH = 0x79, ADCSRA = 0x7A, ADCSRB = 0x7B, ADMUX = 0x7C,
    TCCR1A = 0x80, TCCR1B = 0x81, TCCR1C = 0x82, TCNT1 = 0x84, ICR1 = 0x86, OCR1A = 0x88, OCR1B = 0x8A,
    TCCR2A = 0xB0, TCCR2B = 0xB1, TCNT2 = 0xB2, OCR2B = 0xB4,
    UCSR0A = 0xC0, UCSR0B = 0xC1, UBRR0 = 0xC4, UDR0 = 0xC6,
};

enum vector {
    VECTOR_TIMER1_A = 11, VECTOR_TIMER0_A = 14, VECTOR_RECEIVE = 18, VECTOR_SEND = 19, VECTOR_ADC = 21,
    VECTOR_COUNT = 26,
};
/* clang-format on */

extern avr_t *chip;

void chip_load(const char *image);

/* Pulls the reset pin. The firmware starts after the bootloader has waited. */
void chip_reset(cycles_t bootloader_cycles);

/* As after a gap in the supply: a reset, with the DAC at 0 V. */
void chip_power_up(cycles_t bootloader_cycles);

/* Fits an old Nano's bootloader, which after the watchdog's reset starts nothing until the next power-up. */
void chip_use_old_bootloader(void);

/* Makes the clock run this much faster than CLOCK_HZ, by the time of the structure and the host. */
void chip_set_clock_error(double ppm);
double chip_true_seconds(cycles_t cycles);

/* Sends the main loop into an endless loop, as a bug would. */
void chip_hang(void);

/* Runs on a little if interrupts are off, so that no variable which they share is left half written. */
void chip_run(cycles_t cycles);

/* Where a variable of the firmware is. */
const void *chip_variable(const char *name);

/* For the models of peripherals. */
uint16_t chip_word(enum address address);
avr_int_vector_t *chip_vector(enum vector number);
void chip_on_write(enum address address, void (*write)(uint8_t value));
void chip_on_read(enum address address, uint8_t (*read)(void));

/* An event is waiting at most once, so this moves it if it already is. */
struct event {
    void (*happen)(cycles_t when);
    cycles_t when;
};
void chip_schedule(struct event *event, cycles_t when);
void chip_cancel(struct event *event);

_Noreturn void fail(const char *format, ...) __attribute__((format(printf, 1, 2)));

#endif
