using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Rig.Identification.Numerics;

/// <summary>
/// The forward Fourier transform at one length. Lengths with no factor above 5 take Stockham's algorithm here, several
/// times faster than Math.NET's managed transform. Other lengths are a convolution at such a length (Bluestein, 1970),
/// or go to Math.NET when they are long, since it needs less memory.
/// </summary>
internal sealed class Fft
{
    private const int LongestConvolved = 1 << 17;

    private readonly (Fft Fft, Complex[] Chirp, Complex[] Kernel)? convolution;
    private readonly Complex[] roots = [];
    private readonly int length;
    private Complex[] values;
    private Complex[] spare = [];

    public Fft(int length)
    {
        this.length = length;
        values = new Complex[length];
        if (IsSmooth(length))
        {
            spare = new Complex[length];
            roots = Roots(length, length);
        }
        else if (length <= LongestConvolved)
        {
            // n·k = (n² + k² − (k − n)²) / 2 turns the transform into a convolution with a chirp.
            var wide = new Fft(
                (int)
                    Math.Min(
                        BitOperations.RoundUpToPowerOf2(2 * (uint)length),
                        3 * BitOperations.RoundUpToPowerOf2(2 * (uint)length / 3 + 1)));
            var halfTurns = Roots(2 * length, 2 * length);
            var (chirp, kernel) = (new Complex[length], new Complex[wide.length]);
            for (var n = 0; n < length; n++)
            {
                chirp[n] = halfTurns[(long)n * n % (2 * length)];
                kernel[n] = kernel[(wide.length - n) % wide.length] = Complex.Conjugate(chirp[n]) / wide.length;
            }

            convolution = (wide, chirp, wide.Of(kernel).ToArray());
        }
    }

    /// <summary>The most samples, up to a limit, that are quick to transform.</summary>
    public static int LongestSmooth(int length)
    {
        while (!IsSmooth(length))
        {
            length--;
        }

        return length;
    }

    public static bool IsSmooth(int length)
    {
        foreach (var factor in (ReadOnlySpan<int>)[2, 3, 5])
        {
            while (length % factor == 0)
            {
                length /= factor;
            }
        }

        return length == 1;
    }

    /// <summary>
    /// e^(−2πjk/length) for the first <paramref name="count"/> k, each a product of two exact values.
    /// </summary>
    public static Complex[] Roots(int length, int count)
    {
        const int Fine = 128;
        var roots = new Complex[count];
        for (var start = 0; start < count; start += Fine)
        {
            var coarse = Complex.FromPolarCoordinates(1, -2 * Math.PI * start / length);
            for (var k = 0; k < Fine && start + k < count; k++)
            {
                roots[start + k] =
                    start == 0 ? Complex.FromPolarCoordinates(1, -2 * Math.PI * k / length) : coarse * roots[k];
            }
        }

        return roots;
    }

    /// <summary>Transforms real signals, two at a time, at some bins. Each loses its mean and is scaled.</summary>
    public SplitComplex[] Real(
        IReadOnlyList<(ArraySegment<double> Samples, double Scale)> signals,
        ReadOnlySpan<int> bins)
    {
        var spectra = new SplitComplex[signals.Count];
        for (var s = 0; s < signals.Count; s += 2)
        {
            var other = Math.Min(s + 1, signals.Count - 1);
            ReadOnlySpan<double> re = signals[s].Samples,
                im = signals[other].Samples;
            double reMean = Statistics.Mean(re),
                imMean = Statistics.Mean(im),
                reScale = signals[s].Scale,
                imScale = signals[other].Scale;
            for (var n = 0; n < length; n++)
            {
                values[n] = new((re[n] - reMean) * reScale, (im[n] - imMean) * imScale);
            }

            Transform();
            spectra[other] = new(bins.Length);
            spectra[s] = other == s ? spectra[other] : new(bins.Length);
            for (var k = 0; k < bins.Length; k++)
            {
                Complex up = values[bins[k]],
                    down = values[length - bins[k]];
                spectra[other][k] = new((up.Imaginary + down.Imaginary) / 2, (down.Real - up.Real) / 2);
                spectra[s][k] = new((up.Real + down.Real) / 2, (up.Imaginary - down.Imaginary) / 2);
            }
        }

        return spectra;
    }

    /// <summary>
    /// The transform of a sequence that is zero after the values given. It holds until the next call.
    /// </summary>
    public ReadOnlySpan<Complex> Of(ReadOnlySpan<Complex> sequence)
    {
        sequence.CopyTo(values);
        values.AsSpan(sequence.Length).Clear();
        Transform();
        return values;
    }

    /// <summary>
    /// The real signal Σ Re(value · e^(2πj·bin·n/length)), where <paramref name="value"/> takes a bin's index.
    /// </summary>
    public static double[] Synthesise(int length, ReadOnlySpan<int> bins, Func<int, Complex> value)
    {
        var fft = new Fft(length);
        for (var k = 0; k < bins.Length; k++)
        {
            fft.values[bins[k]] = Complex.Conjugate(value(k));
        }

        fft.Transform();
        return Array.ConvertAll(fft.values, sample => sample.Real);
    }

    private void Transform()
    {
        if (convolution is var (wide, chirp, kernel))
        {
            Convolve(wide, chirp, kernel);
            return;
        }

        if (roots.Length == 0)
        {
            Fourier.Forward(values, FourierOptions.NoScaling);
            return;
        }

        for (int rest = length, stride = 1; rest > 1;)
        {
            var radix =
                rest % 4 == 0 ? 4
                : rest % 2 == 0 ? 2
                : rest % 3 == 0 ? 3
                : 5;
            rest /= radix;
            if (radix == 4)
            {
                PassOfFour(rest, stride);
            }
            else
            {
                Pass(radix, rest, stride);
            }

            stride *= radix;
            (values, spare) = (spare, values);
        }
    }

    private void Convolve(Fft wide, Complex[] chirp, Complex[] kernel)
    {
        for (var n = 0; n < length; n++)
        {
            values[n] *= chirp[n];
        }

        wide.Of(values);
        for (var k = 0; k < kernel.Length; k++)
        {
            wide.values[k] *= kernel[k];
        }

        // A second forward transform is the inverse, read backwards.
        wide.Transform();
        for (var k = 0; k < length; k++)
        {
            values[k] = chirp[k] * wide.values[(wide.length - k) % wide.length];
        }
    }

    private void PassOfFour(int groups, int stride)
    {
        Complex[] from = values,
            to = spare;
        var quarter = groups * stride;
        for (var first = 0; first < quarter; first += stride)
        {
            Complex w1 = roots[first],
                w2 = roots[2 * first],
                w3 = roots[3 * first];
            for (int k = first, target = 4 * first; k < first + stride; k++, target++)
            {
                Complex a = from[k],
                    b = from[k + quarter],
                    c = from[k + 2 * quarter],
                    d = from[k + 3 * quarter];
                Complex even = a + c,
                    odd = b + d,
                    difference = a - c,
                    turned = new(b.Imaginary - d.Imaginary, d.Real - b.Real);
                to[target] = even + odd;
                to[target + stride] = w1 * (difference + turned);
                to[target + 2 * stride] = w2 * (even - odd);
                to[target + 3 * stride] = w3 * (difference - turned);
            }
        }
    }

    private void Pass(int radix, int groups, int stride)
    {
        Complex[] from = values,
            to = spare;
        var part = groups * stride;
        Span<Complex> turns = stackalloc Complex[radix];
        for (var line = 0; line < radix; line++)
        {
            for (var j = 0; j < radix; j++)
            {
                turns[j] = roots[j * line % radix * part];
            }

            for (var first = 0; first < part; first += stride)
            {
                var twiddle = roots[line * first];
                for (int k = first, target = radix * first + line * stride; k < first + stride; k++, target++)
                {
                    var sum = from[k];
                    for (var j = 1; j < radix; j++)
                    {
                        sum += turns[j] * from[k + j * part];
                    }

                    to[target] = twiddle * sum;
                }
            }
        }
    }
}
