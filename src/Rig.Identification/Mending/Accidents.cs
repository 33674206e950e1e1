using System.Numerics;
using Rig.Identification.Numerics;
using Rig.Identification.Scoring;
using Rig.Identification.Spectra;

namespace Rig.Identification.Mending;

/// <summary>
/// Finds the moments at which the weighted residual jumps out of its surroundings, and lets two explanations compete by
/// the χ² that each gains. A wild sample is an error in one sample of one output, and is taken off it. A knock starts
/// every mode ringing, so the record is cut there and goes on with a new transient.
/// </summary>
internal static class Accidents
{
    /// <summary>
    /// Gaussian noise passes this once in 10¹² samples, which leaves room for noise with longer tails.
    /// </summary>
    private const double LeastSigmas = 7;

    /// <summary>
    /// Distortion comes in bursts at the largest motions. An accident is this many times what this share of them stay
    /// under.
    /// </summary>
    private const double BurstFactor = 4,
        BurstQuantile = 0.8;

    /// <summary>The surroundings' level is measured in blocks of this many independent samples.</summary>
    private const int BlockSamples = 128;

    /// <summary>How many independent samples a knock, a hit or a record's end disturbs on either side.</summary>
    private const int Blur = 12;

    /// <summary>More than this many are no accidents but the nature of the noise, which the score allows for.</summary>
    private const int MostWild = 200,
        MostKnocks = 8;

    /// <summary>
    /// The experiment without the accidents that a fit shows, and those accidents; null if there are none.
    /// </summary>
    public static (Experiment Mended, List<Accident> Found)? Of(Assessment state)
    {
        var (data, source) = (state.Data, state.Data.Source);
        if (data.IsAveraged || !state.Model.Resonances.Any())
        {
            return null;
        }

        var blur = (int)(Blur * Math.PI / (data.High - data.Low + data.Spacing));
        var spikes = data.Table((r, o) => Spikes(state, r, o, blur))
            .SelectMany(record => record.SelectMany(found => found))
            .OrderByDescending(spike => spike.Gain)
            .ToList();
        List<Spike> wild = [],
            knocks = [];
        foreach (var spike in spikes)
        {
            // A knock's ringing and the filter's skirts leave lesser spikes around it.
            if (!knocks.Any(knock =>
                    knock.Record == spike.Record && Math.Abs(knock.Sample - spike.Sample) < BlockSamples * blur / Blur))
            {
                (RingingGain(state, spike) > spike.Gain ? knocks : wild).Add(spike);
            }
        }

        var cuts =
            knocks.Count + source.Gaps.Count > MostKnocks
                ? []
                : knocks.ConvertAll(knock =>
                    (data.Records[knock.Record].Measurement, Sample: data.Records[knock.Record].Start + knock.Sample));
        var measurements = source.Measurements.ToArray();
        var found = cuts.ConvertAll(cut => new Accident(
            AccidentKind.Knock,
            cut.Measurement,
            null,
            cut.Sample * data.Period));
        foreach (var channel in wild.GroupBy(spike => (data.Records[spike.Record].Measurement, spike.Output)))
        {
            var (m, o) = channel.Key;
            double[][] outputs = [.. measurements[m].Outputs];
            outputs[o] = [.. outputs[o]];
            foreach (var spike in channel)
            {
                var sample = data.Records[spike.Record].Start + source.Shifts[o] + spike.Sample;
                outputs[o][sample] -= spike.Size * source.Scales.Outputs[o];
                found.Add(new(AccidentKind.WildSample, m, o, sample * data.Period));
            }

            measurements[m] = measurements[m].With(measurements[m].Inputs, outputs);
        }

        return found.Count == 0
            ? null
            : (
                source with
                {
                    Measurements = measurements,
                    Gaps =
                    [
                        .. source
                            .Gaps.Concat(cuts.Select(cut => (cut.Measurement, cut.Sample - blur, cut.Sample + blur)))
                            .Order(),
                    ],
                },
                found);
    }

    /// <summary>
    /// The matched filter for an error in one sample, with each spike that is found taken out before the next.
    /// </summary>
    private static List<Spike> Spikes(Assessment state, int r, int output, int blur)
    {
        var (record, weights) = (state.Data.Records[r], state.Objective.Weights[r][output]);
        var (block, total) = (BlockSamples * blur / Blur, weights.Sum());
        if (record.Length < 4 * block)
        {
            return [];
        }

        using var filtered = new Scratch(record.Length);
        Fft.Synthesise(record.Lines.Bins, k => weights[k] / total * Unturned(state, r, output, k), filtered.Values);

        // No level is under the noise model's, so most records need none measured.
        var leastSize = LeastSigmas / Math.Sqrt(total);
        if (!filtered.Values[blur..^blur].ContainsAnyExceptInRange(-leastSize, leastSize))
        {
            return [];
        }

        var sizes = filtered.Values.ToArray();
        var levels = sizes
            .Chunk(block)
            .Select(part => Statistics.Median(Array.ConvertAll(part, Math.Abs)) / Statistics.MedianOfNormal)
            .ToArray();
        levels =
        [
            .. levels.Select(
                (_, b) =>
                    Math.Max(1 / Math.Sqrt(total), levels[Math.Max(b - 1, 0)..Math.Min(b + 2, levels.Length)].Max())),
        ];
        var least = LeastSigmas;
        if (state.IsNonlinear)
        {
            var bursts = sizes.Chunk(block).Select((part, b) => part.Max(Math.Abs) / levels[b]).Order().ToList();
            least = Math.Max(least, BurstFactor * bursts[(int)(BurstQuantile * bursts.Count)]);
        }

        var (spikes, kernel) = (new List<Spike>(), (double[]?)null);
        while (true)
        {
            var (sample, sigmas) = (0, 0.0);
            for (var n = blur; n < sizes.Length - blur; n++)
            {
                if (Math.Abs(sizes[n]) > Math.Max(sigmas, least) * levels[n / block]
                    && !IsNearAHit(state.Data, record, n, block))
                {
                    (sample, sigmas) = (n, Math.Abs(sizes[n]) / levels[n / block]);
                }
            }

            if (sigmas == 0 || spikes.Count > Math.Min(MostWild, record.Length / block))
            {
                return sigmas == 0 ? spikes : [];
            }

            var size = sizes[sample];
            spikes.Add(new(r, output, sample, size, size * size * total));
            kernel ??= record.Lines.Synthesise(k => weights[k] / total);
            for (var n = 0; n < sizes.Length; n++)
            {
                sizes[n] -= size * kernel[Math.Abs(n - sample)];
            }
        }
    }

    /// <summary>A hit's first moments hold every error of the force and of the model, and are no accident.</summary>
    private static bool IsNearAHit(SpectralData data, RecordSpectrum record, int sample, int reach) =>
        data.IsImpact
        && record.Drives.Any(drive =>
        {
            var near = drive.Samples.AsSpan(Math.Max(sample - reach, 0)..Math.Min(sample + reach, record.Length));
            return Statistics.Variance(near) * drive.Scale * drive.Scale > 1;
        });

    /// <summary>The χ² that free motion of every resonance from this moment on gains in the spike's output.</summary>
    private static double RingingGain(Assessment state, Spike spike)
    {
        var (lines, weights) = (
            state.Data.Records[spike.Record].Lines,
            state.Objective.Weights[spike.Record][spike.Output]);
        var stride = lines.Count / 4096 | 1;
        int[] some = [.. Enumerable.Range(0, lines.Count).Where(k => k % stride == 0)];
        var target = Array.ConvertAll(some, k =>
            Math.Sqrt(weights[k])
            * Unturned(state, spike.Record, spike.Output, k)
            * Complex.FromPolarCoordinates(1, lines[k] * spike.Sample));
        List<Complex[]> columns =
        [
            Array.ConvertAll(some, k => (Complex)Math.Sqrt(weights[k])),
            .. state.Model.Resonances.Select(pole =>
                Array.ConvertAll(some, k => Math.Sqrt(weights[k]) / (new Complex(0, lines[k]) - pole.Lambda))),
        ];
        var regression = ComplexRegression.Of(columns, target);

        // The ringing must add a quarter of what the spike gains alone, and pay its charge.
        const double LeastShare = 0.25;
        var added =
            regression.Misfit(1)
            - regression.Misfit(columns.Count)
            - state.Scatter * Score.TermCharge(2 * columns.Count);
        return stride * added / LeastShare;
    }

    private static Complex Unturned(Assessment state, int r, int output, int line)
    {
        var (turn, value) = (state.Model.SamplingOf(output, r).Turn, state.Residual[r][output][line]);
        return turn == 0 ? value : value * Complex.FromPolarCoordinates(1, -turn * state.Data.Records[r].Lines[line]);
    }

    /// <summary>
    /// An error in one sample of a record, in the output's standard deviations, and the χ² that it gains.
    /// </summary>
    private sealed record Spike(int Record, int Output, int Sample, double Size, double Gain);
}
