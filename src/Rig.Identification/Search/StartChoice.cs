using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Scoring;
using Rig.Identification.Spectra;

namespace Rig.Identification.Search;

/// <summary>
/// Proposes other assumptions about the motion at the start, and about growth. Knowing that a record starts at rest is
/// most of the information on a mode that rings for longer than the record, and all of it after a hit.
/// </summary>
internal static class StartChoice
{
    /// <summary>
    /// Motion before a hit counts from this share of the output's variance, over at least this many samples.
    /// </summary>
    private const double MovingShare = 1e-3,
        FewestQuiet = 16;

    /// <summary>A pole that is pressed to within this share of a line of the axis may want to cross it.</summary>
    private const double PressedShare = 0.02;

    /// <summary>How many rates of falling are tried, below the lowest mode that is damped less than this.</summary>
    private const int FallingRates = 5;

    private const double SharpDamping = 0.1;

    public static IEnumerable<Proposal> Transients(Assessment state)
    {
        var (data, model) = (state.Data, state.Model);

        // After a hit, free motion could stand in for the modes themselves, so it needs motion before the hit.
        Transient[] others =
            data.IsResponses ? []
            : data.IsAveraged ? [Transient.None, Transient.Free]
            : data.IsImpact && !MovesBeforeAHit(data.Source) ? [Transient.FromRest]
            : data.Longest.Inputs.Kinds.Skipped.Length > 0 ? [Transient.None, Transient.FromRest, Transient.Free]
            : [Transient.FromRest, Transient.Free];
        return others
            .Where(other => other != model.Transient && model.Poles.Any(pole => pole.Kind == PoleKind.Driven))
            .Select(other => new Proposal(
                other switch
                {
                    Transient.Free => "a free start",
                    Transient.FromRest => "a start from rest",
                    _ => "a steady state",
                },
                model.Starting(other)));
    }

    /// <summary>Lets each pole that the fit has pressed against the axis cross it.</summary>
    public static IEnumerable<Proposal> Growth(Assessment state) =>
        state.Evidence.Where(one => one.IsMode)
            .Select(one => one.Pole)
            .Where(pole =>
                pole.Kind == PoleKind.Driven && !pole.MayGrow && pole.Width < PressedShare * state.Data.Spacing)
            .Select(pole => new Proposal(
                $"growth of the {Judge.Name(pole, state.Model)}",
                state.Model.Replacing(pole, pole with { MayGrow = true })));

    /// <summary>
    /// A mass that falls over without its feedback is 1 / (s² − p²): a real pole on either side of the axis, in place
    /// of whatever broad poles have stood in for them. Only a test with a reference can show it.
    /// </summary>
    public static IEnumerable<Proposal> Falling(Assessment state)
    {
        var (data, model) = (state.Data, state.Model);
        if (data.Longest.References.Length == 0 || model.Poles.Any(pole => pole.Grows && !pole.IsPair))
        {
            return [];
        }

        // A pole below the lines, or pressed against the axis, is a stand-in however sharp it is.
        var lowest = state.Evidence.Where(one => one.IsMode && Math.Abs(one.Pole.Damping) < SharpDamping)
            .Where(one => one.Pole.Frequency > data.Low && one.Pole.Width >= PressedShare * data.Spacing)
            .Select(one => one.Pole.Frequency)
            .Append(data.High)
            .Min();
        var bare = model.Without(pole =>
            pole.Kind == PoleKind.Rigid || (pole.Kind == PoleKind.Driven && pole.Frequency < lowest && !pole.IsPinned));
        var best = Enumerable
            .Range(0, FallingRates)
            .Select(n => data.Low * Math.Pow(lowest / data.Low, (double)n / FallingRates))
            .Select(rate => JointDescent.Settle(state.Objective, bare.Adding([rate, -rate]), Fit.Coarse))
            .MinBy(fit => fit.SettledCost)!;
        return [new("an unstable real pole", best.Settled())];
    }

    private static bool MovesBeforeAHit(Experiment source) =>
        source.Measurements.Zip(source.Characters)
            .Any(one =>
                one.Second.Min(input => input.QuietSamples) is var quiet
                && quiet >= FewestQuiet
                && one.First.Outputs.Any(output =>
                    Statistics.Variance(output.AsSpan(0, quiet)) > MovingShare * Statistics.Variance(output)));
}
