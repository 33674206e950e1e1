namespace Rig.Records.Timing;

/// <summary>
/// Moves samples from ragged instants, such as a phone's, onto an even clock. Free and ambient motion are fitted only
/// on such a clock.
/// </summary>
internal static class Resampling
{
    /// <summary>Across more mean steps than this, a curve through the samples is a guess.</summary>
    private const double LongestStep = 6;

    /// <summary>
    /// A shorter share of the mean step shows stamps given as a burst arrived, and not as it was sampled.
    /// </summary>
    private const double ShortestStep = 0.1;

    public static double PeriodOf(double[] times) => (times[^1] - times[0]) / (times.Length - 1);

    /// <summary>Whether stamps can be believed as the true instants, and have no long gap.</summary>
    public static bool Suits(double[] times) => times.Length > 2 && PeriodOf(times) is > 0 and var period
        && times.Zip(times.Skip(1))
            .All(pair => (pair.Second - pair.First) / period is > ShortestStep and < LongestStep);

    /// <summary>The first sample that follows too long a gap, or −1.</summary>
    public static int AfterGap(double[] times) => Enumerable.Range(1, times.Length - 1)
        .FirstOrDefault(k => times[k] - times[k - 1] >= LongestStep * PeriodOf(times), -1);

    /// <summary>
    /// As many samples over the same span, from the cubic Hermite curve whose slope at each sample is that of the chord
    /// between its neighbours (Catmull and Rom). Unlike a spline, it does not magnify noise between close samples.
    /// </summary>
    public static double[] Even(double[] times, double[] values)
    {
        var (period, last, even) = (PeriodOf(times), times.Length - 1, new double[times.Length]);
        double Slope(int k) => (values[Math.Min(k + 1, last)] - values[Math.Max(k - 1, 0)])
            / (times[Math.Min(k + 1, last)] - times[Math.Max(k - 1, 0)]);
        for (int tick = 0, k = 0; tick <= last; tick++)
        {
            var at = times[0] + tick * period;
            while (k < last - 1 && times[k + 1] <= at)
            {
                k++;
            }

            var (step, rise) = (times[k + 1] - times[k], values[k + 1] - values[k]);
            var share = (at - times[k]) / step;
            even[tick] = values[k] + share * rise + share * (1 - share)
                * ((1 - share) * (step * Slope(k) - rise) - share * (step * Slope(k + 1) - rise));
        }

        return even;
    }
}
