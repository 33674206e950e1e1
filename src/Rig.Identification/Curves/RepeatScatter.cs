using System.Numerics;
using Rig.Identification.Fitting;
using Rig.Identification.Numerics;
using Rig.Identification.Scoring;

namespace Rig.Identification.Curves;

/// <summary>
/// Hits, taps and moved sensors each see a slightly different structure. With gᵢ and hᵢ the gradient and the curvature
/// that group i gives a pole, it would move the pole by gᵢ / hᵢ. Where those moves are more than noise, the variance is
/// the cluster-robust Σ gᵢ² / (1 − hᵢ/h) / h², with h = Σ hᵢ.
/// </summary>
internal static class RepeatScatter
{
    /// <summary>The result with error bars that are no smaller than the scatter between groups of outputs.</summary>
    /// <param name="result">The result.</param>
    /// <param name="final">The fit that it was read from.</param>
    /// <param name="groupOf">The group of each output.</param>
    public static IdentificationResult Widen(IdentificationResult result, Assessment final, Func<int, int> groupOf)
    {
        var (fit, data) = (final.Fit, final.Data);
        var groups = Enumerable.Range(0, data.Outputs).GroupBy(groupOf).ToList();
        return groups.Count < 2 ? result : result with { Modes = [.. result.Modes.Select(Widened)] };

        Mode Widened(Mode mode)
        {
            var pole = final.Evidence.MinBy(one => (one.Pole.Lambda / data.Period - mode.Term.Pole).Magnitude)!;
            return mode with
            {
                FrequencyStdHz = Math.Max(mode.FrequencyStdHz, data.ToHz(Std(pole.Index, Complex.ImaginaryOne))),
                DampingStd = Math.Max(mode.DampingStd, Std(pole.Index, Complex.One) / pole.Pole.Frequency),
            };
        }

        double Std(int pole, Complex unit)
        {
            var row = fit.Layout.Linear.Count + fit.Layout.Shared.IndexOf(new Shared(pole, unit));
            var pulls = groups.ConvertAll(group => (
                Gradient: group.Sum(o => fit.Equations[o].Remainder(fit.ResidualRow, row)),
                Curvature: group.Sum(o => Math.Max(fit.Equations[o].Remainder(row, row), 0)) + 1e-300));
            var curvature = pulls.Sum(one => one.Curvature);
            var step = pulls.Sum(one => one.Gradient) / curvature;
            var squares = pulls.ConvertAll(one => Math.Pow(one.Gradient - step * one.Curvature, 2));
            var disagreement = squares.Select((square, i) => square / pulls[i].Curvature).Sum();
            return disagreement < Statistics.ChiSquareLimit(groups.Count - 1, Score.SigmasForATerm) ? 0 : Math.Sqrt(
                squares.Select((square, i) => square / Math.Max(1 - pulls[i].Curvature / curvature, 1e-9)).Sum())
                / curvature;
        }
    }
}
