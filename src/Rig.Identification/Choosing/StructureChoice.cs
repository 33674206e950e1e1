using Rig.Identification.Modelling;
using Rig.Identification.Scoring;
using Rig.Identification.Search;

namespace Rig.Identification.Choosing;

/// <summary>The hold, the sensor, the delays and the numerators that score best, and how clearly they do.</summary>
/// <param name="Best">The winner.</param>
/// <param name="Sensor">
/// The sensor that the gains are stated for. With complex gains it plays no part in the fit.
/// </param>
/// <param name="SensorIsClear">Whether the sensor was stated, or the data settle it.</param>
/// <param name="HoldIsClear">The same for the hold.</param>
internal sealed record StructureChoice(Hypothesis Best, Sensor Sensor, bool SensorIsClear, bool HoldIsClear)
{
    /// <summary>
    /// A rival within this much of the best score is not ruled out: it is a twentieth as likely or more.
    /// </summary>
    private const double ClearMargin = 6;

    /// <summary>Whether real gains were tried and lost. Very many curves are left complex without that trial.</summary>
    public bool NeedsPhases { get; init; } = !Best.RealGains;

    public static StructureChoice Of(Assessment free, Judge judge)
    {
        var options = judge.Options;
        Hold[] holds =
            options.Hold is not null || !free.Model.Resonances.Any() || free.Model.Hold != Hold.BandLimited
                ? [free.Model.Hold]
                : [Hold.BandLimited, Hold.ZeroOrder, Hold.Linear];
        var all = new List<(Hypothesis Hypothesis, GainPhases Phases)>();

        // A linear hold comes only from a clean simulation.
        var isClean = free.Scatter < 2 * free.Fit.Excess && !free.IsNonlinear;
        var untried = false;
        foreach (var hold in holds.Where(hold => hold != Hold.Linear || holds.Length == 1 || isClean))
        {
            untried = all.Count > 0 && free.Data.Source.Workload.IsSpent;
            if (untried)
            {
                break;
            }

            var leader = all.Select(one => one.Hypothesis).MinBy(one => one.Score);
            var hypotheses = new Hypotheses(
                leader is null ? free : Under(hold, free, leader.Model, judge),
                free,
                judge);
            all.AddRange(hypotheses.All().Select(one => (one, hypotheses.Phases)));
        }

        var (best, phases) = all.MinBy(one => one.Hypothesis.Score);
        var unchanged = judge.ScoreOf(free.Model, free.Fit.SettledCost, free, free.Scatter);
        all.ForEach(one =>
            judge.Log(
                one.Hypothesis.Description,
                unchanged - one.Hypothesis.Score,
                ReferenceEquals(one.Hypothesis, best)));

        // Charges say what is usual, and are no evidence: not those for a hold, nor for a background that swaps the
        // sensors.
        return new(
            best,
            best.RealGains ? best.Model.Sensor : options.Sensor ?? SensorGuess.Of(best.Model, phases),
            options.Sensor is not null
                || (
                    best.RealGains
                    && IsClear(model => model.Sensor != best.Model.Sensor, ClearMargin + 2 * Score.TermCharge(1))),
            !untried
                && IsClear(
                    model => model.Hold != best.Model.Hold,
                    ClearMargin + (best.Model.Hold == Hold.BandLimited ? 2 * Score.TermCharge(1) : 0)));

        bool IsClear(Func<Model, bool> isRival, double margin) =>
            !all.Any(one => isRival(one.Hypothesis.Model) && one.Hypothesis.Score < best.Score + margin);
    }

    /// <summary>
    /// The wrong hold needs poles or a delay that the right one does without. Scores on the same samples compare best.
    /// </summary>
    private static Assessment Under(Hold hold, Assessment free, Model leader, Judge judge)
    {
        var start = leader.Data == free.Data ? free.Model : free.Model.On(leader.Data);
        var delays = leader.Data == free.Data ? start.Delays : Array.ConvertAll(leader.Delays, Math.Floor);
        var state = Pruning.Run(new(Judge.Try(free, start.Rebased(hold, start.Sensor, delays))), judge);
        var hasChanged =
            Math.Abs(state.Fit.SettledCost - free.Fit.SettledCost) > free.Scatter * Score.TermCharge(1)
            || state.Model.Poles.Any(pole => pole.IsBroad);
        return
            hasChanged
            && judge.Options.DelaySeconds is null
            && judge.Accept(state, DelaySearch.Proposals(state)) is { } delayed
            ? Pruning.Run(delayed, judge)
            : state;
    }
}
