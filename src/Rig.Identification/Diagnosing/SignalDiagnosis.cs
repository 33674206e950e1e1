using Rig.Identification.Checking;
using Rig.Identification.Numerics;

namespace Rig.Identification.Diagnosing;

/// <summary>What the samples show before any fit.</summary>
internal static class SignalDiagnosis
{
    /// <summary>A signal that repeats is judged over one period, or over this many samples if that is more.</summary>
    private const int FewestJudged = 1024;

    /// <summary>Inputs that are more closely correlated than this cannot be told apart.</summary>
    private const double MostCorrelation = 0.98;

    /// <param name="measurements">The records.</param>
    /// <param name="hold">The inputs' hold.</param>
    /// <param name="periodSeconds">
    /// The inputs' period. Every peak then comes again, which is no sign of clipping.
    /// </param>
    /// <param name="accidents">What the fit has mended. A glitch often reads full scale, and is no clipping.</param>
    public static IEnumerable<Diagnosis> Of(
        IReadOnlyList<Measurement> measurements,
        Hold hold,
        double? periodSeconds = null,
        IReadOnlyList<Accident>? accidents = null)
    {
        var period = periodSeconds / measurements[0].SamplePeriodSeconds;
        var judged = period is { } length ? Math.Max((int)Math.Round(length), FewestJudged) : int.MaxValue;
        List<string> clipped =
        [
            .. (from record in measurements.Index()
                from channel in Measured(record.Item, hold).Index()
                let mended = accidents?.Count(one => one.Record == record.Index && one.Output == channel.Index) ?? 0
                where Clipping.Of(channel.Item.Samples, judged).Samples > mended
                select channel.Item.Name).Distinct(),
        ];
        if (clipped.Count > 0)
        {
            yield return new(
                "clipping",
                $"{Phrases.Capital(Phrases.List(clipped))} clipped, which biases gains and dampings and can make false "
                    + "modes. Lower the drive or the sensor's gain, and record again.");
        }

        var first = measurements[0];
        for (var i = 0; i < first.Inputs.Count; i++)
        {
            for (var j = 0; j < i; j++)
            {
                if (Math.Abs(Correlation(measurements, i, j)) > MostCorrelation)
                {
                    yield return new(
                        "alike-inputs",
                        $"{Phrases.Capital(Phrases.Input(first, j))} and {Phrases.Input(first, i)} are nearly the same "
                            + "signal, so their gains cannot be told apart. Drive them independently, or use "
                            + "only one.");
                }
            }
        }
    }

    /// <summary>The outputs, and then the inputs unless they are held: a command's flat tops are real.</summary>
    private static IEnumerable<(string Name, double[] Samples)> Measured(Measurement measurement, Hold hold) =>
        measurement.Outputs.Select((samples, o) => (Phrases.Output(measurement, o), samples)).Concat(
            hold == Hold.ZeroOrder ? []
            : measurement.Inputs.Select((samples, i) => (Phrases.Input(measurement, i), samples)));

    private static double Correlation(IReadOnlyList<Measurement> measurements, int i, int j)
    {
        double cross = 0,
            left = 0,
            right = 0;
        foreach (var measurement in measurements)
        {
            double[] a = measurement.Inputs[i],
                b = measurement.Inputs[j];
            double meanA = Statistics.Mean(a),
                meanB = Statistics.Mean(b);
            cross += Cholesky.Dot(a, b) - a.Length * meanA * meanB;
            left += a.Length * Statistics.MeanSquare(a, meanA);
            right += a.Length * Statistics.MeanSquare(b, meanB);
        }

        return cross / Math.Sqrt(left) / Math.Sqrt(right);
    }
}
