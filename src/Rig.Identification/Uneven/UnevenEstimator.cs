using Rig.Identification.Automatic;
using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Scoring;
using Rig.Identification.Search;

namespace Rig.Identification.Uneven;

/// <summary>
/// Runs the automatic method on even stand-ins for uneven records, until the stand-ins stop changing.
/// </summary>
internal sealed class UnevenEstimator(IReadOnlyList<Measurement> measurements)
{
    private const int MostSearches = 8,
        MostFinishes = 12;

    /// <summary>
    /// The interpolation's errors follow the input and can pass for a delay, so none is sought in the first searches.
    /// </summary>
    private const int UndelayedSearches = 2;

    /// <summary>The searches end when the cost changes by under this share.</summary>
    private const double SameCost = 0.05;

    private readonly EvenGrid?[] grids =
    [
        .. measurements.Select(one =>
            one.TimesSeconds is null ? null : new EvenGrid(one, measurements[0].SamplePeriodSeconds)),
    ];

    public IReadOnlyList<Measurement> Interpolated() =>
        [.. measurements.Zip(grids, (one, grid) => grid?.Interpolated() ?? one)];

    public ModalFit Run(Preparation prepared, IdentificationOptions options)
    {
        var data = prepared.Whole;

        // The interpolation's errors can pass for a late beginning too, so no delay is that guess's rival.
        double[] delays = [options.DelaySeconds ?? 0, Finding.Blank(data, options).Delay * data.Period];
        var first = Finding.Likeliest(
            [.. delays.DistinctBy(delay => Math.Round(delay / data.Period))
                .Select(delay => Finding.From(data, new(options with { DelaySeconds = delay })))],
            delays[0] / data.Period);
        var held = options.DelaySeconds ?? first.State.Model.Delay * data.Period;
        var undelayed = new Judge(options with { DelaySeconds = held });
        var found = ModalEstimator.Run(first, undelayed, prepared.Band);
        for (var search = 0; search < MostSearches; search++)
        {
            var (before, judge) = (found, search < UndelayedSearches ? undelayed : new(options));
            var renewed = OrderSearch.Renewed(Renew(before.Final.Model, before.Finding.State));
            found = ModalEstimator.Run(Finding.Search(renewed, judge), judge, prepared.Band);
            if (search >= UndelayedSearches
                && found.Final.Evidence.Count == before.Final.Evidence.Count
                && Math.Abs(found.Stages[^1].Cost / before.Stages[^1].Cost - 1) < SameCost)
            {
                break;
            }
        }

        var (final, iterations, converged) = (found.Final, found.Stages[^1].Iterations, false);
        for (var turn = 0; turn < MostFinishes && !converged; turn++)
        {
            var start = Renew(final.Model, final);
            var objective = NoiseModel.Weighted(start.Settled(), start);
            var descent = ModalEstimator.Finish(objective, start.Settled());
            converged = descent.Converged && objective.Cost(start.Settled()) - descent.Fit.SettledCost < 1;
            (final, iterations) = (new(descent.Fit), iterations + descent.Iterations);
        }

        var joint = ModalEstimator.Stage("joint", final.Objective, final.Model, iterations, converged);
        return found with { Final = final, Stages = [.. found.Stages.SkipLast(1), joint] };
    }

    /// <summary>Moves a fit to new stand-ins, made around the best model so far.</summary>
    private Fit Renew(Model best, Assessment state)
    {
        var source = state.Data.Source with
        {
            Measurements = [.. measurements.Zip(grids, (one, grid) => grid?.Around(best) ?? one)],
        };
        var model = state.Model with { Data = source.Transform() };
        return JointDescent.Settle(state.Objective with { Data = model.Data }, model, Fit.Coarse);
    }
}
