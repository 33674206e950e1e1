using System.Numerics;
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
/// for it. That is SRIVC with free numerators, its partial fractions less the unwanted terms, block descent, and a joint finish.
/// </summary>
internal static class ModalEstimator
{
    /// <summary>The joint finish stops when a step promises less χ² than this.</summary>
    private const double FinishTolerance = 0.03;

    /// <summary>The limits on steps. The finish has the lower one once the work is spent.</summary>
    private const int MostSrivcSteps = 8, MostFinishSteps = 60, HurriedSteps = 15;

    /// <summary>With a reference, the finish is repeated about its own result until it gains less χ² than this.</summary>
    private const double SettledGain = 0.3, MostAnchorings = 8;

    /// <summary>If the chosen delay or hold takes this share off the cost, the old noise may have hidden weak modes.</summary>
    private const double RevealingShare = 0.1;

    public static ModalFit Run(Finding found, Judge judge, Band band)
    {
        var options = judge.Options;
        options.Progress?.Report("Choosing the hold, the numerators and the delay");
        var state = found.State;
        var choice = StructureChoice.Of(state, judge);
        var searchesAgain = !state.Data.Source.Workload.IsSpent
            && (choice.Best.Fit.SettledCost < (1 - RevealingShare) * state.Fit.SettledCost || choice.Best.Model.Hold != state.Model.Hold);
        if (searchesAgain)
        {
            var free = Freed(choice.Best.Model).Rebased(choice.Best.Model.Hold, Sensor.Displacement, choice.Best.Model.Delays);
            found = Finding.Search(OrderSearch.Renewed(JointDescent.Refine(choice.Best.Fit.Objective, free)), judge) with { Accidents = found.Accidents };
        }

        state = Edits.Apply(found.State, options, band);
        if (searchesAgain || state != found.State)
        {
            choice = StructureChoice.Of(state, new(options with { Hold = state.Model.Hold })) with { HoldIsClear = choice.HoldIsClear };
        }

        var (best, objective) = (choice.Best, choice.Best.Fit.Objective);

        // Real gains and a bare background are true of a linear structure with viscous damping. One that follows its
        // amplitude is neither, and holding it to them would put the difference into its dampings.
        if (found.State.Evidence.Exists(one => one.Law is not null))
        {
            best = best with { Fit = JointDescent.Refine(objective, Freed(best.Fit.Settled())), Simplification = Simplification.None };
        }

        var srivc = Srivc.Run(objective, Freed(best.Fit.Settled()), MostSrivcSteps);
        var simpler = JointDescent.Refine(objective, best.Simplification.Of(best.Fit.Settled()));

        // Wald's test is linear, so a loose pole can seem able to make up for more than it can.
        var holds = simpler.SettledCost - best.Fit.SettledCost < 2 * best.Simplification.Loss + state.Scatter * Score.TermCharge(1);
        var start = Constrained(srivc.Fit.Settled(), best.Model);
        start = holds ? best.Simplification.Of(start) : start;
        options.Progress?.Report("Block-coordinate descent");
        var descent = BlockCoordinateDescent.Run(objective, start, options);
        options.Progress?.Report("Joint finish");
        var finish = Finish(objective, descent.Model);

        // Nothing may end worse than the fit that won the choice.
        var winner = holds ? simpler : best.Fit;
        finish = finish.Fit.SettledCost > winner.SettledCost + state.Scatter * Score.TermCharge(1) ? Finish(objective, winner.Settled()) : finish;
        var final = new Assessment(finish.Fit);
        return new(final, found, choice,
        [
            Stage("srivc", objective, srivc.Fit.Settled(), srivc.Iterations, srivc.Converged),
            Stage("start", objective, start, 0, true),
            Stage("bcd", objective, descent.Model, descent.Sweeps, descent.Converged),
            Stage("joint", final.Objective, final.Model, finish.Iterations, finish.Converged),
        ]);
    }

    public static Descent Finish(Objective objective, Model model)
    {
        var (iterations, turn) = (0, 0);
        while (true)
        {
            var start = JointDescent.Settle(objective, model, Fit.Fine);
            var descent = JointDescent.Run(start, FinishTolerance, model.Data.Source.Workload.IsSpent ? HurriedSteps : MostFinishSteps);
            iterations += descent.Iterations;
            if (model.Data.Longest.References.Length == 0 || ++turn >= MostAnchorings
                || (turn > 1 && start.SettledCost - descent.Fit.SettledCost < SettledGain))
            {
                return descent with { Iterations = iterations };
            }

            model = descent.Fit.Settled();
            objective = objective with { Data = Instrumental.Around(model) };
        }
    }

    /// <summary>
    /// A stage with its cost as the weighted mean square error in the band, in the outputs' units. The weights average 1 and
    /// are the same for every stage. For one output with white noise that is the paper's V.
    /// </summary>
    public static Stage Stage(string name, Objective objective, Model model, int iterations, bool converged)
    {
        var data = objective.Data;
        var noise = data.Records.Select((record, r) => data.Source.Scales.Outputs.Select((size, o) =>
            4 * Math.Pow(size / record.Length, 2) * objective.Weights[r][o].Take(record.Lines.Count).Sum(weight => 1 / weight)).Average()).Average();
        return new(name, noise * objective.Cost(model) / (2.0 * data.LineCount * data.Outputs), iterations, converged);
    }

    private static Model Freed(Model model) => model.Select(pole => pole with { RealGain = false }) with { DelayFit = DelayFit.Fixed };

    /// <summary>A free model's partial fractions, less the numerators' terms that a chosen model does without.</summary>
    private static Model Constrained(Model free, Model chosen) => free with
    {
        DelayFit = chosen.DelayFit,
        Poles = [.. free.Poles.Zip(chosen.Poles, (pole, wanted) => !wanted.RealGain ? pole
            : pole with { RealGain = true, Gains = [.. pole.Gains.Select(gain => new Complex(gain.Real, 0))] })],
    };
}
