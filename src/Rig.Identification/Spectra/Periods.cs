using Rig.Identification.Numerics;

namespace Rig.Identification.Spectra;

/// <summary>The whole periods of a measurement whose excitation repeats.</summary>
/// <param name="Start">The first period's first sample.</param>
/// <param name="Length">The samples in one period.</param>
/// <param name="Count">How many periods there are; at least two.</param>
internal sealed record Periods(int Start, int Length, int Count)
{
    private const int Shortest = 16;

    /// <summary>
    /// The mean square by which a signal of unit variance may differ from one period to the next. A measured force has
    /// noise; a signal that does not repeat gives 2.
    /// </summary>
    private const double MostMismatch = 0.2;

    /// <summary>How many samples are compared at each lag.</summary>
    private const int Probes = 128;

    /// <summary>The golden ratio spreads the probes evenly without ever falling in step with a period.</summary>
    private const double Golden = 0.6180339887498949;

    /// <summary>A stretch repeats if its mismatch is within this factor of the record's middle.</summary>
    private const double Tolerance = 4;

    /// <summary>A mismatch under this is rounding, or the last of a ramp.</summary>
    private const double Negligible = 1e-5;

    /// <summary>
    /// The periods clear of any ramps and of the start's transient, or null unless they fill half the record.
    /// </summary>
    public static Periods? Of(Measurement measurement)
    {
        var drives = measurement.References.Count > 0 ? measurement.References : measurement.Inputs;
        var signals = drives.Select(WithWeight).Where(signal => double.IsFinite(signal.Weight)).ToArray();
        if (signals.Length == 0 || Lag(signals) is not { } period)
        {
            return null;
        }

        // Grow from the middle, a chunk at a time, for as long as the signal repeats at all. Then give back the chunks
        // at either end that repeat less well than the middle does, which are the last of a ramp.
        int span = measurement.Length - period,
            chunk = Math.Min(64, period);
        int first = span / 2,
            end = span / 2;
        while (first > 0 && Mismatch(signals, period, Math.Max(first - chunk, 0), first) <= 2 * MostMismatch)
        {
            first = Math.Max(first - chunk, 0);
        }

        while (end < span && Mismatch(signals, period, end, Math.Min(end + chunk, span)) <= 2 * MostMismatch)
        {
            end = Math.Min(end + chunk, span);
        }

        var limit = Tolerance * Mismatch(signals, period, span / 4, span - span / 4) + Negligible;
        while (end - first > chunk && Mismatch(signals, period, first, first + chunk) > limit)
        {
            first += chunk / 4;
        }

        while (end - first > chunk && Mismatch(signals, period, end - chunk, end) > limit)
        {
            end -= chunk / 4;
        }

        var count = (end - first) / period + 1;
        return count >= 2 && 2 * count * period >= measurement.Length
            ? new Periods(end + period - count * period, period, count).Settled(measurement.Outputs)
            : null;
    }

    /// <summary>The mean over the periods.</summary>
    public double[] Mean(double[] samples)
    {
        var mean = new double[Length];
        for (var first = Start; first < Start + Count * Length; first += Length)
        {
            for (var n = 0; n < Length; n++)
            {
                mean[n] += samples[first + n] / Count;
            }
        }

        return mean;
    }

    private static (double[] Samples, double Weight) WithWeight(double[] samples) =>
        (samples, 1 / Statistics.Variance(samples));

    /// <summary>The shortest lag at which the signals repeat about as well as at any.</summary>
    private static int? Lag((double[] Samples, double Weight)[] signals)
    {
        var repeats = new List<(int Lag, double Mismatch)>();
        var (hasChanged, longest) = (false, signals[0].Samples.Length / 2);
        using var rough = new Scratch(longest + 1);
        Screen(signals, rough.Values);
        for (var lag = 1; lag <= longest; lag++)
        {
            // A slow signal is like itself at any short lag.
            var mismatch = rough.Array[lag] > MostMismatch ? rough.Array[lag] : Probe(signals, lag);
            hasChanged |= mismatch > MostMismatch;

            // A narrow band is nearly like itself a few cycles on, but not many.
            if (hasChanged
                && mismatch <= MostMismatch
                && lag >= Shortest
                && Probe(signals, longest / lag * lag) <= MostMismatch)
            {
                repeats.Add((lag, mismatch));
            }
        }

        var least = repeats.Select(repeat => repeat.Mismatch).DefaultIfEmpty().Min();
        return repeats.Count == 0 ? null : repeats.First(repeat => repeat.Mismatch <= 2 * least + Negligible).Lag;
    }

    /// <summary>
    /// A few of the probes, for every lag at once, from where the middle halves of all the lags overlap. They are
    /// counted as if the other probes matched, which still rules out nearly every lag of a signal that does not repeat.
    /// </summary>
    private static void Screen((double[] Samples, double Weight)[] signals, Span<double> mismatches)
    {
        mismatches.Clear();
        for (var probe = 0; probe < Probes / 4; probe++)
        {
            foreach (var (samples, weight) in signals)
            {
                var n = (int)(samples.Length * (0.25 + probe * Golden % 1 / 8));
                var share = weight / (Probes * signals.Length);
                Vectors.AddSquaredDistances(mismatches, share, samples.AsSpan(n), samples[n]);
            }
        }
    }

    /// <summary>The mismatch at a lag over the middle half of the record. It stops once that is too large.</summary>
    private static double Probe((double[] Samples, double Weight)[] signals, int lag)
    {
        double span = signals[0].Samples.Length - lag,
            sum = 0,
            place = 0;
        for (var probe = 0; probe < Probes && sum <= MostMismatch * Probes * signals.Length; probe++)
        {
            place += place + Golden < 1 ? Golden : Golden - 1;
            var n = (int)(span * (0.25 + place / 2));
            foreach (var (samples, weight) in signals)
            {
                var change = samples[n + lag] - samples[n];
                sum += weight * change * change;
            }
        }

        return sum / (Probes * signals.Length);
    }

    private static double Mismatch((double[] Samples, double Weight)[] signals, int lag, int first, int end)
    {
        var sum = 0.0;
        foreach (var (samples, weight) in signals)
        {
            for (var n = first; n < end; n++)
            {
                sum += weight * (samples[n + lag] - samples[n]) * (samples[n + lag] - samples[n]);
            }
        }

        return sum / (signals.Length * (end - first));
    }

    /// <summary>
    /// Leaves out the first periods, up to half of them, where their transient would add to the mean's variance.
    /// </summary>
    private Periods Settled(IReadOnlyList<double[]> outputs)
    {
        var variances = new double[Math.Min(Count / 2, Count - 2) + 1];
        foreach (var (samples, weight) in outputs.Select(WithWeight).Where(output => double.IsFinite(output.Weight)))
        {
            // Welford's running scatter, from the last period back.
            var (mean, scatter) = (new double[Length], 0.0);
            for (var count = 1; count <= Count; count++)
            {
                var period = samples.AsSpan(Start + (Count - count) * Length, Length);
                var offset = Statistics.Mean(period);
                for (var n = 0; n < Length; n++)
                {
                    var deviation = period[n] - offset - mean[n];
                    mean[n] += deviation / count;
                    scatter += deviation * deviation * (count - 1) / count;
                }

                if (Count - count < variances.Length)
                {
                    variances[Count - count] += weight * scatter / (count * (count - 1.0));
                }
            }
        }

        var skipped = Math.Max(Array.IndexOf(variances, variances.Min()), 0);
        return new(Start + skipped * Length, Length, Count - skipped);
    }
}
