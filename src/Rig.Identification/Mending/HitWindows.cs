using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Mending;

/// <summary>
/// The force window. A hammer touches the structure only during its pulses, so whatever else its channel holds is
/// noise, drift or the hammer's own ringing, and is set to zero.
/// </summary>
internal static class HitWindows
{
    /// <summary>
    /// A pulse changes by this share of the steepest step, and by this many standard deviations of the noise.
    /// </summary>
    private const double LeastShare = 0.02,
        LeastSigmas = 8;

    /// <summary>
    /// A window reaches this many samples and one pulse length further, for an anti-alias filter's ringing.
    /// </summary>
    private const int Margin = 8;

    /// <summary>The level on either side of a window is the median of this many samples.</summary>
    private const int LevelSamples = 32;

    /// <summary>
    /// If the levels differ by this share of the pulse, the force is a step and is not zero afterwards.
    /// </summary>
    private const double StepShare = 0.2;

    /// <summary>The experiment with its hits windowed, or itself if it has none.</summary>
    public static Experiment Apply(Experiment experiment)
    {
        var windowed = experiment.Measurements.Select(
                (measurement, m) =>
                    measurement.Inputs.Select(
                            (samples, i) =>
                                experiment.Characters[m][i].IsImpact
                                    ? Window(samples, experiment.Characters[m][i].Noise)
                                    : null)
                        .ToArray())
            .ToArray();
        return windowed.All(inputs => inputs.All(one => one is null))
            ? experiment
            : experiment with
            {
                Measurements =
                [
                    .. experiment.Measurements.Select(
                        (measurement, m) =>
                            measurement.With(
                                [.. measurement.Inputs.Select((samples, i) => windowed[m][i] ?? samples)],
                                measurement.Outputs)),
                ],
                Characters =
                [
                    .. experiment.Characters.Select(
                        (inputs, m) =>
                            inputs
                                .Select((input, i) => windowed[m][i] is null ? input : input with { Baseline = 0 })
                                .ToArray()),
                ],
                Forces = [.. windowed.Select(inputs => inputs is [var only] ? only : null)],
            };
    }

    /// <summary>The runs of samples that a windowed force has kept.</summary>
    public static List<Range> Of(double[] force)
    {
        var windows = new List<Range>();
        for (var first = Array.FindIndex(force, value => value != 0); first >= 0;)
        {
            var end = Array.IndexOf(force, 0, first) is >= 0 and var zero ? zero : force.Length;
            windows.Add(first..end);
            first = Array.FindIndex(force, end, value => value != 0);
        }

        return windows;
    }

    private static double[]? Window(double[] samples, double noise)
    {
        var force = new double[samples.Length];
        foreach (var (first, end) in Pulses(samples, noise))
        {
            double[] before = samples[Math.Max(first - LevelSamples, 0)..first],
                after = samples[end..Math.Min(end + LevelSamples, samples.Length)];
            if (before.Length + after.Length == 0)
            {
                return null;
            }

            var level = Statistics.Median(before.Length >= Margin || after.Length == 0 ? before : after);
            if (after.Length > 0
                && Math.Abs(Statistics.Median(after) - level)
                    > StepShare * samples[first..end].Max(value => Math.Abs(value - level)))
            {
                return null;
            }

            for (var n = first; n < end; n++)
            {
                force[n] = samples[n] - level;
            }
        }

        return force.Any(value => value != 0) ? force : null;
    }

    private static List<(int First, int End)> Pulses(double[] samples, double noise)
    {
        double[] steps = [.. samples.Skip(1).Zip(samples, (next, value) => Math.Abs(next - value))];
        var limit = Math.Max(LeastShare * steps.Max(), LeastSigmas * Math.Sqrt(2) * noise);
        var pulses = new List<(int First, int End)>();
        for (var first = Array.FindIndex(steps, step => step > limit); first >= 0;)
        {
            // A slow pulse has a flat top, which is no longer than its rise.
            var last = first;
            for (var n = first; n < steps.Length && n <= last + Margin + (last - first); n++)
            {
                last = steps[n] > limit ? n : last;
            }

            var reach = Margin + last - first;
            int from = Math.Max(first - reach, 0),
                to = Math.Min(last + 2 + reach, samples.Length);
            if (pulses.Count > 0 && from <= pulses[^1].End)
            {
                pulses[^1] = (pulses[^1].First, to);
            }
            else
            {
                pulses.Add((from, to));
            }

            first = Array.FindIndex(steps, last + 1, step => step > limit);
        }

        return pulses;
    }
}
