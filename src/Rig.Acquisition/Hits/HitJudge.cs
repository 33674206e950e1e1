using MathNet.Numerics.Statistics;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Hits;

/// <summary>What a force sensor recorded of one hit.</summary>
/// <param name="Peak">The largest force, in the sensor's unit.</param>
/// <param name="Flaw">Why the force makes it a bad hit and what to do, as sentences; null if it does not.</param>
internal sealed record Hit(double Peak, string? Flaw);

/// <summary>Tells a clean hit from a weak one and from a bounce.</summary>
internal static class HitJudge
{
    /// <summary>A hit must stand this many standard deviations above the force sensor's noise.</summary>
    private const double ClearOfNoise = 20;

    /// <summary>
    /// A second pulse of this share of the first ripples the force's spectrum by as much. It must also stand clear of
    /// the noise, which stays under this many standard deviations in any record.
    /// </summary>
    private const double BounceShare = 0.1, BounceSigmas = 6;

    /// <summary>
    /// An anti-alias filter rings for a few ticks about a short pulse, by up to a quarter of it, and that is no bounce.
    /// </summary>
    private const double RingingTicks = 8, RingingShare = 0.25;

    /// <param name="volts">The force.</param>
    /// <param name="leadTicks">How many of its samples come before the trigger.</param>
    /// <param name="weakestVolts">The least peak that will do.</param>
    /// <param name="hammer">The force sensor.</param>
    /// <param name="periodSeconds">The time between ticks.</param>
    public static Hit Of(
        ReadOnlySpan<double> volts, int leadTicks, double weakestVolts, SensorSettings hammer, double periodSeconds)
    {
        // The last samples before the trigger already hold the foot of the pulse.
        var (rest, noise) = volts[..(leadTicks / 2)].ToArray().MeanStandardDeviation();
        double[] force = Array.ConvertAll(volts.ToArray(), value => value - rest);
        var (top, peak) = force.Index().MaxBy(sample => Math.Abs(sample.Item));
        double size = Math.Abs(peak), least = Math.Max(weakestVolts, ClearOfNoise * noise);
        double scale = Math.Abs(hammer.UnitsPerVolt);
        if (size < least)
        {
            return new(size * scale, $"The hit was too weak: {size * scale:G3} {hammer.Unit}, where "
                + $"{least * scale:G3} {hammer.Unit} is needed. Hit harder.");
        }

        double[] shares = Array.ConvertAll(force, value => value / peak);
        return Bounce(shares, top, Math.Max(BounceShare, BounceSigmas * noise / size)) is { } other
            ? new(size * scale, $"It was a double hit: a second pulse of {100 * shares[other]:F0} % came "
                + $"{1e3 * Math.Abs(other - top) * periodSeconds:G3} ms {(other > top ? "after" : "before")} the "
                + "main one. Let the hammer spring back freely.")
            : new(size * scale, null);
    }

    /// <summary>
    /// The top of the largest other pulse: one that rises well above the valley between it and the hit.
    /// </summary>
    private static int? Bounce(double[] shares, int top, double leastRise)
    {
        int? found = null;
        foreach (int way in (ReadOnlySpan<int>)[1, -1])
        {
            double valley = 1;
            for (int n = top; n >= 0 && n < shares.Length; n += way)
            {
                valley = Math.Max(Math.Min(valley, shares[n]), 0);
                double needed = Math.Abs(n - top) <= RingingTicks ? Math.Max(leastRise, RingingShare) : leastRise;
                if (shares[n] - valley > needed && (found is null || shares[n] > shares[found.Value]))
                {
                    found = n;
                }
            }
        }

        return found;
    }
}
