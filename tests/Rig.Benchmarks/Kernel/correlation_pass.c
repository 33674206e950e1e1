/* The loop of CorrelationPass in C, as the yardstick for its speed. */
#include "lanes.h"

enum { FLUSH_INTERVAL = 256 };
static const double flush_level = 1e-100;

/* `decays` holds `count` complex numbers, a multiple of LANES. `results` receives three such arrays: the two sums and
   the last states. */
void correlation_pass(const double *decays, size_t count, const double *drive, const double *first, const double *second,
                      size_t length, double *results)
{
    for (size_t group = 0; group < count; group += LANES) {
        lanes decay_re = {0}, decay_im = {0};
        for (size_t lane = 0; lane < LANES; lane++) {
            decay_re[lane] = decays[2 * (group + lane)];
            decay_im[lane] = decays[2 * (group + lane) + 1];
        }

        lanes re = {0}, im = {0}, first_re = {0}, first_im = {0}, second_re = {0}, second_im = {0};
        for (size_t k = 0; k < length;) {
            const size_t end = k + FLUSH_INTERVAL < length ? k + FLUSH_INTERVAL : length;
            for (; k < end; k++) {
                const lanes next = decay_re * re + (drive[k] - decay_im * im);
                im = decay_im * re + decay_re * im;
                re = next;
                first_re += re * first[k];
                first_im += im * first[k];
                second_re += re * second[k];
                second_im += im * second[k];
            }
            re = re + flush_level - flush_level;
            im = im + flush_level - flush_level;
        }

        const lanes rows[6] = {first_re, first_im, second_re, second_im, re, im};
        for (size_t row = 0; row < 6; row++)
            for (size_t lane = 0; lane < LANES; lane++)
                results[2 * (row / 2 * count + group + lane) + row % 2] = rows[row][lane];
    }
}
