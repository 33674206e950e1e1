/*
 * The tick. Timer1 lowers the DAC's LDAC pin and triggers every conversion in hardware, so interrupt latency moves
 * neither. The ADC's interrupt only has to set up the next event in time, and stops the run if it has not.
 */
#include <avr/interrupt.h>

#include "board.h"
#include "guard.h"
#include "outputs.h"
#include "uno.h"

/* Times in CPU cycles from the start of a period. All are multiples of SLOW_PRESCALER. */
#define MATCH_A_AT 64
#define SETTLING_CYCLES 32
#define NEXT_CHANNEL_CYCLES 448
#define NEXT_TICK_CYCLES 640

#define SLOW_PRESCALER 8
#define TIMER_COUNTS 65536UL

/* A triggered conversion holds its input after 2 ADC clocks and 3 CPU cycles, and takes 13.5 ADC clocks. */
#define HOLD_CYCLES(divider) (2 * (divider) + 3)
#define CONVERSION_CYCLES(divider) (27 * (uint16_t)(divider) / 2)
#define SLOWEST_ADC_SHIFT 7
#define FASTEST_ADC_SHIFT 5

#define ADC_PINS 8
#define ADC_PINS_WITH_DIGITAL_INPUT 6

static struct {
    uint16_t triggers[MOST_CHANNELS];
    uint8_t multiplexer[MOST_CHANNELS];
    uint16_t top;
    uint8_t prescaler;
    uint8_t adc_shift;
    uint8_t channels;
    uint8_t channel;
    bool pwm;
} sampler;

static volatile uint8_t next_pwm_compare;

void sampler_init(void)
{
    outputs_init();
    ADMUX = _BV(REFS0);
    DIDR0 = _BV(ADC_PINS_WITH_DIGITAL_INPUT) - 1;
}

void board_describe(struct info *info)
{
    info->clock_hz = CLOCK_HZ;
    info->baud = BAUD;
    info->longest_period = TIMER_COUNTS * SLOW_PRESCALER;
    info->pin_count = ADC_PINS;
    info->adc_bits = 10;
}

/* A PWM code is written at match A, and takes effect when the next period of the carrier starts. */
static uint16_t update_at(const struct request *request)
{
    return request->output == OUTPUT_PWM ? PWM_CYCLES : MATCH_A_AT;
}

static uint16_t trigger_at(const struct request *request, uint8_t divider, uint8_t channel)
{
    return update_at(request) + SETTLING_CYCLES + channel * (CONVERSION_CYCLES(divider) + NEXT_CHANNEL_CYCLES);
}

static uint16_t busy_cycles(const struct request *request, uint8_t divider)
{
    return trigger_at(request, divider, request->channels - 1) + CONVERSION_CYCLES(divider) + NEXT_TICK_CYCLES;
}

uint32_t board_shortest_period(const struct request *request)
{
    return busy_cycles(request, _BV(FASTEST_ADC_SHIFT));
}

void board_plan(const struct request *request, struct plan *plan)
{
    sampler.pwm = request->output == OUTPUT_PWM;
    sampler.channels = request->channels;
    sampler.prescaler = request->period > TIMER_COUNTS ? SLOW_PRESCALER : 1;

    /* With PWM a tick is a whole number of carrier periods. Rounding up keeps the period within the limits. */
    uint16_t step = sampler.pwm ? PWM_CYCLES : sampler.prescaler;
    plan->period = (request->period + step - 1) / step * step;
    sampler.top = (uint16_t)(plan->period / sampler.prescaler - 1);

    /* The slowest ADC clock that fits is the most accurate. */
    sampler.adc_shift = SLOWEST_ADC_SHIFT;
    while (busy_cycles(request, _BV(sampler.adc_shift)) > plan->period)
        sampler.adc_shift--;
    plan->adc_divider = _BV(sampler.adc_shift);
    plan->output_bits = sampler.pwm ? PWM_BITS : DAC_BITS;

    for (uint8_t i = 0; i < request->channels; i++) {
        uint16_t trigger = trigger_at(request, plan->adc_divider, i);
        /* A match takes effect one timer clock after the count is reached. */
        sampler.triggers[i] = trigger / sampler.prescaler - 1;
        sampler.multiplexer[i] = _BV(REFS0) | request->pins[i];
        plan->lags[i] = trigger + HOLD_CYCLES(plan->adc_divider) - update_at(request);
    }
}

/* The multiplexer may change only while the trigger's flag is still set; clearing the flag arms the trigger. */
TICK_INLINE void arm_conversion(uint8_t channel)
{
    ADMUX = sampler.multiplexer[channel];
    OCR1B = sampler.triggers[channel];
    TIFR1 = _BV(OCF1B);
    sampler.channel = channel;
}

TICK_INLINE void prepare_output(void)
{
    if (sampler.pwm)
        next_pwm_compare = PWM_COMPARE((uint8_t)ring_code());
    else
        dac_prepare(ring_code());
}

TICK_INLINE void halt(void)
{
    TCCR1B = 0;
    TIMSK1 = 0;
    ADCSRA = _BV(ADIF);
    outputs_neutral();
}

void board_stop(void)
{
    halt();
}

void board_start(void)
{
    /* The first conversion after the ADC is switched on is longer and holds later, so it is thrown away. */
    ADCSRA = _BV(ADEN) | _BV(ADSC) | sampler.adc_shift;
    loop_until_bit_is_clear(ADCSRA, ADSC);

    board_lock();
    TCCR1B = _BV(WGM13) | _BV(WGM12);
    ICR1 = sampler.top;
    OCR1A = MATCH_A_AT / sampler.prescaler - 1;
    TCNT1 = 0;
    arm_conversion(0);
    prepare_output();
    TIFR1 = _BV(OCF1A);
    TIMSK1 = sampler.pwm ? _BV(OCIE1A) : 0;
    ADCSRB = _BV(ADTS2) | _BV(ADTS0);
    ADCSRA = _BV(ADEN) | _BV(ADATE) | _BV(ADIF) | _BV(ADIE) | sampler.adc_shift;
    PORTB |= ENABLE_PIN;

    /* Timer2 is set to the two cycles that its own write takes, which puts the carrier in step with the tick. */
    uint8_t running = _BV(WGM13) | _BV(WGM12) | (sampler.prescaler == 1 ? _BV(CS10) : _BV(CS11));
    const uint8_t carrier_phase = 2;
    GTCCR = _BV(PSRSYNC);
    TCCR1B = running;
    TCNT2 = carrier_phase;
    board_unlock();
}

ISR(TIMER1_COMPA_vect)
{
    OCR2B = next_pwm_compare;
}

ISR(ADC_vect)
{
    uint8_t channel = sampler.channel;
    uint8_t next = channel + 1 == sampler.channels ? 0 : channel + 1;
    arm_conversion(next);
    bool in_time = next == 0 || TCNT1 < sampler.triggers[next];
    uint16_t reading = ADC;
    ring_store(channel, reading);
    guard_check(channel, reading);

    uint8_t state = STATE_RUNNING;
    if (next == 0) {
        WAKE_MAIN_LOOP();
        state = guard_end_tick();
        if (state == STATE_RUNNING) {
            prepare_output();
            /* A count below this tick's last trigger has wrapped into the next period. */
            in_time = TCNT1 > sampler.triggers[channel];
        }
    }
    if (!in_time)
        state = STATE_LATE;
    if (state != STATE_RUNNING) {
        halt();
        progress.state = state;
    }
}
