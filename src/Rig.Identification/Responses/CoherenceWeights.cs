using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Responses;

/// <summary>
/// A response from n averages has the variance |H|²·(1 − γ²) / (n·γ²) (Bendat and Piersol, Random Data). The count is
/// seldom saved, so this gives only the shape of the noise, and its level is measured from the residual.
/// </summary>
internal static class CoherenceWeights
{
    /// <summary>A few averages cannot show a coherence beyond these limits.</summary>
    private const double Lowest = 0.01, Highest = 0.9999;

    /// <summary>A line's own variance shares its noise, so it is taken from this many lines on either side.</summary>
    private const int Reach = 3;

    /// <summary>A line keeps its own variance if that is this many times its neighbours', as at hum.</summary>
    private const double StrayFactor = 10;

    /// <summary>
    /// The inverse variances; null if the coherence is 1 nearly everywhere, as it is from one average, or is one value
    /// throughout, which was filled in and not measured.
    /// </summary>
    public static double[]? Of(Complex[] values, double[] coherence)
    {
        if (coherence.Count(one => one < Highest) < coherence.Length / 10 || coherence.Min() == coherence.Max())
        {
            return null;
        }

        double[] variances = [.. values.Zip(coherence, (value, one) =>
            value.Power() * (1 / Math.Clamp(one, Lowest, Highest) - 1))];
        return [.. variances.Select((own, k) =>
        {
            var usual = Statistics.Median(variances[Math.Max(k - Reach, 0)..Math.Min(k + Reach + 1, values.Length)]);
            return 1 / (own > StrayFactor * usual ? own : usual);
        })];
    }
}
