using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.IntegralTransforms;

namespace Rig.Identification.Numerics;

/// <summary>
/// The forward Fourier transform X[k] = Σ x[n]·e^(−2πjkn/N) at one length. Lengths with no factor above 5 take
/// <see cref="Stockham"/>'s algorithm, which is several times faster than Math.NET's managed transform. Other lengths
/// are a convolution at such a length (Bluestein, 1970), or go to Math.NET when they are long, since it needs less
/// memory. One instance may serve several threads.
/// </summary>
internal sealed class Fft
{
    private const int LongestConvolved = 1 << 17;

    private readonly int length;
    private readonly Stockham? direct;
    private readonly (Stockham Wide, Complex[] Chirp, Complex[] Kernel)? convolution;

    public Fft(int length)
    {
        this.length = length;
        if (IsSmooth(length))
        {
            direct = new(length);
        }
        else if (length <= LongestConvolved)
        {
            // n·k = (n² + k² − (k − n)²) / 2 turns the transform into a convolution with a chirp.
            var wide = (int)Math.Min(
                BitOperations.RoundUpToPowerOf2(2 * (uint)length),
                3 * BitOperations.RoundUpToPowerOf2(2 * (uint)length / 3 + 1));
            var (halfTurns, chirp, kernel) = (new RootsOfUnity(2 * length), new Complex[length], new Complex[wide]);
            for (var n = 0; n < length; n++)
            {
                chirp[n] = halfTurns[(int)((long)n * n % (2 * length))];
                kernel[n] = kernel[(wide - n) % wide] = Complex.Conjugate(chirp[n]) / wide;
            }

            convolution = (new(wide), chirp, kernel);
            convolution.Value.Wide.Transform(kernel);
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

    /// <summary>Writes the real signal Σ Re(value · e^(2πj·bin·n/N)), where N is its length.</summary>
    /// <param name="bins">The bins, none above N / 2.</param>
    /// <param name="value">The value for an index into the bins.</param>
    /// <param name="signal">The signal.</param>
    public static void Synthesise(ReadOnlySpan<int> bins, Func<int, Complex> value, Span<double> signal)
    {
        if (signal.Length % 2 == 1)
        {
            var spectrum = new Complex[signal.Length];
            for (var k = 0; k < bins.Length; k++)
            {
                spectrum[bins[k]] = Complex.Conjugate(value(k));
            }

            new Fft(signal.Length).Transform(spectrum);
            for (var n = 0; n < signal.Length; n++)
            {
                signal[n] = spectrum[n].Real;
            }

            return;
        }

        // Each even sample and the next are the parts of one complex sample, which halves the transform.
        var pairs = MemoryMarshal.Cast<double, Complex>(signal);
        var roots = new RootsOfUnity(signal.Length);
        pairs.Clear();
        for (var k = 0; k < bins.Length; k++)
        {
            var (bin, half) = (bins[k], value(k) * 0.5);
            var root = roots[bin];
            pairs[bin == 0 ? 0 : pairs.Length - bin] += half * new Complex(1 + root.Imaginary, root.Real);
            pairs[bin == pairs.Length ? 0 : bin] +=
                Complex.Conjugate(half) * new Complex(1 - root.Imaginary, root.Real);
        }

        new Fft(pairs.Length).Transform(pairs);
    }

    /// <summary>Transforms real signals, two at a time, at some bins. Each loses its mean and is scaled.</summary>
    public SplitComplex[] Real(
        IReadOnlyList<(ArraySegment<double> Samples, double Scale)> signals, ReadOnlySpan<int> bins)
    {
        var spectra = new SplitComplex[signals.Count];
        using var scratch = new Scratch(2 * length);
        var values = scratch.Pairs;
        for (var s = 0; s < signals.Count; s += 2)
        {
            var other = Math.Min(s + 1, signals.Count - 1);
            ReadOnlySpan<double> re = signals[s].Samples, im = signals[other].Samples;
            var (reMean, imMean) = (Statistics.Mean(re), Statistics.Mean(im));
            var (reScale, imScale) = (signals[s].Scale, signals[other].Scale);
            for (var n = 0; n < values.Length; n++)
            {
                values[n] = new((re[n] - reMean) * reScale, (im[n] - imMean) * imScale);
            }

            Transform(values);
            var second = spectra[other] = new(bins.Length);
            var first = spectra[s] = other == s ? second : new(bins.Length);
            for (var k = 0; k < bins.Length; k++)
            {
                Complex up = values[bins[k]], down = values[length - bins[k]];
                second[k] = new((up.Imaginary + down.Imaginary) / 2, (down.Real - up.Real) / 2);
                first[k] = new((up.Real + down.Real) / 2, (up.Imaginary - down.Imaginary) / 2);
            }
        }

        return spectra;
    }

    /// <summary>The transform of a sequence that is zero after the values given.</summary>
    public Complex[] Of(ReadOnlySpan<Complex> sequence)
    {
        var values = new Complex[length];
        sequence.CopyTo(values);
        Transform(values);
        return values;
    }

    /// <summary>Replaces a whole sequence with its transform.</summary>
    public void Transform(Span<Complex> values)
    {
        if (direct is not null)
        {
            direct.Transform(values);
        }
        else if (convolution is var (wide, chirp, kernel))
        {
            Convolve(values, wide, chirp, kernel);
        }
        else
        {
            var copy = values.ToArray();
            Fourier.Forward(copy, FourierOptions.NoScaling);
            copy.CopyTo(values);
        }
    }

    private static void Convolve(Span<Complex> values, Stockham wide, Complex[] chirp, Complex[] kernel)
    {
        using var scratch = new Scratch(2 * kernel.Length);
        var padded = scratch.Pairs;
        for (var n = 0; n < values.Length; n++)
        {
            padded[n] = values[n] * chirp[n];
        }

        padded[values.Length..].Clear();
        wide.Transform(padded);
        for (var k = 0; k < kernel.Length; k++)
        {
            padded[k] *= kernel[k];
        }

        // A second forward transform is the inverse, read backwards.
        wide.Transform(padded);
        for (var k = 0; k < values.Length; k++)
        {
            values[k] = chirp[k] * padded[k == 0 ? 0 : padded.Length - k];
        }
    }
}
