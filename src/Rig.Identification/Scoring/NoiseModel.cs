using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Scoring;

/// <summary>
/// The weights 2 / σ² by [record][output][line]. The noise is σ² = floor · Π (1 + a·L): a smooth
/// <see cref="NoiseFloor"/> times the <see cref="NoisePeaks"/> at the poles, with the lines that a multisine skips
/// measured apart.
/// </summary>
internal static class NoiseModel
{
    /// <summary>No record is trusted beyond 120 dB, or rounding errors would be taken for structure.</summary>
    private const double LeastShareOfSignal = 1e-12;

    /// <summary>The objective about a fitted model, weighted by the noise that it leaves.</summary>
    /// <param name="model">The model.</param>
    /// <param name="fit">The fit that it came from, on the same lines.</param>
    /// <param name="peakShare">The power to which the peaks are taken.</param>
    public static Objective Weighted(Model model, Fit fit, double peakShare = 1)
    {
        var data = model.Data;
        using var residual = Objective.BorrowResidual(data, model);
        var shareLeft = fit.Freedoms / (2.0 * data.LineCount);
        var kinds = data.Records.Select((_, r) => Kinds(model, r, fit.Objective.Weights[r])).ToList();
        return new(Instrumental.Around(model), data.Table((r, o) =>
        {
            var record = data.Records[r];
            var (weights, errors, known) = (Blank(record), residual[r][o], record.Precisions?[o]);
            var least = LeastShareOfSignal * record.Length;
            var bins = record.Lines.Bins;
            foreach (var (lines, peaks) in kinds[r])
            {
                using Scratch powers = new(lines.Length), levels = new(lines.Length);
                for (var k = 0; k < lines.Length; k++)
                {
                    powers.Array[k] = errors.Power(lines[k]) * (known is null ? 1 : known[lines[k]]);
                }

                var linesBelow = (double)bins[0] * lines.Length / (bins[^1] - bins[0] + 1);
                Measure(powers.Values, peaks, linesBelow, peakShare, levels.Values);
                for (var k = 0; k < lines.Length; k++)
                {
                    var scale = shareLeft * (known is null ? 1 : known[lines[k]]);
                    weights[lines[k]] = 2 * scale / (levels.Array[k] + least * scale);
                }
            }

            return weights;
        }));
    }

    /// <summary>
    /// The objective that takes a model's residual for white, as at the start, when it is the modes themselves.
    /// </summary>
    public static Objective White(Model model)
    {
        using var residual = Objective.BorrowResidual(model.Data, model);
        return new(Instrumental.Around(model), model.Data.Table((r, o) =>
        {
            var record = model.Data.Records[r];
            var (weights, count) = (Blank(record), record.Lines.Count);
            var power = residual[r][o].Energy(0, count) / count;
            weights.AsSpan(0, count).Fill(2 / (power + LeastShareOfSignal * record.Length));
            return weights;
        }));
    }

    /// <summary>
    /// The objective about a model on other data of the same test, with the same noise at each frequency.
    /// </summary>
    public static Objective Carried(Objective objective, Model model) =>
        new(Instrumental.Around(model), model.Data.Table((r, o) =>
        {
            var record = model.Data.Records[r];
            var (from, old) = objective.Data.Records.Index()
                .Where(one => one.Item.Measurement == record.Measurement).MaxBy(one => one.Item.Length);
            var weights = Blank(record);
            for (var k = 0; k < record.Lines.Count; k++)
            {
                weights[k] =
                    objective.Weights[from][o][old.Lines.Nearest(record.Lines[k])] * old.Length / record.Length;
            }

            return weights;
        }));

    private static double[] Blank(RecordSpectrum record) => new double[record.Lines.Count + SplitComplex.WidestVector];

    /// <summary>The sets of one record's lines that each have a noise of their own, and where it may peak.</summary>
    private static List<(int[] Lines, NoisePeaks? Peaks)> Kinds(Model model, int r, double[][] weights)
    {
        var record = model.Data.Records[r];

        // A hit or a few tones show a mode only by its ringing. The misfit of that is no noise, and must not be
        // weighted down.
        if (model.Data.IsImpact || model.Data.IsSparse)
        {
            return [([.. Enumerable.Range(0, record.Lines.Count)], null)];
        }

        int[][] kinds = [record.Inputs.Kinds.Excited, record.Inputs.Kinds.Skipped];
        return [.. kinds.Where(lines => lines.Length > 0)
            .Select(lines => (lines, new NoisePeaks(model, record.Lines, lines, Information)))];

        double Information(int line) =>
            record.Inputs.Power(line) * Math.Exp(weights.Average(output => Math.Log(output[line])));
    }

    /// <summary>
    /// Peaks first, or the floor would follow their skirts; and again, for the sharper top that distortion has.
    /// </summary>
    private static void Measure(
        Span<double> powers, NoisePeaks? peaks, double linesBelow, double peakShare, Span<double> levels)
    {
        using var scratch = new Scratch(powers.Length);
        var shape = scratch.Values;
        shape.Fill(1);
        var hasPeaks = peaks?.Extract(powers, shape) == true;
        NoiseFloor.Measure(powers, linesBelow, broad: peaks is null, levels);
        if (!hasPeaks)
        {
            return;
        }

        for (var k = 0; k < powers.Length; k++)
        {
            powers[k] /= levels[k];
        }

        if (peaks!.Extract(powers, shape))
        {
            for (var k = 0; k < powers.Length; k++)
            {
                powers[k] *= levels[k];
            }

            NoiseFloor.Measure(powers, linesBelow, broad: false, levels);
        }

        for (var k = 0; k < levels.Length && peakShare > 0; k++)
        {
            levels[k] *= peakShare == 1 ? shape[k] : Math.Pow(shape[k], peakShare);
        }
    }
}
