#include "bench.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Over a second at the highest rate. */
#define HISTORY_FRAMES (1 << 18)
#define INTERPOLATION_POINTS 8

struct capacitor {
    double input, output;
};

static struct {
    double played[HISTORY_FRAMES];
    long played_count, captured_count;
    double ratio, latency_frames, coupling, noise_volts;
    struct capacitor output, inputs[CARD_CHANNELS];
    struct {
        double complex step, state;
        double weight, direct;
    } modes[MOST_MODES];
    int mode_count;
    unsigned short seed[3];
} bench;

/*
 * For a band-limited input u, a mode's output is T Σ h(kT) u(t − kT), with the impulse response
 * h(t) = gain ω²/ωd · Im exp(pole t). That sum is the trapezoidal rule for the convolution, and the first term of
 * Euler and Maclaurin's formula, T² h'(0) u / 12, leaves an error of the order of (ωT)⁴/240.
 */
void bench_start(const struct options *options, unsigned rate)
{
    memset(&bench, 0, sizeof bench);
    bench.ratio = 1 + options->playback_ppm * 1e-6;
    bench.latency_frames = fmax(options->latency_seconds * rate, INTERPOLATION_POINTS);
    bench.coupling = tan(M_PI * options->coupling_hz / rate);
    bench.noise_volts = options->noise_volts;
    bench.mode_count = options->mode_count;
    bench.seed[0] = 1;
    for (int i = 0; i < bench.mode_count; i++) {
        const struct mode *mode = &options->modes[i];
        double angle = 2 * M_PI * mode->hz / rate, ringing = sqrt(1 - mode->zeta * mode->zeta);
        bench.modes[i].step = cexp(angle * (-mode->zeta + I * ringing));
        bench.modes[i].weight = mode->gain * angle / ringing;
        bench.modes[i].direct = mode->gain * angle * angle / 12;
    }
}

void bench_play(double sample)
{
    bench.played[bench.played_count++ % HISTORY_FRAMES] = sample * OUTPUT_FULL_SCALE_VOLTS;
}

/* The smooth output between its samples, by Lagrange's polynomial through the nearest ones. */
static double output_at(double position)
{
    long first = (long)floor(position) - INTERPOLATION_POINTS / 2 + 1;
    double volts = 0;
    for (int i = 0; i < INTERPOLATION_POINTS; i++) {
        double above = 1, below = 1;
        for (int k = 0; k < INTERPOLATION_POINTS; k++) {
            above *= k == i ? 1 : position - (double)(first + k);
            below *= k == i ? 1 : i - k;
        }
        volts += first + i < 0 ? 0 : above / below * bench.played[(first + i) % HISTORY_FRAMES];
    }
    return volts;
}

/* s / (s + ωc), by the bilinear transform. */
static double couple(struct capacitor *capacitor, double volts)
{
    capacitor->output = (volts - capacitor->input + (1 - bench.coupling) * capacitor->output) / (1 + bench.coupling);
    capacitor->input = volts;
    return capacitor->output;
}

static double respond(double volts)
{
    double response = 0;
    for (int i = 0; i < bench.mode_count; i++) {
        bench.modes[i].state = bench.modes[i].state * bench.modes[i].step + volts;
        response += bench.modes[i].weight * cimag(bench.modes[i].state) + bench.modes[i].direct * volts;
    }
    return response;
}

void bench_capture(double frame[CARD_CHANNELS])
{
    double position = (double)bench.captured_count++ * bench.ratio - bench.latency_frames;
    double drive = couple(&bench.output, output_at(position));
    const double volts[CARD_CHANNELS] = {respond(drive), drive};

    /* Box and Muller's method gives two independent values, one for each input. */
    double radius = bench.noise_volts * sqrt(-2 * log(1 - erand48(bench.seed)));
    double complex noise = radius * cexp(2 * M_PI * I * erand48(bench.seed));
    const double noises[CARD_CHANNELS] = {creal(noise), cimag(noise)};
    for (int i = 0; i < CARD_CHANNELS; i++)
        frame[i] = (couple(&bench.inputs[i], volts[i]) + noises[i]) / INPUT_FULL_SCALE_VOLTS;
}
