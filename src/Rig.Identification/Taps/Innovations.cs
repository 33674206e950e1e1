using Rig.Identification.Numerics;

namespace Rig.Identification.Taps;

/// <summary>
/// What the samples before cannot predict of each sample, by Burg's autoregression. Ringing is predictable however loud
/// it is, so a blow stands out here even when it hardly changes the amplitude.
/// </summary>
internal sealed class Innovations
{
    /// <summary>
    /// The predictor follows half this many modes, and takes this many samples to settle after a blow.
    /// </summary>
    public const int Order = 32;

    /// <summary>A blow is this many standard deviations, and this share of the largest one's power.</summary>
    private const double LeastSigmas = 10, LeastShare = 1e-3;

    /// <summary>No channel's noise is taken as under this share of its signal.</summary>
    private const double LeastNoise = 1e-5;

    /// <summary>The median is taken from about this many samples.</summary>
    private const int Probes = 4096;

    public Innovations(Measurement measurement)
    {
        var powers = new double[measurement.Length];
        Noises = new double[measurement.Outputs.Count];
        foreach (var (o, samples) in measurement.Outputs.Index())
        {
            var errors = Errors(samples);
            var stride = errors.Length / Probes + 1;
            Noises[o] = Statistics.Median([.. errors.Skip(Order).Where((_, n) => n % stride == 0).Select(Math.Abs)])
                / Statistics.MedianOfNormal
                + LeastNoise * Math.Sqrt(Statistics.MeanSquare(samples, Statistics.Mean(samples))) + 1e-100;
            for (var n = Order; n < errors.Length; n++)
            {
                powers[n] += errors[n] * errors[n] / (Noises[o] * Noises[o] * Noises.Length);
            }
        }

        var limit = Math.Max(LeastSigmas * LeastSigmas, LeastShare * powers.Max());
        for (var n = 0; n < powers.Length; n++)
        {
            if (powers[n] > limit)
            {
                if (Blows.Count > 0 && n - Blows[^1].End < 2 * Order)
                {
                    Blows[^1] = (Blows[^1].First, n + 1);
                }
                else
                {
                    Blows.Add((n, n + 1));
                }
            }
        }
    }

    /// <summary>The usual size of each channel's innovations.</summary>
    public double[] Noises { get; }

    /// <summary>The runs of samples that are far beyond that.</summary>
    public List<(int First, int End)> Blows { get; } = [];

    /// <summary>Each stage takes the reflection k = 2 Σ f·b / Σ (f² + b²) of the forward and backward errors.</summary>
    private static double[] Errors(double[] samples)
    {
        var mean = Statistics.Mean(samples);
        double[] forward = Array.ConvertAll(samples, sample => sample - mean), backward = [.. forward];
        for (var stage = 1; stage <= Order; stage++)
        {
            Span<double> ahead = forward.AsSpan(stage), behind = backward.AsSpan(0, samples.Length - stage);
            var reflection = 2 * Cholesky.Dot(ahead, behind)
                / (Cholesky.Dot(ahead, ahead) + Cholesky.Dot(behind, behind) + 1e-300);
            for (var n = 0; n < ahead.Length; n++)
            {
                (ahead[n], behind[n]) = (ahead[n] - reflection * behind[n], behind[n] - reflection * ahead[n]);
            }
        }

        return forward;
    }
}
