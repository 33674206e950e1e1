using Rig.Identification.Numerics;

namespace Rig.Identification.Spectra;

/// <summary>What kind of excitation one input is, judged from its samples.</summary>
/// <param name="IsImpact">Whether it is a few hits or steps rather than a steady excitation.</param>
/// <param name="IsDrift">Whether it changes only over a good part of the record, and so excites nothing.</param>
/// <param name="Baseline">The reading that means no force: a hammer's sensor has an offset.</param>
/// <param name="QuietSamples">How many samples come before the first hit.</param>
/// <param name="Noise">The standard deviation of the channel's own noise, which shows between hits.</param>
internal sealed record InputCharacter(bool IsImpact, bool IsDrift, double Baseline, int QuietSamples, double Noise)
{
    /// <summary>An impact's energy lies in at most this share of the samples, and this many.</summary>
    private const double ImpactShare = 0.02,
        ImpactSamples = 100;

    /// <summary>The median size of a difference of Gaussian noise, in its standard deviations.</summary>
    private const double MedianDifference = 0.954;

    /// <summary>A drift changes by less than this share of its variance in half a per cent of the record.</summary>
    private const double DriftChange = 0.01;

    /// <summary>A hit begins where the samples change by this share of its typical step.</summary>
    private const double Rise = 0.05;

    /// <summary>How many places are sampled for a typical change.</summary>
    private const int Probes = 500;

    /// <summary>
    /// A hit raises some output's variance by this factor, or follows under this share of its own channel's.
    /// </summary>
    private const double LeastRise = 3,
        SteadyShare = 0.1;

    /// <summary>That is judged over this part of the record on either side, if it holds this many samples.</summary>
    private const int SpansPerRecord = 10,
        FewestCompared = 32;

    public static InputCharacter Of(double[] samples, double size, IReadOnlyList<double[]> outputs)
    {
        double second = 0,
            fourth = 0;
        for (var n = 1; n < samples.Length; n++)
        {
            // Differences are blind to a sensor's drift, and see a released load as they see a hit.
            var step = (samples[n] - samples[n - 1]) / size;
            (second, fourth) = (second + step * step, fourth + step * step * step * step);
        }

        // second² / fourth counts the samples that carry the energy: a third of them for noise, a handful for a hit.
        if (!(second * second < Math.Min(ImpactShare * samples.Length, ImpactSamples) * fourth)
            || !StartsTheMotion(samples, outputs))
        {
            // Two lags, since a periodic input may repeat at one.
            var changes = Changes(samples.Length / 200 + 1).Concat(Changes(samples.Length / 317 + 1));
            return new(false, changes.Average(change => change * change) < DriftChange * size * size, 0, 0, 0);
        }

        var (rise, quiet) = (Rise * Math.Sqrt(fourth / second) * size, 0);
        while (quiet + 1 < samples.Length && Math.Abs(samples[quiet + 1] - samples[quiet]) < rise)
        {
            quiet++;
        }

        // A record with no time before its hit has its quiet samples just after it.
        var baseline = Statistics.Median(samples[..Math.Min(samples.Length, quiet >= 8 ? quiet : 255)]);
        var noise = Statistics.Median([.. Changes(1).Select(Math.Abs)]) / MedianDifference;
        return new(true, false, baseline, quiet, noise);

        IEnumerable<double> Changes(int lag) =>
            Enumerable
                .Range(0, Probes)
                .Select(probe => (int)((long)probe * (samples.Length - lag) / Probes))
                .Select(n => samples[n + lag] - samples[n]);
    }

    /// <summary>
    /// A steady input with one blow or wild sample in it looks like a hit, but the outputs move as much before it.
    /// </summary>
    private static bool StartsTheMotion(double[] samples, IReadOnlyList<double[]> outputs)
    {
        var steepest = Enumerable.Range(1, samples.Length - 1).MaxBy(n => Math.Abs(samples[n] - samples[n - 1]));
        var span = Math.Min(Math.Min(steepest, samples.Length - steepest), samples.Length / SpansPerRecord);

        // A hit on a structure that rings already need not add much, but then the input is quiet before it.
        return span < FewestCompared
            || Statistics.Variance(samples.AsSpan(steepest - span, span / 2))
                < SteadyShare * Statistics.Variance(samples)
            || outputs.Any(output =>
                Statistics.Variance(output.AsSpan(steepest, span))
                > LeastRise * Statistics.Variance(output.AsSpan(steepest - span, span)));
    }
}
