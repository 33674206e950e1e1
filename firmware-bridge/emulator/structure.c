#include "structure.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define MOST_MODES 40

static struct mode {
    double natural, decay, ringing, gain;
    double position, velocity;
} modes[MOST_MODES];

static int mode_count;
static double drive_volts, noise_volts, offset_volts;
static cycles_t now;

void structure_add_mode(const char *text)
{
    double hz, zeta, gain;
    char extra;
    if (sscanf(text, "%lf:%lf:%lf%c", &hz, &zeta, &gain, &extra) != 3 || !isfinite(gain))
        fail("'%s' is not a mode: write HZ:ZETA:GAIN, such as 20:0.02:0.1", text);
    if (!(hz > 0 && hz <= 1e6) || !(zeta >= 0 && zeta < 1))
        fail("the mode '%s' needs a frequency above 0 and up to 1e6 Hz, and a damping ratio from 0 to below 1", text);
    if (mode_count == MOST_MODES)
        fail("there can be at most %d modes", MOST_MODES);
    double natural = 2 * M_PI * hz;
    modes[mode_count++] = (struct mode){natural, zeta * natural, natural * sqrt(1 - zeta * zeta), gain, 0, 0};
}

void structure_set_noise(double volts)
{
    noise_volts = volts;
}

void structure_offset_sensors(double volts)
{
    offset_volts = volts;
}

void structure_rest(void)
{
    offset_volts = 0;
    for (struct mode *mode = modes; mode < modes + mode_count; mode++)
        mode->position = mode->velocity = 0;
}

/* Each mode swings freely about the position at which the held drive would leave it. */
static void advance(cycles_t when)
{
    if (when <= now)
        return;
    double seconds = chip_true_seconds(when - now);
    now = when;
    for (struct mode *mode = modes; mode < modes + mode_count; mode++) {
        double fade = exp(-mode->decay * seconds), angle = mode->ringing * seconds;
        double cosine = fade * cos(angle), sine = fade * sin(angle) / mode->ringing;
        double offset = mode->position - drive_volts, velocity = mode->velocity;
        mode->position = drive_volts + offset * cosine + (velocity + mode->decay * offset) * sine;
        mode->velocity = velocity * cosine - (mode->decay * velocity + mode->natural * mode->natural * offset) * sine;
    }
}

void structure_drive(double volts, cycles_t when)
{
    advance(when);
    drive_volts = volts;
}

static double gaussian(void)
{
    static unsigned short seed[3] = {1, 2, 3};
    double radius = sqrt(-2 * log(1 - erand48(seed)));
    return radius * cos(2 * M_PI * erand48(seed));
}

double structure_sensor(unsigned pin, cycles_t when)
{
    advance(when);
    double volts = offset_volts + noise_volts * gaussian();
    for (int i = 0; i < mode_count; i++)
        volts += modes[i].gain * modes[i].position * cos(pin * (i + 1.0));
    return volts;
}
