/* ResidualPass.Sweep in C, for a transient and one input, as the yardstick for its speed. */
#include "lanes.h"

struct term {
    double re, im, first_slope, first_level, second_slope, second_level;
};

void residual_sweep(const struct term *terms, size_t poles, size_t lines, const lanes *x_re, const lanes *x_im,
                    const lanes *input_re, const lanes *input_im, lanes *residual_re, lanes *residual_im)
{
    for (size_t k = 0; k < lines / LANES; k++) {
        const lanes re = x_re[k], im = x_im[k], twice = im + im, twice_squared = twice * twice;
        lanes a_re = {0}, a_im = {0}, b_re = {0}, b_im = {0}, c_re = {0}, c_im = {0}, d_re = {0}, d_im = {0};
        for (const struct term *term = terms; term < terms + poles; term++) {
            const lanes across = term->re - re, squared = across * across;
            const lanes real = (term->im - im) * (term->im + im) + squared;
            const lanes scale = 1 / (squared * twice_squared + real * real);
            const lanes peak_re = real * scale, peak_im = across * scale;
            a_re += term->first_slope * peak_re;
            a_im += term->first_slope * peak_im;
            b_re += term->first_level * peak_re;
            b_im += term->first_level * peak_im;
            c_re += term->second_slope * peak_re;
            c_im += term->second_slope * peak_im;
            d_re += term->second_level * peak_re;
            d_im += term->second_level * peak_im;
        }

        a_im *= twice;
        b_im *= twice;
        c_im *= twice;
        d_im *= twice;
        const lanes gain_re = c_re * re - c_im * im + d_re, gain_im = c_re * im + c_im * re + d_im;
        residual_re[k] -= a_re * re - a_im * im + b_re + gain_re * input_re[k] - gain_im * input_im[k];
        residual_im[k] -= a_re * im + a_im * re + b_im + gain_re * input_im[k] + gain_im * input_re[k];
    }
}
