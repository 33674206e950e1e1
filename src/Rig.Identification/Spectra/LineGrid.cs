using System.Numerics;
using System.Runtime.CompilerServices;
using Rig.Identification.Numerics;

namespace Rig.Identification.Spectra;

/// <summary>Which lines of a Fourier transform are kept. Frequencies are in radians per sample.</summary>
/// <param name="length">The transform's length.</param>
/// <param name="bins">The kept bins, rising. Never the one at zero, which is what lets a sensor have an offset.</param>
/// <param name="places">Where each line really lies, if that is only near its bin.</param>
internal sealed class LineGrid(int length, int[] bins, double[]? places = null)
{
    private readonly SplitComplex?[] variables = new SplitComplex?[2];

    public int Length => length;

    public int Count => bins.Length;

    public ReadOnlySpan<int> Bins => bins;

    /// <summary>The distance between neighbouring bins.</summary>
    public double Spacing { get; } = 2 * Math.PI / length;

    public bool HasGaps => bins[^1] - bins[0] >= bins.Length || places is not null;

    public double this[int line]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => places is null ? bins[line] * Spacing : places[line];
    }

    /// <summary>Every bin between two frequencies, and at least one.</summary>
    public static LineGrid Between(int length, double low, double high)
    {
        int top = (length - 1) / 2,
            first = (int)Math.Clamp(Math.Ceiling(low * length / Math.Tau - 1e-6), 1, top);
        var last = (int)Math.Clamp(Math.Floor(high * length / Math.Tau + 1e-6), first, top);
        return new(length, [.. Enumerable.Range(first, last - first + 1)]);
    }

    /// <summary>The first line between two frequencies, and one past the last.</summary>
    public (int First, int End) Within(double low, double high) =>
        (From(Math.Ceiling(low / Spacing - 1e-6)), From(Math.Floor(high / Spacing + 1e-6) + 1));

    public int Nearest(double frequency) => Math.Min(From(Math.Round(frequency / Spacing)), Count - 1);

    /// <summary>The variable in which the sampled model is rational, at each line.</summary>
    public SplitComplex Variable(Hold hold)
    {
        var sampled = hold != Hold.BandLimited;
        lock (variables)
        {
            if (variables[sampled ? 1 : 0] is not { } variable)
            {
                variable = new(Count);
                var halfTurns = sampled ? new RootsOfUnity(2 * length) : null;
                for (var k = 0; k < Count; k++)
                {
                    // e^(jω) − 1 from the half angle, which keeps its digits at low frequency.
                    variable[k] = halfTurns?[bins[k]] is { } half
                        ? new Complex(0, -2 * half.Imaginary) * Complex.Conjugate(half)
                        : new(0, this[k]);
                }

                variables[sampled ? 1 : 0] = variable;
            }

            return variable;
        }
    }

    /// <summary>The real signal Σ Re(value · e^(jωn)) over the lines, at every sample n.</summary>
    public double[] Synthesise(Func<int, Complex> value)
    {
        var signal = new double[length];
        Fft.Synthesise(bins, value, signal);
        return signal;
    }

    private int From(double bin)
    {
        if (!HasGaps)
        {
            return (int)Math.Clamp(bin - bins[0], 0, Count);
        }

        var found = Array.BinarySearch(bins, (int)Math.Clamp(bin, 0, length));
        return found < 0 ? ~found : found;
    }
}
