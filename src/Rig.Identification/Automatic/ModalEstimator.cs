using Rig.Identification.Choosing;
using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Scoring;
using Rig.Identification.Search;

namespace Rig.Identification.Automatic;

/// <summary>The finished fit, and how it was reached.</summary>
/// <param name="Final">The fit.</param>
/// <param name="Finding">The search's result, from which another search can go on.</param>
/// <param name="Choice">The assumptions.</param>
/// <param name="Stages">The stages.</param>
internal sealed record ModalFit(Assessment Final, Finding Finding, StructureChoice Choice, IReadOnlyList<Stage> Stages);

/// <summary>
/// The automatic method, once the search has found the poles: the choice of a structure, and then the paper's estimator
/// for it. That is SRIVC with free numerators, its partial fractions less the unwanted terms, block descent, and a
/// joint finish.
/// </summary>
internal static class ModalEstimator
{
    /// <summary>The joint finish stops when a step promises less χ² than this.</summary>
    private const double FinishTolerance = 0.03;

    /// <summary>The limits on steps. The finish has the lower one once the work is spent.</summary>
    private const int MostSrivcSteps = 8,
        MostFinishSteps = 60,
        HurriedSteps = 15;

    /// <summary>
    /// With a reference, the finish is repeated until it gains less χ² than this, at most this many times.
    /// </summary>
    private const double SettledGain = 1,
        MostAnchorings = 6;

    /// <summary>
    /// If the chosen delay or hold takes this share off the cost, the old noise may have hidden weak modes.
    /// </summary>
    private const double RevealingShare = 0.1;

    /// <summary>
    /// The power to which a nonlinear structure's peaks of noise count in the last fit. Their full weight would take
    /// its damping from a mode's skirts, where a linear model is least true, and none would leave it to the noisiest
    /// lines.
    /// </summary>
    private const double NonlinearPeakShare = 0.5;

    /// <summary>
    /// Large background terms may cancel each other. If dropping one multiplies the cost by this, block descent would
    /// drag the modes away to make up for it, so the other terms are solved for first.
    /// </summary>
    private const double FarOffFactor = 2;

    public static ModalFit Run(Finding found, Judge judge, Band band)
    {
        var options = judge.Options;
        options.Progress?.Report("Choosing the hold, the numerators and the delay");
        var choice = StructureChoice.Of(found.State, judge);
        var searchesAgain =
            !found.State.Data.Source.Workload.IsSpent
            && (
                choice.Best.Model.Hold != found.State.Model.Hold
                || choice.Best.Fit.SettledCost < (1 - RevealingShare) * found.State.Fit.SettledCost);
        if (searchesAgain)
        {
            var free = Freed(choice.Best.Model)
                .Rebased(choice.Best.Model.Hold, Sensor.Displacement, choice.Best.Model.Delays);
            var again = Finding.Search(
                OrderSearch.Renewed(JointDescent.Refine(choice.Best.Fit.Objective, free)),
                judge);
            found = again with { Accidents = found.Accidents };
        }

        var state = Edits.Apply(found.State, options, band);
        if (searchesAgain || state != found.State)
        {
            choice = StructureChoice.Of(state, new(options with { Hold = state.Model.Hold })) with
            {
                HoldIsClear = choice.HoldIsClear,
            };
        }

        var chosen = choice.Best.Fit;
        var margin = state.Scatter * Score.TermCharge(1);
        if (!found.State.IsNonlinear)
        {
            var (finished, stages) = Estimate(chosen, choice.Best.Simplification, margin, options);
            return new(new(finished), found, choice, stages);
        }

        // Real gains and a bare background are true of a linear structure with viscous damping. Holding this one to
        // them would put the difference into its dampings. Its evidence and error bars are still those of the whole
        // noise model.
        var model = Freed(chosen.Settled());
        var tempered = JointDescent.Refine(NoiseModel.Weighted(model, chosen, NonlinearPeakShare), model);
        var (fit, steps) = Estimate(tempered, new(tempered, state.Scatter, keepsFarModes: true), margin, options);
        var whole = fit.Objective with { Weights = chosen.Objective.Weights };
        var judged = JointDescent.Settle(whole, fit.Settled(), Fit.Fine);
        return new(new(judged), found, choice, steps);
    }

    public static Descent Finish(Objective objective, Model model) =>
        JointDescent.Run(
            JointDescent.Settle(objective, model, Fit.Fine),
            FinishTolerance,
            model.Data.Source.Workload.IsSpent ? HurriedSteps : MostFinishSteps);

    /// <summary>
    /// A stage with its cost as the weighted mean square error in the band, in the outputs' units. The weights average
    /// 1 and are the same for every stage. For one output with white noise that is the paper's V.
    /// </summary>
    public static Stage Stage(string name, Objective objective, Model model, int iterations, bool converged)
    {
        var data = objective.Data;
        var noise = 0.0;
        foreach (var (record, weights) in data.Records.Zip(objective.Weights))
        {
            foreach (var (size, own) in data.Source.Scales.Outputs.Zip(weights))
            {
                var scale = 4 * Math.Pow(size / record.Length, 2) / (data.Outputs * data.Records.Length);
                foreach (var weight in own.AsSpan(0, record.Lines.Count))
                {
                    noise += scale / weight;
                }
            }
        }

        return new(name, noise * objective.Cost(model) / (2.0 * data.LineCount * data.Outputs), iterations, converged);
    }

    /// <param name="chosen">The fit that won the choice.</param>
    /// <param name="simplification">The background terms that it can do without.</param>
    /// <param name="margin">A rise in χ² that means nothing.</param>
    /// <param name="options">The limits on block descent.</param>
    private static (Fit Fit, Stage[] Stages) Estimate(
        Fit chosen,
        Simplification simplification,
        double margin,
        IdentificationOptions options)
    {
        // Wald's test is linear, so a loose pole can seem able to make up for more than it can.
        var objective = chosen.Objective;
        var simpler = JointDescent.Refine(objective, simplification.Of(chosen.Settled()));
        var holds = simpler.SettledCost - chosen.SettledCost < 2 * simplification.Loss + margin;
        var winner = holds ? simpler : chosen;

        var srivc = Srivc.Run(objective, Freed(chosen.Settled()), MostSrivcSteps);
        var start = (holds ? simplification : Simplification.None).Of(Constrained(srivc.Fit.Settled(), chosen.Model));
        if (objective.Cost(start) > FarOffFactor * winner.SettledCost)
        {
            start = JointDescent.Settle(objective, start, Fit.Coarse).Settled();
        }

        options.Progress?.Report("Block-coordinate descent");
        var descent = BlockCoordinateDescent.Run(objective, start, options);
        options.Progress?.Report("Joint finish");
        var polished = Finish(objective, descent.Model);

        // Nothing may end worse than the fit that won the choice.
        var finish = Anchored(
            polished.Fit.SettledCost > winner.SettledCost + margin ? Finish(objective, winner.Settled()) : polished);
        var last = finish.Fit.Objective with { Weights = objective.Weights };
        return (
            finish.Fit,
            [
                Stage("srivc", objective, srivc.Fit.Settled(), srivc.Iterations, srivc.Converged),
                Stage("start", objective, start, 0, true),
                Stage("bcd", objective, descent.Model, descent.Sweeps, descent.Converged),
                Stage("joint", last, finish.Fit.Settled(), finish.Iterations, finish.Converged),
            ]);
    }

    /// <summary>With a reference, the finish is repeated about its own result and the noise that this leaves.</summary>
    private static Descent Anchored(Descent descent)
    {
        for (var turn = 0; turn < MostAnchorings && descent.Fit.Model.Data.Longest.References.Length > 0; turn++)
        {
            var model = descent.Fit.Settled();
            var objective = NoiseModel.Weighted(model, descent.Fit);
            var next = Finish(objective, model);
            descent = next with { Iterations = descent.Iterations + next.Iterations };
            if (objective.Cost(model) - next.Fit.SettledCost < SettledGain)
            {
                break;
            }
        }

        return descent;
    }

    public static Model Freed(Model model) =>
        model.Select(pole => pole with { RealGain = false }) with { DelayFit = DelayFit.Fixed };

    /// <summary>
    /// A free model's partial fractions, less the numerators' terms that a chosen model does without.
    /// </summary>
    private static Model Constrained(Model free, Model chosen) =>
        free with
        {
            DelayFit = chosen.DelayFit,
            Poles =
            [
                .. free.Poles.Zip(chosen.Poles, (pole, wanted) => wanted.RealGain ? pole.WithRealGains() : pole),
            ],
        };
}
