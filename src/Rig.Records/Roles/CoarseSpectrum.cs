using System.Numerics;

namespace Rig.Records.Roles;

/// <summary>
/// A channel's spectrum from a few Hann-windowed segments (Welch's method): enough to tell a broad excitation from a
/// resonant response, at a cost that does not grow with the record.
/// </summary>
internal sealed class CoarseSpectrum
{
    /// <summary>With fewer samples, the segments are too few or too short to show a peak.</summary>
    public const int LeastSamples = 512;

    private const int LongestSegment = 512;

    /// <summary>Unrelated channels have a coherence of about one over the count of segments.</summary>
    private const int FewestSegments = 8, MostSegments = 32;

    /// <summary>A resonance stands this many times above the spectrum on each side of it.</summary>
    private const double LeastProminence = 5;

    /// <summary>In a flat spectrum, the lines within 6 dB of the top hold most of the power.</summary>
    private const double PlateauDepth = 4, LeastPlateauShare = 0.75;

    private readonly Complex[][] segments;
    private readonly double[] power;

    public CoarseSpectrum(double[] samples)
    {
        var length = Math.Min(LongestSegment, samples.Length / FewestSegments);
        var count = Math.Min(MostSegments, 2 * samples.Length / length - 1);
        segments = [.. Enumerable.Range(0, count).Select(index =>
            Transform(samples.AsSpan((int)((long)index * (samples.Length - length) / (count - 1)), length)))];
        power = [.. segments[0].Select((_, line) => segments.Sum(segment => Square(segment[line])))];
    }

    /// <summary>How many lines share the power: (ΣP)² / ΣP².</summary>
    public double Width => Math.Pow(power.Sum(), 2) / power.Sum(value => value * value);

    public bool IsResonant
    {
        get
        {
            var top = Array.IndexOf(power, power.Max());
            bool Falls(double[] side) => side.Any(value => LeastProminence * value < power[top]);
            return Falls(power[..top]) && Falls(power[top..]);
        }
    }

    public bool IsFlat
    {
        get
        {
            var floor = power.Max() / PlateauDepth;
            return power.Where(value => value > floor).Sum() > LeastPlateauShare * power.Sum();
        }
    }

    /// <summary>The share of this power that is coherent with another channel of the same length.</summary>
    public double ShareCoherentWith(CoarseSpectrum other)
    {
        Complex Cross(int line) => segments.Zip(other.segments)
            .Aggregate(Complex.Zero, (sum, pair) => sum + pair.First[line] * Complex.Conjugate(pair.Second[line]));
        return other.power.Select((value, line) => value > 0 ? Square(Cross(line)) / value : 0).Sum() / power.Sum();
    }

    private static double Square(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    /// <summary>Lines 1 to N/2, by Goertzel's recursion s[k] = x[k] + 2·cos ω·s[k−1] − s[k−2].</summary>
    private static Complex[] Transform(ReadOnlySpan<double> segment)
    {
        var windowed = segment.ToArray();
        var mean = windowed.Average();
        for (var k = 0; k < windowed.Length; k++)
        {
            windowed[k] = (windowed[k] - mean) * (1 - Math.Cos(2 * Math.PI * k / windowed.Length));
        }

        var lines = new Complex[windowed.Length / 2];
        for (var line = 0; line < lines.Length; line++)
        {
            var (sin, cos) = Math.SinCos(2 * Math.PI * (line + 1) / windowed.Length);
            double last = 0, earlier = 0;
            foreach (var value in windowed)
            {
                (last, earlier) = (value - earlier + 2 * cos * last, last);
            }

            lines[line] = new Complex(cos * last - earlier, sin * last);
        }

        return lines;
    }
}
