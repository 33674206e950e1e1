using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Responses;

/// <summary>
/// Noise on the force, leakage and distortion give a response errors in proportion to its size, so its variance is
/// σ² + ε²·|H|². With no coherence, both are measured from how rough the curve is where it is low and where it is high.
/// No model takes part, so a curve that the modes happen to fit cannot gain weight over the others.
/// </summary>
internal static class RoughnessWeights
{
    /// <summary>The low part and the high part are these shares of the lines.</summary>
    private const double LowShare = 0.5, HighShare = 0.1;

    /// <summary>
    /// A fourth difference leaves little of a smooth curve, and this many times the power of white noise.
    /// </summary>
    private const double DifferenceGain = 70;

    /// <summary>The inverse variances.</summary>
    public static double[] Of(Complex[] values)
    {
        // Taking in the neighbours keeps a line's weight from following its own noise.
        double[] sizes = [.. values.Select((_, k) =>
            values[Math.Max(k - 1, 0)..Math.Min(k + 2, values.Length)].Average(value => value.Power()))];
        var lines = Enumerable.Range(2, values.Length - 4).OrderBy(k => sizes[k]).ToArray();
        var low = Typical(lines[..(int)(LowShare * lines.Length)]);
        var high = Typical(lines[(int)((1 - HighShare) * lines.Length)..]);
        var share = Math.Max(high.Noise - low.Noise, 0) / (high.Size - low.Size + 1e-9 * high.Size);
        var floor = Math.Max(low.Noise - share * low.Size, low.Noise / 2) + 1e-20 * high.Size;
        return Array.ConvertAll(sizes, size => 1 / (floor + share * size));

        (double Size, double Noise) Typical(int[] some) => (
            Statistics.Median(Array.ConvertAll(some, k => sizes[k])),
            Statistics.Median(Array.ConvertAll(some, k =>
                (values[k - 2] + values[k + 2] - 4 * (values[k - 1] + values[k + 1]) + 6 * values[k]).Power()))
            / (DifferenceGain * Math.Log(2)));
    }
}
