using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Scoring;
using Rig.Identification.Search;

namespace Rig.Identification.Choosing;

/// <summary>
/// Fits the assumptions that are worth trying under one hold, the most promising first. No model fits better than the
/// one with free numerators, so once a simple one fits about as well, the richer ones cannot pay and are not fitted.
/// </summary>
/// <param name="free">The fit with free numerators under this hold.</param>
/// <param name="baseline">The fit from which scores are counted.</param>
/// <param name="judge">The judge.</param>
internal sealed class Hypotheses(Assessment free, Assessment baseline, Judge judge)
{
    /// <summary>How many delays the phases may suggest for a sensor, and how many ticks a fit may then cross.</summary>
    private const int MostGuesses = 3,
        MostHops = 16;

    /// <summary>
    /// The phases are a rough guide, so a guess is fitted unless it promises this many times worse than the best.
    /// </summary>
    private const double Roughness = 4;

    /// <summary>A delay within this share of a sample of a tick is pressed against it.</summary>
    private const double Pressed = 0.01;

    private readonly List<Hypothesis> fitted = [];
    private readonly double? stated = judge.Options.DelaySeconds / free.Data.Period;

    public GainPhases Phases { get; } = new(free);

    /// <summary>
    /// Whether more real gains are not worth the work: it is spent, or they have failed on a structure that is not
    /// linear.
    /// </summary>
    private bool IsHopeless =>
        fitted.Count > 0
        && !fitted.Any(FitsWell)
        && (free.Data.Source.Workload.IsSpent || (fitted.Count > 1 && free.IsNonlinear));

    public List<Hypothesis> All()
    {
        var sensors = judge.Options.Sensor is { } given ? [given] : Enum.GetValues<Sensor>();
        var guesses = sensors
            .SelectMany(Guesses)
            .Where(guess => Phases.IsPlausible(guess.Sensor, guess.Delays))
            .Select(guess => (Guess: guess, Misfit: Phases.Misfit(guess.Sensor, guess.Delays)))
            .OrderBy(one =>
                one.Misfit + Charge(one.Guess.Moves) + Math.Abs(one.Guess.Delays.Average() - free.Model.Delay))
            .ToList();
        foreach (var ((sensor, delays, moves), misfit) in guesses)
        {
            // Against a fit that is already good, a richer guess of the same sensor must promise to pay some of its
            // charge, and a delay that turns the top of the band by half a cycle more cannot be as good.
            var good = fitted.Find(one => one.Model.Sensor == sensor && FitsWell(one));
            var isFar =
                moves != DelayFit.Fixed
                && fitted.Exists(one =>
                    FitsWell(one) && Math.Abs(one.Model.Delay - delays.Average()) * free.Data.High > Math.PI);
            if (!isFar
                && !IsHopeless
                && misfit < Roughness * (guesses[0].Misfit + Phases.Charge)
                && (
                    good is null
                    || moves == DelayFit.Fixed
                    || Roughness * (Phases.Misfit(sensor, good.Model.Delays) - misfit)
                        > Charge(moves) - Charge(good.Model.DelayFit) + 1))
            {
                Climb(sensor, delays, moves);
            }
        }

        if (!fitted.Any(FitsWell))
        {
            Fit(null, free.Model.Delays, DelayFit.Fixed);
            if (stated is null && Phases.Modes.Count > 0 && !free.Data.Source.Workload.IsSpent)
            {
                // Under a hold, free numerators fit as well anywhere in the sample before the one that the search
                // found.
                var found = Array.ConvertAll(free.Model.Delays, delay =>
                    delay - (free.Model.Hold == Hold.BandLimited ? 0 : 0.5));
                Climb(null, found, free.Model.HasOwnDelays ? DelayFit.PerOutput : DelayFit.Common);
            }
        }

        return fitted;
    }

    private double Charge(DelayFit moves) => Score.DelayCharge(moves, free.Data.Outputs);

    private IEnumerable<(Sensor Sensor, double[] Delays, DelayFit Moves)> Guesses(Sensor sensor)
    {
        var delays = free.Model.Delays;
        yield return (sensor, Array.ConvertAll(delays, _ => stated ?? 0), DelayFit.Fixed);
        foreach (
            var delay in stated is null
                ? Phases.Delays(sensor).Take(MostGuesses).Append(free.Model.Delay - 0.5).DistinctBy(Math.Round)
                : [])
        {
            yield return (sensor, Array.ConvertAll(delays, _ => delay), DelayFit.Common);
        }

        // One mode's phase is any delay's.
        if (stated is null && delays.Length > 1 && Phases.Modes.Count > 1 && !free.Data.IsResponses)
        {
            yield return (
                sensor,
                [.. delays.Select((delay, o) => Phases.Delays(sensor, o).FirstOrDefault(delay))],
                DelayFit.PerOutput);
        }
    }

    private bool FitsWell(Hypothesis hypothesis) => FitsWell(hypothesis.Fit);

    private bool FitsWell(Fit fit) =>
        fit.SettledCost * free.Data.LineCount / fit.Model.Data.LineCount - free.Fit.SettledCost
        < baseline.Scatter * Phases.Charge;

    /// <summary>
    /// Under a hold the cost is smooth only between ticks, so this also tries the samples on either side.
    /// </summary>
    private void Climb(Sensor? sensor, double[] delays, DelayFit moves)
    {
        var top = Fit(sensor, delays, moves);
        foreach (var direction in free.Model.Hold == Hold.BandLimited || moves == DelayFit.Fixed ? [] : (int[])[-1, 1])
        {
            for (var hops = 0; hops < MostHops && !free.Data.Source.Workload.IsSpent; hops++)
            {
                // A feed-through jumps at a tick, so nothing presses such a fit towards the right sample.
                var jumps =
                    moves == DelayFit.Common && (sensor is null || (sensor == Sensor.Acceleration && !FitsWell(top)));
                var model = top.Model;
                double[] beyond =
                [
                    .. model.Delays.Select(
                        (delay, o) =>
                        {
                            var advance = model.SamplingOf(moves == DelayFit.Common ? 0 : o, 0).Advance;
                            var distance = direction > 0 ? advance : 1 - advance;
                            return distance < Pressed || jumps ? delay + direction * (distance + 2 * Pressed) : delay;
                        }),
                ];
                var next = beyond.SequenceEqual(model.Delays) ? top : Fit(sensor, beyond, moves);
                if (next.Score > top.Score - Pressed)
                {
                    break;
                }

                top = next;
            }
        }
    }

    /// <summary>Fits real gains for a sensor, or complex gains if it is null.</summary>
    private Hypothesis Fit(Sensor? sensor, double[] delays, DelayFit moves)
    {
        var model = free.Model.Rebased(free.Model.Hold, sensor ?? free.Model.Sensor, delays) with { DelayFit = moves };
        foreach (var pole in sensor is null ? [] : Phases.Modes.ConvertAll(mode => model.Poles[mode.Index]))
        {
            model = model.Replacing(pole, pole.WithRealGains());
        }

        // A pole that stood in for part of the delay has nothing left to do.
        var fit = Judge.Try(free, model);
        if (!delays.SequenceEqual(free.Model.Delays)
            && free.Evidence.Any(one => one.Pole.IsBroad && !one.IsMode)
            && FitsWell(fit))
        {
            fit = Pruning.Run(new(fit), judge).Fit;
        }

        var simpler = new Simplification(fit, baseline.Scatter);
        fitted.Add(
            new(
                fit,
                simpler,
                judge.ScoreOf(simpler.Of(fit.Model), fit.SettledCost + simpler.Loss, baseline, baseline.Scatter)));
        return fitted[^1];
    }
}
