using System.Numerics;
using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Scoring;

namespace Rig.Identification.Search;

/// <summary>Drops the poles that the score is better without.</summary>
internal static class Pruning
{
    /// <summary>
    /// Poles that are more alike than the first lean on each other, and than the second share one peak.
    /// </summary>
    private const double LeaningLikeness = 0.1,
        TwinLikeness = 0.5;

    /// <summary>Free motion that is damped more than this dies too soon to spoil the lines around it.</summary>
    private const double MostToneDamping = 0.05;

    /// <summary>
    /// Twins are refitted apart unless the weaker stands this many charges high; and only so many of them.
    /// </summary>
    private const int SafeCharges = 30,
        MostTwins = 4;

    /// <summary>A pole that fits hum in both the input and the output may be this many lines wide.</summary>
    private const double ToneLines = 8;

    /// <summary>A pole is idle if the fit loses under this share of its charge without it.</summary>
    private const double IdleShare = 0.5;

    public static Assessment Run(Assessment state, Judge judge)
    {
        while (Weakest(state) is { Count: > 0 } weak)
        {
            var model = state.Model;
            foreach (var one in weak)
            {
                judge.Log($"without the {Judge.Name(one.Pole, model)}", -one.Margin, accepted: true);
                model = RingsUndriven(one, state)
                    ? model.Replacing(one.Pole, one.Pole.AsTone())
                    : model.Without(pole => ReferenceEquals(pole, one.Pole));
            }

            state = new(JointDescent.Refine(state.Objective, model));
        }

        return state;
    }

    /// <summary>
    /// The model without the poles that do next to nothing, even all together; null if there are none. It needs no
    /// residual, and spares the fit the many steps in which such poles wander.
    /// </summary>
    public static Model? WithoutIdle(Fit fit, Judge judge)
    {
        var (model, wald) = (fit.Settled(), new WaldTest(fit));
        var weakestFirst =
            from p in fit.Layout.Poles
            where model.Poles[p] is { Moves: true, IsPinned: false }
            let columns = fit.Layout.Columns(c => c.Pole == p)
            let allowance = IdleShare * Score.PoleCharge(model.Poles[p], columns.Length * model.Data.Outputs)
            let loss = wald.Cost(columns, p)
            where loss < allowance
            orderby loss / allowance
            select (Pole: model.Poles[p], Columns: columns, Allowance: allowance);
        var (idle, dropped, lost) = (new List<Pole>(), Array.Empty<int>(), 0.0);
        foreach (var (pole, columns, allowance) in weakestFirst)
        {
            var together = wald.Cost([.. dropped, .. columns]);
            if (together - lost < allowance)
            {
                var gain = allowance / IdleShare - (together - lost);
                judge.Log($"without the {Judge.Name(pole, model)}", gain, accepted: true);
                (dropped, lost) = ([.. dropped, .. columns], together);
                idle.Add(pole);
            }
        }

        return idle.Count == 0 ? null : model.Without(pole => idle.Exists(one => ReferenceEquals(one, pole)));
    }

    /// <summary>
    /// Wald's test is linear, and overrates each of two poles that share one peak. These are the fits without the
    /// weaker.
    /// </summary>
    public static IEnumerable<Proposal> Twins(Assessment state) =>
        state.Evidence.Where(one =>
                !one.Pole.IsPinned
                && one.Strength < SafeCharges * one.Charge
                && state.Evidence.Any(other =>
                    other.Index != one.Index && other.Pole.Overlaps(one.Pole, 1, state.Data.Spacing)))
            .OrderBy(one => one.Strength)
            .Take(MostTwins)
            .Select(one => new Proposal(
                $"refitted without the {Judge.Name(one.Pole, state.Model)}",
                state.Model.Without(pole => ReferenceEquals(pole, one.Pole))));

    /// <summary>
    /// A tone can pass for a narrow mode: after a hit, in a mean period, or when it is in the input's channel too.
    /// </summary>
    public static IEnumerable<Proposal> Tones(Assessment state) =>
        state.Evidence.Where(_ => !state.Data.Source.IsImpulseResponse)
            .Where(one =>
                one.Pole.IsResonance
                && !one.Pole.IsPinned
                && (
                    Score.IsMains(state.Data.ToHz(one.Pole.Frequency))
                        ? one.Pole.Width < ToneLines * state.Data.Spacing
                        : one.Pole.Width < state.Data.Spacing && one.Strength < SafeCharges * one.Charge))
            .Select(one => new Proposal(
                $"the {Judge.Name(one.Pole, state.Model)}, as a tone",
                state.Model.Replacing(one.Pole, one.Pole.AsTone())));

    /// <summary>
    /// The poles that do not pay. Of those that lean on each other only the first: without it the others may.
    /// </summary>
    private static List<Evidence> Weakest(Assessment state)
    {
        var apart = new List<Evidence>();
        foreach (
            var one in state.Evidence.Where(one => !Pays(one) && !one.Pole.IsPinned)
                .OrderBy(one => one.Strength / one.Charge))
        {
            if (apart.All(other => Pole.Likeness(Blurred(one.Pole), Blurred(other.Pole)) < LeaningLikeness))
            {
                apart.Add(one);
            }
        }

        return apart;

        // A pole that explains more than all that is left around it stays: a neighbour may still be missing.
        bool Pays(Evidence one) =>
            IsClear(one) || (one.Scatter > 1 && one.Loss - one.Distortion > one.Charge + one.Near.Misfit);

        // Two poles under one peak share its evidence, so each must be a mode or they could both be left in doubt.
        bool IsClear(Evidence one) =>
            one.Margin >= 0
            && (
                one.IsMode
                || one.Pole.IsBroad
                || !one.Pole.IsResonance
                || !state.Model.Resonances.Any(other =>
                    !ReferenceEquals(other, one.Pole) && Pole.Likeness(Blurred(one.Pole), Blurred(other)) > TwinLikeness
                ));

        Complex Blurred(Pole pole) => new(pole.Width + state.Data.Spacing, pole.Lambda.Imaginary);
    }

    /// <summary>
    /// What rings without being driven is no mode, but its leakage would still spoil the lines around it.
    /// </summary>
    private static bool RingsUndriven(Evidence one, Assessment state)
    {
        var columns = state.Fit.Layout.Columns(c => c.Pole == one.Index);
        return one.Pole.IsResonance
            && state.Model.Transient == Transient.Free
            && Math.Abs(one.Pole.Damping) < MostToneDamping
            && state.Wald.Cost(columns, one.Index) - one.Distortion
                > one.Scatter * Score.PoleCharge(one.Pole, columns.Length * state.Data.Outputs, Score.SigmasForAMode);
    }
}
