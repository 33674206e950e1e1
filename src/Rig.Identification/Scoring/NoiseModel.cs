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
        var residual = Objective.Residual(data, model);
        var shareLeft = fit.Freedoms / (2.0 * data.LineCount);

        // A hit or a few tones show a mode only by its ringing. The misfit of that is no noise, and must not be
        // weighted down.
        var isRandom = !data.IsImpact && !data.IsSparse;
        var kinds = data.Records.Select((record, r) => (
                        isRandom
                            ? (int[][])[record.Inputs.Kinds.Excited, record.Inputs.Kinds.Skipped]
                            :
                            [
                                [.. Enumerable.Range(0, record.Lines.Count)],
                            ]
                    ).Where(lines => lines.Length > 0).Select(lines => (Lines: lines, Peaks: !isRandom ? null : new NoisePeaks(model, Array.ConvertAll(lines, k => record.Lines[k]), k => record.Inputs.Power(lines[k]) * Math.Exp(fit.Objective.Weights[r].Average(weights => Math.Log(weights[lines[k]])))))).ToList())
            .ToList();
        return new(
            Instrumental.Around(model),
            data.Table(
                (r, o) =>
                {
                    var record = data.Records[r];
                    var weights = Blank(record);
                    foreach (var (lines, peaks) in kinds[r])
                    {
                        var linesBelow =
                            (double)record.Lines.Bins[0]
                            * lines.Length
                            / (record.Lines.Bins[^1] - record.Lines.Bins[0] + 1);
                        var powers = Array.ConvertAll(lines, k => Known(k) * residual[r][o].Power(k));
                        var levels = Levels(powers, peaks, linesBelow, peakShare);
                        for (var k = 0; k < lines.Length; k++)
                        {
                            var level = levels[k] / Known(lines[k]);
                            weights[lines[k]] = 2 / (level / shareLeft + LeastShareOfSignal * record.Length);
                        }
                    }

                    return weights;

                    double Known(int line) => record.Precisions?[o][line] ?? 1;
                }));
    }

    /// <summary>
    /// The objective that takes a model's residual for white, as at the start, when it is the modes themselves.
    /// </summary>
    public static Objective White(Model model)
    {
        var residual = Objective.Residual(model.Data, model);
        return new(
            Instrumental.Around(model),
            model.Data.Table(
                (r, o) =>
                {
                    var record = model.Data.Records[r];
                    var (weights, power) = (
                        Blank(record),
                        Enumerable.Range(0, record.Lines.Count).Average(residual[r][o].Power));
                    weights.AsSpan(0, record.Lines.Count).Fill(2 / (power + LeastShareOfSignal * record.Length));
                    return weights;
                }));
    }

    /// <summary>
    /// The objective about a model on other data of the same test, with the same noise at each frequency.
    /// </summary>
    public static Objective Carried(Objective objective, Model model) =>
        new(
            Instrumental.Around(model),
            model.Data.Table(
                (r, o) =>
                {
                    var record = model.Data.Records[r];
                    var (from, old) = objective.Data.Records.Index()
                        .Where(one => one.Item.Measurement == record.Measurement)
                        .MaxBy(one => one.Item.Length);
                    var weights = Blank(record);
                    for (var k = 0; k < record.Lines.Count; k++)
                    {
                        weights[k] =
                            objective.Weights[from][o][old.Lines.Nearest(record.Lines[k])] * old.Length / record.Length;
                    }

                    return weights;
                }));

    private static double[] Blank(RecordSpectrum record) => new double[record.Lines.Count + SplitComplex.WidestVector];

    /// <summary>
    /// Peaks first, or the floor would follow their skirts; and again, for the sharper top that distortion has.
    /// </summary>
    private static double[] Levels(double[] powers, NoisePeaks? peaks, double linesBelow, double peakShare)
    {
        var shape = Array.ConvertAll(powers, _ => 1.0);
        if (peaks?.Extract(powers, shape) != true)
        {
            return NoiseFloor.Of(powers, linesBelow, broad: peaks is null);
        }

        var floor = NoiseFloor.Of(powers, linesBelow);
        double[] ratios = [.. powers.Zip(floor, (power, level) => power / level)];
        if (peaks.Extract(ratios, shape))
        {
            floor = NoiseFloor.Of([.. ratios.Zip(floor, (ratio, level) => ratio * level)], linesBelow);
        }

        return [.. floor.Zip(shape, (level, factor) => level * Math.Pow(factor, peakShare))];
    }
}
