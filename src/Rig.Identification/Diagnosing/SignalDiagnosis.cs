using Rig.Identification.Checking;
using Rig.Identification.Numerics;

namespace Rig.Identification.Diagnosing;

/// <summary>What the samples show before any fit.</summary>
internal static class SignalDiagnosis
{
    public static IEnumerable<Diagnosis> Of(IReadOnlyList<Measurement> measurements, Hold hold)
    {
        // A held input is what was commanded, so its flat tops are really there.
        var clipped = measurements
            .SelectMany(measurement =>
                measurement.Outputs.Select((samples, o) => (Name: Phrases.Output(measurement, o), Samples: samples))
                    .Concat(
                        measurement
                            .Inputs.Select((samples, i) => (Name: Phrases.Input(measurement, i), Samples: samples))
                            .Where(_ => hold != Hold.ZeroOrder)))
            .Where(channel => IsClipped(channel.Samples))
            .Select(channel => channel.Name)
            .Distinct()
            .ToList();
        if (clipped.Count > 0)
        {
            yield return new(
                "clipping",
                $"{Phrases.Capital(Phrases.List(clipped))} clipped, which biases gains and dampings and can make false "
                    + "modes. "
                    + "Lower the drive or the sensor's gain, and record again.");
        }

        var first = measurements[0];
        for (var i = 0; i < first.Inputs.Count; i++)
        {
            for (var j = 0; j < i; j++)
            {
                if (Math.Abs(Correlation(measurements, i, j)) > 0.98)
                {
                    yield return new(
                        "alike-inputs",
                        $"{Phrases.Capital(Phrases.Input(first, j))} and {Phrases.Input(first, i)} are nearly the same "
                            + "signal, "
                            + "so their gains cannot be told apart. Drive them independently, or use only one.");
                }
            }
        }
    }

    private static bool IsClipped(double[] samples)
    {
        double low = samples.Min(),
            high = samples.Max();
        return PilesUp(samples, low, high - low) || PilesUp(samples, high, high - low);
    }

    /// <summary>
    /// A converter that clips leaves more samples at the very limit than in the whole stretch inside it. An amplifier
    /// that clips has noise added afterwards, and leaves a pile steeper than a sine's.
    /// </summary>
    private static bool PilesUp(double[] samples, double limit, double range)
    {
        int exact = 0,
            close = 0,
            inside = 0;
        foreach (var sample in samples)
        {
            var depth = Math.Abs(sample - limit);
            if (depth < 0.06 * range)
            {
                _ =
                    depth == 0 ? exact++
                    : depth < 0.02 * range ? close++
                    : inside++;
            }
        }

        // A limit that holds nearly half of the samples is a rest level, or one side of a binary signal.
        return exact + close < 0.4 * samples.Length
            && ((exact >= 4 && exact > close + inside) || close > 3 * inside + 20);
    }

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
