/* The output pins: an MCP4921 or MCP4922 on SPI, PWM, and an enable line for the amplifier. */
#ifndef OUTPUTS_H
#define OUTPUTS_H

#include <avr/io.h>

#include "ring.h"

#define ENABLE_PIN _BV(PB0) /* D8 */
#define LDAC_PIN _BV(PB1)   /* D9, OC1A */
#define CS_PIN _BV(PB2)     /* D10 */
#define MOSI_PIN _BV(PB3)   /* D11 */
#define SCK_PIN _BV(PB5)    /* D13 */
#define PWM_PIN _BV(PD3)    /* D3, OC2B */

#define DAC_BITS 12
#define DAC_NEUTRAL 2048
/* Channel A, gain 1, active. The reference is unbuffered, as the buffer cannot reach the supply. */
#define DAC_COMMAND 0x30

#define PWM_BITS 8
#define PWM_CYCLES 256
#define PWM_NEUTRAL 128
/* The pin is high for one cycle more than the compare value, so it cannot give code 0. */
#define PWM_COMPARE(code) ((uint8_t)((code) == 0 ? 0 : (code)-1))

TICK_INLINE void spi_write(uint8_t byte)
{
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
}

TICK_INLINE void dac_write(uint16_t code)
{
    PORTB &= ~CS_PIN;
    spi_write(DAC_COMMAND | ((code >> 8) & 0x0F));
    spi_write((uint8_t)code);
    PORTB |= CS_PIN;
}

/* Raises LDAC and loads a code, which takes effect when Timer1's compare match A lowers LDAC again. */
TICK_INLINE void dac_prepare(uint16_t code)
{
    TCCR1A = _BV(COM1A1) | _BV(COM1A0);
    TCCR1C = _BV(FOC1A);
    TCCR1A = _BV(COM1A1);
    dac_write(code);
}

TICK_INLINE void outputs_neutral(void)
{
    /* The amplifier goes off first, so that it does not pass the step to neutral on. */
    PORTB &= ~ENABLE_PIN;
    /* Released by the timer, LDAC is low, and a code takes effect as CS rises. */
    TCCR1A = 0;
    dac_write(DAC_NEUTRAL);
    OCR2B = PWM_COMPARE(PWM_NEUTRAL);
}

static inline void outputs_init(void)
{
    /* CS is also the SPI unit's SS, which must be an output before master mode is chosen. */
    PORTB = CS_PIN;
    DDRB = ENABLE_PIN | LDAC_PIN | CS_PIN | MOSI_PIN | SCK_PIN;
    SPCR = _BV(SPE) | _BV(MSTR);
    SPSR = _BV(SPI2X);
    outputs_neutral();
    TCCR2A = _BV(COM2B1) | _BV(WGM21) | _BV(WGM20);
    TCCR2B = _BV(CS20);
    DDRD |= PWM_PIN;
}

#endif
