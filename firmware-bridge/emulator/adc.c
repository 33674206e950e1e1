/* The ADC, against the supply, started by software or by Timer1's match B. */
#include <math.h>

#include "peripherals.h"
#include "structure.h"

#define ADEN BIT(7)
#define ADSC BIT(6)
#define ADATE BIT(5)
#define ADIF BIT(4)
#define TRIGGER_ON_MATCH_B 5
#define SYNCHRONISER_CYCLES 3
#define CODES 1024

static bool warm;
static unsigned pin;
static uint16_t held;
static void (*observe)(cycles_t when, uint16_t code);

void adc_observe(void (*observer)(cycles_t when, uint16_t code))
{
    observe = observer;
}

static void on_hold(cycles_t when)
{
    double volts = SUPPLY_VOLTS / 2 + structure_sensor(pin, when);
    held = (uint16_t)fmin(fmax(round(volts / SUPPLY_VOLTS * CODES), 0), CODES - 1);
    if (observe)
        observe(when, held);
}

static void on_done(cycles_t when)
{
    chip->data[ADCL] = (uint8_t)held;
    chip->data[ADCH] = (uint8_t)(held >> 8);
    chip->data[ADCSRA] &= (uint8_t)~ADSC;
    avr_raise_interrupt(chip, chip_vector(VECTOR_ADC));
}

static struct event hold = {.happen = on_hold}, done = {.happen = on_done};

static void convert(cycles_t start, double clocks_to_hold, double clocks_in_all)
{
    unsigned shift = chip->data[ADCSRA] & 7;
    double divider = shift == 0 ? 2 : BIT(shift);
    pin = chip->data[ADMUX] & 0x0F;
    chip->data[ADCSRA] |= ADSC;
    chip_schedule(&hold, start + (cycles_t)(divider * (warm ? clocks_to_hold : 13.5)));
    chip_schedule(&done, start + (cycles_t)(divider * (warm ? clocks_in_all : 25)));
    warm = true;
}

void adc_match_b(cycles_t when)
{
    bool ready = (chip->data[ADCSRA] & (ADEN | ADATE | ADSC)) == (ADEN | ADATE);
    if (ready && (chip->data[ADCSRB] & 7) == TRIGGER_ON_MATCH_B)
        convert(when + SYNCHRONISER_CYCLES, 2, 13.5);
}

static void write_control(uint8_t value)
{
    uint8_t kept = chip->data[ADCSRA] & (ADSC | ADIF);
    chip->data[ADCSRA] = (uint8_t)(value & ~(ADSC | ADIF)) | kept;
    if (value & ADIF)
        avr_clear_interrupt(chip, chip_vector(VECTOR_ADC));
    if (!(value & ADEN)) {
        warm = false;
        chip->data[ADCSRA] &= (uint8_t)~ADSC;
        chip_cancel(&hold);
        chip_cancel(&done);
    } else if ((value & ADSC) && !(kept & ADSC)) {
        convert(chip->cycle, 1.5, 13);
    }
}

void adc_reset(void)
{
    warm = false;
    chip_on_write(ADCSRA, write_control);
    chip_on_write(ADCSRB, NULL);
    chip_on_read(ADCL, NULL);
    chip_on_read(ADCH, NULL);
}
