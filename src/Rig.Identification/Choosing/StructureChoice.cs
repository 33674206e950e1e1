using Rig.Identification.Modelling;
using Rig.Identification.Scoring;
using Rig.Identification.Search;

namespace Rig.Identification.Choosing;

/// <summary>The hold, the sensor, the delays and the numerators that score best, and how clearly they do.</summary>
/// <param name="Best">The winner.</param>
/// <param name="Sensor">The sensor that the gains are stated for. With complex gains it plays no part in the fit.</param>
/// <param name="SensorIsClear">Whether the sensor was stated, or the data settle it.</param>
/// <param name="HoldIsClear">The same for the hold.</param>
internal sealed record StructureChoice(Hypothesis Best, Sensor Sensor, bool SensorIsClear, bool HoldIsClear)
{
    /// <summary>A rival within this much of the best score is not ruled out: it is a twentieth as likely or more.</summary>
    private const double ClearMargin = 6;

    public static StructureChoice Of(Assessment free, Judge judge)
    {
        var options = judge.Options;
        Hold[] holds = options.Hold is not null || !free.Model.Resonances.Any() ? [free.Model.Hold] : [Hold.BandLimited, Hold.ZeroOrder, Hold.Linear];
        var all = new List<(Hypothesis Hypothesis, GainPhases Phases)>();

        // A linear hold comes only from a clean simulation.
        foreach (var hold in holds.Where(hold => hold != Hold.Linear || holds.Length == 1 || free.Scatter < 2 * free.Fit.Excess))
        {
            var hypotheses = new Hypotheses(hold == free.Model.Hold ? free : Under(hold, free, judge), free, judge);
            all.AddRange(hypotheses.All().Select(one => (one, hypotheses.Phases)));
        }

        var (best, phases) = all.MinBy(one => one.Hypothesis.Score);
        var unchanged = judge.ScoreOf(free.Model, free.Fit.SettledCost, free, free.Scatter);
        all.ForEach(one => judge.Log(one.Hypothesis.Description, unchanged - one.Hypothesis.Score, ReferenceEquals(one.Hypothesis, best)));

        // Charges say what is usual, and are no evidence: not those for a hold, nor for a background that swaps the sensors.
        return new(
            best,
            best.RealGains ? best.Model.Sensor : options.Sensor ?? SensorGuess.Of(best.Model, phases),
            options.Sensor is not null || (best.RealGains && IsClear(model => model.Sensor != best.Model.Sensor, ClearMargin + 2 * Score.TermCharge(1))),
            IsClear(model => model.Hold != best.Model.Hold, ClearMargin + (best.Model.Hold == Hold.BandLimited ? Score.TermCharge(1) : 0)));

        bool IsClear(Func<Model, bool> isRival, double margin) =>
            !all.Any(one => isRival(one.Hypothesis.Model) && one.Hypothesis.Score < best.Score + margin);
    }

    /// <summary>The wrong hold needs poles or a delay that the right one does without.</summary>
    private static Assessment Under(Hold hold, Assessment free, Judge judge)
    {
        var state = Pruning.Run(new(Judge.Try(free, free.Model.Rebased(hold, free.Model.Sensor, free.Model.Delays))), judge);
        var hasChanged = Math.Abs(state.Fit.SettledCost - free.Fit.SettledCost) > free.Scatter * Score.TermCharge(1) || state.Model.Poles.Any(pole => pole.IsBroad);
        return hasChanged && judge.Options.DelaySeconds is null && judge.Accept(state, DelaySearch.Proposals(state)) is { } delayed
            ? Pruning.Run(delayed, judge)
            : state;
    }
}
