using MathNet.Numerics.Statistics;
using Rig.Acquisition.Settings;
using Rig.Records.Roles;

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

    /// <summary>A second pulse must stand clear of the noise, which stays under this many deviations.</summary>
    private const double BounceSigmas = 6;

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
        var trace = new ForceTrace(volts.ToArray(), rest);
        double size = Math.Abs(trace.Peak), least = Math.Max(weakestVolts, ClearOfNoise * noise);
        double scale = Math.Abs(hammer.UnitsPerVolt);
        if (size < least)
        {
            return new(size * scale, $"The hit was too weak: {size * scale:G3} {hammer.Unit}, where "
                + $"{least * scale:G3} {hammer.Unit} is needed. Hit harder.");
        }

        int top = trace.Top;
        var bounces = trace.OtherBlows(Math.Max(ForceTrace.Foot, BounceSigmas * noise / size)).Select(blow => blow.Top);
        return bounces.OrderByDescending(bounce => trace[bounce]).ToList() is [var other, ..]
            ? new(size * scale, $"It was a double hit: a second pulse of {100 * trace[other]:F0} % came "
                + $"{1e3 * Math.Abs(other - top) * periodSeconds:G3} ms {(other > top ? "after" : "before")} the "
                + "main one. Let the hammer spring back freely.")
            : new(size * scale, null);
    }
}
