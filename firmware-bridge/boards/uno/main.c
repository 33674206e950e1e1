#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/wdt.h>

#include "board.h"
#include "bridge.h"
#include "uno.h"

#define BEAT_MS 4
#define BEAT_PRESCALER 256
/* A flood of bytes must not keep the main loop from sending, or from noticing that none of them is a valid frame. */
#define BYTES_PER_POLL 32

static volatile uint8_t clock_ms;

ISR(TIMER0_COMPA_vect)
{
    clock_ms += BEAT_MS;
    WAKE_MAIN_LOOP();
}

/*
 * The DAC keeps its last code through a reset, and an old Nano's bootloader loops after the watchdog's until its power
 * is cut. So the watchdog interrupts, and the firmware starts again with no reset. Only a hang with interrupts off
 * lasts until the next timeout, which resets the chip.
 */
ISR(WDT_vect)
{
    board_stop();
    wdt_reset();
    __asm__ volatile("jmp 0");
}

void board_lock(void)
{
    cli();
}

void board_unlock(void)
{
    sei();
}

static void start_watchdog(void)
{
    /* Interrupt, then reset, after 64 ms each. The two writes must be within four cycles. */
    const uint8_t unlock = _BV(WDCE) | _BV(WDE), setting = _BV(WDIE) | _BV(WDE) | _BV(WDP1);
    wdt_reset();
    MCUSR = 0;
    WDTCSR = unlock;
    WDTCSR = setting;
}

static void start_clock(void)
{
    TCCR0A = _BV(WGM01);
    OCR0A = CLOCK_HZ / BEAT_PRESCALER * BEAT_MS / 1000 - 1;
    TCCR0B = _BV(CS02);
    TIMSK0 = _BV(OCIE0A);
}

int main(void)
{
    start_watchdog();
    sampler_init();
    uart_init();
    start_clock();
    sei();
    bridge_init();

    uint8_t polled_ms = 0;
    for (;;) {
        GPIOR0 = 0;
        wdt_reset();
        for (uint8_t i = 0; i < BYTES_PER_POLL && uart_has_byte(); i++)
            bridge_receive(uart_take_byte());
        uint8_t elapsed_ms = clock_ms - polled_ms;
        polled_ms += elapsed_ms;
        bridge_poll(elapsed_ms);
        if (!uart_has_byte())
            loop_until_bit_is_set(GPIOR0, WORK_BIT);
    }
}
