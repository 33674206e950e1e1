using System.Numerics;
using Rig.Identification.Automatic;
using Rig.Identification.Checking;
using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Scoring;
using Rig.Identification.Search;

namespace Rig.Identification.Curves;

/// <summary>
/// A sensor's mass, the temperature or the strength of a hit moves a mode a little from one measurement to the next.
/// Shared poles can follow that only by crowding under its peak. Their rival is one pole that each curve places for
/// itself; if that fits as well, they are one mode, and <see cref="RepeatScatter"/> puts the drift in its error bars.
/// </summary>
internal static class DriftingPoles
{
    /// <summary>Poles share a peak from this likeness, and share their curves from this MAC of their sizes.</summary>
    private const double SamePeak = 0.4, SameCurves = 0.01;

    /// <summary>The rivals are compared within this many widths and lines of the peak.</summary>
    private const double Widths = 6, Lines = 8;

    private const int Iterations = 4;

    /// <summary>The fit with each such crowd as one pole, and a warning that says where.</summary>
    public static (ModalFit Fit, Diagnosis[] Warnings) Merge(ModalFit fit, Judge judge, Band band)
    {
        var (state, model) = (fit.Final, fit.Final.Model);
        var merged = new List<double>();
        var left = state.Evidence.Where(one => one.Pole is { IsResonance: true, IsBroad: false, IsPinned: false })
            .OrderByDescending(one => one.Near.Energy).Select(one => one.Pole).ToList();
        while (left is [var host, ..])
        {
            var crowd = left.FindAll(pole => ReferenceEquals(pole, host)
                || (Pole.Likeness(pole.Lambda, host.Lambda) > SamePeak
                    && Shapes.Mac(Sizes(pole), Sizes(host)) > SameCurves));
            left.RemoveAll(crowd.Contains);
            if (crowd.Count > 1 && IsOneMode(state, crowd))
            {
                model = model.Without(crowd.Skip(1).Contains);
                merged.Add(state.Data.ToHz(host.Frequency));
            }
        }

        if (merged.Count == 0)
        {
            return (fit, []);
        }

        var free = ModalEstimator.Freed(model);
        var single = new Assessment(OrderSearch.Renewed(JointDescent.Refine(state.Objective, free)));
        var unedited = new Judge(judge.Options with { StruckModesHz = null, AddedModesHz = null, ModeCount = null });
        var (sensor, isClear) = (fit.Choice.Sensor, fit.Choice.SensorIsClear);
        return (FreeFinish.Run(fit.Finding with { State = single }, unedited, band, sensor, isClear), [new(
            "drift",
            $"The mode at {Phrases.Hertz(merged)} differs a little between the measurements, so its error bars were "
                + "widened. A moved sensor's mass or hits of different strength can cause that, and so can a second "
                + "mode close by. Use a lighter sensor and even hits, or a second reference to separate close "
                + "modes.")]);
    }

    private static Complex[] Sizes(Pole pole) => Array.ConvertAll(pole.Gains, gain => (Complex)gain.Magnitude);

    private static bool IsOneMode(Assessment state, List<Pole> crowd)
    {
        var (record, host) = (state.Data.Longest, crowd[0]);
        var (r, reach) = (Array.IndexOf(state.Data.Records, record), Widths * host.Width + Lines * state.Data.Spacing);
        var (first, end) = record.Lines.Within(host.Lambda.Imaginary - reach, host.Lambda.Imaginary + reach);
        if (end - first < 2 * Lines)
        {
            return false;
        }

        int[] lines = [.. Enumerable.Range(first, end - first)];
        var (variable, place) =
            (record.Lines.Variable(state.Model.Hold), state.Model.SamplingOf(0, r).Place(host.Lambda));
        var x = Array.ConvertAll(lines, k => (variable[k] - place) / reach);
        var motion = Objective.Residual(state.Objective.Data, state.Model.Without(crowd.Contains))[r];
        var loss = state.Data.ForEachOutput(o =>
        {
            var weights = state.Objective.Weights[r][o];
            var carrier = Array.ConvertAll(lines, k => Math.Sqrt(weights[k]) * record.Inputs[0][k]);
            var target = Array.ConvertAll(lines, k => Math.Sqrt(weights[k]) * motion[o][k]);
            return LocalRational.From(x, [carrier], target, [0], Iterations).Misfit
                - lines.Sum(k => weights[k] * state.Residual[r][o].Power(k));
        }).Sum();

        // The rival has a place and a numerator for each curve, where the crowd has a residue for each pole.
        var spare = 2.0 * state.Data.Outputs * (LocalRational.Terms + 1 - crowd.Count);
        return loss + spare < Score.TermCharge(2 * state.Data.Outputs);
    }
}
