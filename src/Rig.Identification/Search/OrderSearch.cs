using System.Numerics;
using Rig.Identification.Fitting;
using Rig.Identification.Mending;
using Rig.Identification.Modelling;
using Rig.Identification.Scoring;

namespace Rig.Identification.Search;

/// <summary>
/// Finds the poles, with every numerator free. Each round takes the first kind of proposal that has something to offer,
/// measures the noise anew, and prunes. It ends when no kind has, or when its share of the work is spent.
/// </summary>
internal sealed class OrderSearch(Judge judge)
{
    public const int MostPoles = 64;

    private const int MostRounds = 24,
        MostNewPoles = 24,
        MostDelaySearches = 3;

    /// <summary>Peaks are no longer tried after this many rounds in which none stayed.</summary>
    private const int MostStalls = 2;

    /// <summary>On fewer excited lines than this, the best few peaks are tried whatever they promise.</summary>
    private const int FewLines = 400,
        PeaksOnTrust = 6;

    /// <summary>A peak that is tried on trust is damped less than this.</summary>
    private const double MostDamping = 0.3;

    /// <summary>A peak has no pole if none is this like it.</summary>
    private const double BareLikeness = 0.1;

    /// <summary>A place is not tried twice while the noise stays within this share, nor is one this like it.</summary>
    private const double SameNoise = 0.2,
        SameLikeness = 0.7;

    /// <summary>
    /// The steps of SRIVC and then of Gauss-Newton that place new poles, and the χ² to which they do.
    /// </summary>
    private const int PlacingSteps = 8, PolishingSteps = 3, PlacingTolerance = 5;

    private const int MostRenewals = 3;

    /// <summary>The noise has a peak where it is this many times its floor.</summary>
    private const double LeastPeak = 1.5;

    private readonly List<Complex> tried = [];
    private readonly HashSet<string> done = [];
    private int delaySearches = judge.Options.DelaySeconds is null ? MostDelaySearches : 0;
    private int stalls;

    /// <summary>Whether the search ran out of proposals before it ran out of rounds, room or work.</summary>
    public bool Converged { get; private set; }

    /// <summary>
    /// The fit of a model under the noise that it leaves. The two are renewed in turn until the fit stays.
    /// </summary>
    /// <param name="fit">The fit.</param>
    /// <param name="thinned">Gives the model without the poles that the new noise shows to be idle, if any.</param>
    public static Fit Renewed(Fit fit, Func<Fit, Model?>? thinned = null)
    {
        for (var turn = 0; turn < (fit.Model.Data.Source.Workload.IsSpent ? 1 : MostRenewals); turn++)
        {
            var model = ForceCorrection.Apply(fit.Objective, fit.Settled());
            var start = NoiseModel.Weighted(model, fit).Linearise(model, fit.Fineness);
            if (thinned?.Invoke(start) is { } fewer)
            {
                start = JointDescent.Settle(start.Objective, fewer, start.Fineness, PlacingTolerance);
            }

            fit = JointDescent.Follow(start);
            if (start.Cost - fit.SettledCost < Score.TermCharge(fit.Layout.Linear.Count * model.Data.Outputs / 2.0))
            {
                break;
            }
        }

        return fit;
    }

    /// <summary>Adds poles at some places, and moves all the poles to where they fit best.</summary>
    public static Fit Place(Objective objective, Model model, IEnumerable<Complex> places) => JointDescent.Run(
        Srivc.Run(objective, model.Adding(places), PlacingSteps).Fit, PlacingTolerance, PolishingSteps).Fit;

    public Assessment Run(Fit start)
    {
        var state = Pruning.Run(new(start), judge);
        for (var round = 0; round < MostRounds && !Converged && !state.Data.Source.Workload.IsSpent; round++)
        {
            judge.Options.Progress?.Report($"Searching. Resonances so far: {state.Model.Resonances.Count()}");
            var next = Accept(state, "growth", StartChoice.Growth)
                ?? ProbeEdges(state)
                ?? MoveDelay(state)
                ?? AddPeaks(state)
                ?? Split(state)
                ?? TrustPeaks(state)
                ?? PairAtPeak(state)
                ?? Accept(state, "falling", StartChoice.Falling)
                ?? Accept(state, "twins", Pruning.Twins)
                ?? Accept(state, "tones", Pruning.Tones)
                ?? Accept(state, "start", StartChoice.Transients);
            Converged = next is null;
            if (next is not null)
            {
                var isCrowd = next.Model.Poles.Length > state.Model.Poles.Length + 1;
                var renewed = Renewed(next, isCrowd ? fit => Pruning.WithoutIdle(fit, judge) : null);
                if (Math.Abs(renewed.SettledCost / next.SettledCost - 1) > SameNoise)
                {
                    // What failed against the old noise may stand against the new.
                    tried.Clear();
                }

                var before = state.Evidence.Count;
                state = Pruning.Run(new(renewed), judge);
                stalls += state.Evidence.Count <= before ? 1 : 0;
            }
        }

        Converged &= state.Model.Poles.Length < MostPoles;
        return Unstuck(state);
    }

    /// <summary>
    /// A peak of noise can hold itself up: the lines that it weights down are fitted badly, and so look noisy. This
    /// fits once without the peaks, measures the noise from there, and keeps whichever is likelier.
    /// </summary>
    private Assessment Unstuck(Assessment state)
    {
        // With a reference the peaks are real, and without them one line's instrument could carry a pole away.
        var data = state.Data;
        if (data.IsImpact || state.IsNonlinear || data.Longest.References.Length > 0 || data.Source.Workload.IsSpent)
        {
            return state;
        }

        var level = NoiseModel.Weighted(state.Model, state.Fit, peakShare: 0);
        var pairs = level.Weights.SelectMany(outputs => outputs)
            .Zip(state.Objective.Weights.SelectMany(outputs => outputs));
        if (pairs.All(pair => !HasPeak(pair.First, pair.Second)))
        {
            return state;
        }

        var renewed = new Assessment(Renewed(JointDescent.Refine(level, state.Model)));
        var gain = state.Deviance() - renewed.Deviance();
        judge.Log("the noise measured again from a fit without its peaks", gain, gain > 0);
        return gain > 0 ? Pruning.Run(renewed, judge) : state;
    }

    private static bool HasPeak(double[] levelWeights, double[] weights)
    {
        var line = 0;
        while (line < weights.Length && levelWeights[line] <= LeastPeak * weights[line])
        {
            line++;
        }

        return line < weights.Length;
    }

    /// <summary>How many more poles leave a third of the freedoms to show the noise.</summary>
    private static int Room(Assessment state)
    {
        var data = state.Data;
        var each = 2 * (data.Inputs + 1 + (state.Model.Transient == Transient.Free ? data.Records.Length : 0));
        return Math.Min(
            MostPoles - state.Model.Poles.Length,
            (int)((state.Fit.Freedoms - 2.0 * data.LineCount / 3) / each));
    }

    /// <summary>Tries one kind of proposal, unless it has failed on as many poles already.</summary>
    private Fit? Accept(Assessment state, string kind, Func<Assessment, IEnumerable<Proposal>> proposals)
    {
        var key = $"{kind} {state.Evidence.Count} {state.Model.Transient}";
        var better = done.Contains(key) ? null : judge.Accept(state, proposals(state));
        if (better is null || better.Model.Transient != state.Model.Transient)
        {
            done.Add(key);
        }

        // Whatever was accepted has changed the residual, so its peaks are worth another round.
        stalls = better is null ? stalls : Math.Min(stalls, MostStalls - 1) - 1;
        return better?.Fit;
    }

    /// <summary>
    /// A strong mode just beyond a cut leaves no peak to find, only a misfit that could pass for a delay.
    /// </summary>
    private Fit? ProbeEdges(Assessment state)
    {
        var (data, (below, above)) = (state.Data, state.Data.Source.IsCut);
        if (state.Evidence.Count == 0 || !(below || above) || Room(state) < 2 || !done.Add("edges"))
        {
            return null;
        }

        stalls--;
        return Try(
            state,
            [
                .. below ? [new Complex(-0.02, 0.9) * data.Low] : (Complex[])[],
                .. above ? [new Complex(-0.02, 1.1) * data.High] : (Complex[])[],
            ]);
    }

    private Fit? MoveDelay(Assessment state)
    {
        if (state.Evidence.Count == 0
            || delaySearches == 0
            || !done.Add($"delay {state.Evidence.Count} {state.Model.Delay}"))
        {
            return null;
        }

        var proposals = DelaySearch.Proposals(state);
        var better = judge.Accept(state, proposals);
        delaySearches--;
        if (better is not null)
        {
            tried.Clear();
            stalls = -1;
        }

        return better?.Fit;
    }

    private Fit? AddPeaks(Assessment state) =>
        stalls < MostStalls ? Try(state, Candidates.Of(state, Math.Min(MostNewPoles, Room(state)), WasTried)) : null;

    private Fit? Split(Assessment state)
    {
        var splits =
            stalls > MostStalls || !done.Add($"split {state.Evidence.Count}")
                ? []
                : Candidates.Splits(state).Take(Room(state)).ToList();
        var model = splits.Aggregate(state.Model, (moved, split) =>
            moved.Replacing(split.Host, split.Host with { Lambda = moved.Confined(split.Host, split.Moved) }));
        return Try(state, splits.ConvertAll(split => split.Added), model);
    }

    /// <summary>
    /// On few lines, or after a hit, a missing mode can raise the noise around it enough to hide itself.
    /// </summary>
    private Fit? TrustPeaks(Assessment state) =>
        (
            state.Evidence.Count == 0
            || state.Data.ExcitedLines < FewLines
            || (state.Data.IsImpact && state.Scatter > state.Fit.Excess))
        && Room(state) > 0
        && done.Add($"trust {state.Evidence.Count}")
            ? Try(
                state,
                [
                    .. PeakScan
                        .Run(state, 0)
                        .Select(peak => peak.Lambda)
                        .Where(place => IsResonant(place) && !WasTried(place))
                        .Take(Math.Min(PeaksOnTrust, Room(state))),
                ])
            : null;

    /// <summary>
    /// One pole cannot fit two close modes of opposite sign. It leaves a peak of noise that weights its own lines down,
    /// and is pruned. So a strong peak that has no pole when all else has been tried is given two at once.
    /// </summary>
    private Fit? PairAtPeak(Assessment state)
    {
        if (stalls <= 0 || state.IsNonlinear || Room(state) < 2 || !done.Add($"pair {state.Evidence.Count}"))
        {
            return null;
        }

        var places = PeakScan.Run(state, PeakScan.StrongGain(state) * state.Scatter).Select(peak => peak.Lambda)
            .Where(place => IsResonant(place)
                && state.Model.Poles.All(pole => Pole.Likeness(pole.Lambda, place) < BareLikeness))
            .Take(1)
            .SelectMany(place => (Complex[])[place + new Complex(0, place.Real), place - new Complex(0, place.Real)]);
        return Try(state, [.. places]);
    }

    private static bool IsResonant(Complex place) => place.Real < 0 && -place.Real < MostDamping * place.Imaginary;

    /// <summary>New poles are placed together, and each is then judged by itself in the pruning.</summary>
    private Fit? Try(Assessment state, List<Complex> places, Model? start = null)
    {
        if (places.Count == 0)
        {
            return null;
        }

        tried.AddRange(places);
        var fit = Place(state.Objective, start ?? state.Model, places);
        var names = fit.Model.Poles.TakeLast(places.Count).Select(pole => Judge.Name(pole, fit.Model));
        judge.Log(
            $"on trial, the {string.Join("; the ", names)}",
            (state.Fit.SettledCost - fit.SettledCost) / state.Scatter,
            accepted: true);
        return fit;
    }

    private bool WasTried(Complex place) =>
        tried.Any(old => old.Real * place.Real > 0 && Pole.Likeness(old, place) > SameLikeness);
}
