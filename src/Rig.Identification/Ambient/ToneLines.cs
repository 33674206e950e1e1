using Rig.Identification.Numerics;

namespace Rig.Identification.Ambient;

/// <summary>
/// Finds a machine's steady tones. Under Hann's window a tone fills five lines and nothing beside them, where even the
/// narrowest mode has skirts.
/// </summary>
internal static class ToneLines
{
    /// <summary>The skirts are the lines this far from the peak, and the floor those out to the last.</summary>
    private const int Inner = 3, Outer = 8, Farthest = 40;

    /// <summary>A tone stands this many times above skirts that are no higher than so many times the floor.</summary>
    private const double LeastHeight = 30, FlatSkirts = 3;

    /// <summary>
    /// At this height over its skirts it is a tone whatever they are: the window's own lie 37 dB down.
    /// </summary>
    private const double SureHeight = 500;

    /// <summary>Lines are left out until the tone's leakage is this share of the floor.</summary>
    private const double Leakage = 0.2;

    /// <summary>Rounding in a clean record lies this far under its strongest line, and has lines of its own.</summary>
    private const double LeastShare = 1e-12;

    /// <summary>Each tone's line, and how many on either side it covers in the tapered transform.</summary>
    public static List<(int Line, int Reach)> Of(SplitComplex[] hann, int count)
    {
        var tones = new List<(int Line, int Reach)>();
        foreach (var channel in hann)
        {
            double[] powers = [.. Enumerable.Range(0, count).Select(channel.Power)];
            var least = LeastShare * powers.Max();
            for (var k = Outer; k < count - Outer; k++)
            {
                if (powers[k] < powers[k - 1] || powers[k] <= powers[k + 1] || powers[k] < least)
                {
                    continue;
                }

                var skirts = (Statistics.Mean(powers.AsSpan(k - Outer, Outer - Inner + 1))
                    + Statistics.Mean(powers.AsSpan(k + Inner, Outer - Inner + 1))) / 2;
                if (powers[k] > LeastHeight * skirts)
                {
                    var around = powers[Math.Max(k - Farthest, 0)..Math.Min(k + Farthest, count)];
                    var floor = Statistics.Median(around) / Math.Log(2) + least;
                    if (powers[k] > SureHeight * skirts
                        || (skirts < FlatSkirts * floor && powers[k] > LeastHeight * floor))
                    {
                        tones.Add((k, Reach(powers[k] / floor)));
                    }
                }
            }
        }

        return [.. tones.Where(tone => !tones.Any(other =>
            Math.Abs(other.Line - tone.Line) < Inner
                && (other.Reach, other.Line).CompareTo((tone.Reach, tone.Line)) > 0)).Distinct()];
    }

    /// <summary>
    /// At k lines a taper α leaks at most 1 / (πk)² of the power, and 1 / (1 − α²k²)² of that further out.
    /// </summary>
    private static int Reach(double height)
    {
        var k = Inner;
        while (height > Leakage * Math.Pow(Math.PI * k * Math.Max(Math.Pow(AmbientLines.Taper * k, 2) - 1, 1), 2))
        {
            k++;
        }

        return k;
    }
}
