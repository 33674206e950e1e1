/* The outputs as docs/serial-rig.md wires them: SPI to an MCP4921, Timer2's fast PWM, and the enable line. */
#include <math.h>

#include "amplifier.h"
#include "peripherals.h"
#include "report.h"

#define ENABLE_PIN BIT(0)
#define LDAC_PIN BIT(1)
#define CS_PIN BIT(2)
#define SPI_PINS (BIT(3) | BIT(5))
#define PWM_PIN BIT(3)

#define SPI_MASTER_MODE_0 0x50
#define SPIF BIT(7)
#define SPI2X BIT(0)
#define FAST_PWM_ON_B 0x23

#define DAC_CODES 4096
#define DAC_CHANNEL_B BIT(15)
#define DAC_UNIT_GAIN BIT(13)
#define DAC_ACTIVE BIT(12)
#define CARRIER_CYCLES 256
#define GROUND_VOLTS (-SUPPLY_VOLTS / 2)

/* The DAC is another chip, so it keeps its state when the ATmega is reset. Its volts are about mid-scale. */
static struct {
    uint16_t word;
    unsigned bits;
    bool selected;
    double loaded_volts, volts;
} dac = {.loaded_volts = GROUND_VOLTS, .volts = GROUND_VOLTS};

static struct {
    cycles_t started;
    unsigned high_cycles;
    bool following;
    double volts;
} pwm;

static void load_dac(void)
{
    if (dac.bits != 16 || (dac.word & DAC_CHANNEL_B))
        return;
    double share =
        ((dac.word & DAC_ACTIVE) ? dac.word % DAC_CODES : 0) * ((dac.word & DAC_UNIT_GAIN) ? 1.0 : 2.0) / DAC_CODES;
    dac.loaded_volts = SUPPLY_VOLTS * ((share > 1 ? 1 : share) - 0.5);
}

/* A pin that is not an output is where its pull resistor puts it. */
static bool level(unsigned pin, bool driven, bool pulled)
{
    return (chip->data[DDRB] & pin) ? driven : pulled;
}

/* What a filter makes of the PWM pin. Until the firmware drives the pin, that is 0 V. */
static double pwm_level(void)
{
    bool driven = chip->data[DDRD] & PWM_PIN;
    return GROUND_VOLTS + (driven ? SUPPLY_VOLTS * (chip->data[OCR2B] + 1) / CARRIER_CYCLES : 0);
}

void outputs_pins_changed(cycles_t when)
{
    uint8_t port = chip->data[PORTB];
    bool selected = !level(CS_PIN, port & CS_PIN, true);
    if (dac.selected && !selected)
        load_dac();
    if (!selected)
        dac.bits = 0;
    dac.selected = selected;

    if (!level(LDAC_PIN, timer_pin_a(port & LDAC_PIN), true) && dac.volts != dac.loaded_volts) {
        dac.volts = dac.loaded_volts;
        amplifier_drive(dac.volts + pwm.volts, when);
    }

    /* Either output may be the one that is wired, so the one that is further from neutral counts. */
    double volts = fabs(dac.volts) > fabs(pwm_level()) ? dac.volts : pwm_level();
    bool enabled = level(ENABLE_PIN, port & ENABLE_PIN, false);
    amplifier_switch(enabled, volts, when);
    report_outputs(enabled, volts == 0);
}

static void write_port(uint8_t value)
{
    chip->data[PORTB] = value;
    outputs_pins_changed(chip->cycle);
}

static void on_byte_shifted(cycles_t when)
{
    chip->data[SPSR] |= SPIF;
    if (dac.selected && dac.bits < 16 && (chip->data[DDRB] & SPI_PINS) == SPI_PINS) {
        dac.word = (uint16_t)(dac.word << 8 | chip->data[SPDR]);
        dac.bits += 8;
    }
}

static void write_spi(uint8_t value)
{
    static struct event shifted = {.happen = on_byte_shifted};
    if (chip->data[SPCR] != SPI_MASTER_MODE_0)
        fail("SPI is emulated only as a master in mode 0 at its fastest");
    chip->data[SPDR] = value;
    chip->data[SPSR] &= (uint8_t)~SPIF;
    chip_schedule(&shifted, chip->cycle + 8 * ((chip->data[SPSR] & SPI2X) ? 2 : 4) + 2);
}

/*
 * The structure is linear, so it is given only the pin's difference from the neutral square wave: one pulse in each
 * period, between the middle and the real falling edge. A neutral output then costs no events.
 */
static void on_carrier(cycles_t when);
static struct event carrier = {.happen = on_carrier};

static void on_carrier(cycles_t when)
{
    unsigned phase = (unsigned)((when - pwm.started) % CARRIER_CYCLES), middle = CARRIER_CYCLES / 2;
    if (phase == 0)
        pwm.high_cycles = chip->data[OCR2B] + 1u;
    pwm.volts = SUPPLY_VOLTS * ((phase < pwm.high_cycles) - (phase < middle));
    amplifier_drive(dac.volts + pwm.volts, when);

    unsigned early = pwm.high_cycles < middle ? pwm.high_cycles : middle, late = pwm.high_cycles + middle - early;
    pwm.following = pwm.high_cycles != middle;
    if (pwm.following)
        chip_schedule(&carrier, when - phase + (phase < early ? early : phase < late ? late : CARRIER_CYCLES));
}

/* The compare value is buffered until the next period starts. */
static void write_pwm_compare(uint8_t value)
{
    chip->data[OCR2B] = value;
    bool running = chip->data[TCCR2A] == FAST_PWM_ON_B && chip->data[TCCR2B] == 1 && (chip->data[DDRD] & PWM_PIN);
    if (running && !pwm.following)
        chip_schedule(&carrier, chip->cycle + CARRIER_CYCLES - (chip->cycle - pwm.started) % CARRIER_CYCLES);
    outputs_pins_changed(chip->cycle);
}

static void write_pwm_count(uint8_t value)
{
    pwm.started = chip->cycle - value;
}

static void write_pwm_direction(uint8_t value)
{
    chip->data[DDRD] = value;
    outputs_pins_changed(chip->cycle);
}

void outputs_power_up(void)
{
    dac.loaded_volts = dac.volts = GROUND_VOLTS;
    amplifier_drive(dac.volts, chip->cycle);
    outputs_pins_changed(chip->cycle);
}

void outputs_reset(void)
{
    pwm = (typeof(pwm)){0};
    amplifier_drive(dac.volts, chip->cycle);
    chip_on_write(PORTB, write_port);
    chip_on_write(SPDR, write_spi);
    chip_on_read(SPDR, NULL);
    chip_on_write(OCR2B, write_pwm_compare);
    chip_on_write(TCNT2, write_pwm_count);
    chip_on_write(TCCR2A, NULL);
    chip_on_write(TCCR2B, NULL);
    /* This also hides the pin from simavr. It is INT1 too, which simavr would poll on every cycle once it was low. */
    chip_on_write(DDRD, write_pwm_direction);
    outputs_pins_changed(chip->cycle);
}
