using System.Numerics;

namespace Rig.Identification.Tracking;

/// <summary>
/// The tracked modes: refines them on a window's lines, adds those that the residual shows, and decides which are
/// listed. It is harder to join the list than to stay in it, and both take several updates, so the list does not flicker.
/// </summary>
internal sealed class ModeList(IEnumerable<TrackedMode> known)
{
    /// <summary>The evidence that keeps a mode in the model, that gets it there, and that gets it listed.</summary>
    private const double KeptSigmas = 4, FittedSigmas = 5.5, ListedSigmas = 7;

    private const int UpdatesToJoin = 2, UpdatesToLeave = 3;

    /// <summary>A listed mode's damping stands this many standard deviations from none, which a tone's does not.</summary>
    private const double DampingSigmas = 3;

    /// <summary>A broader peak cannot be told from the polynomials around it.</summary>
    private const double MostDamping = 0.25;

    /// <summary>A step of fewer standard deviations than this has arrived.</summary>
    private const double Settled = 0.5;

    /// <summary>These bound the work of one update.</summary>
    private const int MostSweeps = 6, MostTrialSteps = 12, MostRefusals = 3, MostAdditions = 12;

    /// <summary>
    /// A mode with this <see cref="TrackedMode.Roughness"/> is distorted or drifting. A second pole within this many of
    /// their summed half-widths would only mimic that.
    /// </summary>
    private const double Rough = 3, MimicWidths = 3;

    /// <summary>A refused place is tried again when it promises this many times as much, or after this many updates.</summary>
    private const double RetryGain = 1.5, RetryUpdates = 8;

    private readonly List<(Prospect Prospect, long Update)> refused = [];
    private List<TrackedMode> modes = [.. known];
    private long updates;

    public IEnumerable<TrackedMode> Listed => modes.Where(mode => mode.IsListed).OrderBy(mode => mode.Pole.Imaginary);

    public void Change(Func<TrackedMode, TrackedMode> change) => modes = modes.ConvertAll(mode => change(mode));

    public void Update(LineSpectra lines)
    {
        // The window's end has moved, so the first sweep finds the transients anew.
        updates++;
        Change(mode => mode with { Transients = new Complex[lines.Outputs], LastStep = double.PositiveInfinity });
        Sweep(lines, modes, _ => true);
        Sweep(lines, modes, _ => true);
        for (var sweep = 2; sweep < MostSweeps; sweep++)
        {
            Sweep(lines, modes, mode => mode.LastStep > Settled);
        }

        modes.RemoveAll(mode => !mode.IsListed && !Holds(mode, KeptSigmas));
        Grow(lines);
        var before = modes;
        Change(mode => Judged(mode, before));
        modes.RemoveAll(mode => mode is { IsListed: true, Streak: >= UpdatesToLeave });
    }

    private static void Sweep(LineSpectra lines, List<TrackedMode> modes, Func<TrackedMode, bool> isDue)
    {
        for (var m = 0; m < modes.Count; m++)
        {
            if (isDue(modes[m]) && BlockStep.Take(lines, modes, m) is var next)
            {
                // A step that leaves the possible is not taken, and counts against the mode.
                modes[m] = IsPossible(next) ? next : modes[m] with { Gain = 0, LastStep = 0 };
            }
        }
    }

    private static bool IsPossible(TrackedMode mode) =>
        mode.Pole.Imaginary is > 0 and < Math.PI && Math.Abs(mode.DampingRatio) < MostDamping
        && double.IsFinite(mode.Gain);

    private static bool Holds(TrackedMode mode, double sigmas) =>
        mode.Evidence >= sigmas && double.IsFinite(mode.PoleStd);

    private static bool AreClose(TrackedMode one, TrackedMode other) =>
        Math.Abs(one.Pole.Imaginary - other.Pole.Imaginary) < MimicWidths * (one.Width + other.Width);

    private static bool Mimics(TrackedMode mode, List<TrackedMode> all) => all.Exists(other =>
        !ReferenceEquals(other, mode) && AreClose(mode, other) && Math.Max(other.Roughness, mode.Roughness) > Rough
        && (other.IsListed || other.Gain > mode.Gain));

    private static TrackedMode Judged(TrackedMode mode, List<TrackedMode> all)
    {
        if (mode.IsListed)
        {
            return mode with { Streak = Holds(mode, KeptSigmas) ? 0 : mode.Streak + 1 };
        }

        var isClear = Holds(mode, ListedSigmas) && mode.LastStep <= 2 * Settled
            && -mode.Pole.Real > DampingSigmas * mode.PoleStd && !Mimics(mode, all);
        return !isClear ? mode with { Streak = 0 }
            : mode.Streak + 1 < UpdatesToJoin ? mode with { Streak = mode.Streak + 1 }
            : mode with { Streak = 0, IsListed = true };
    }

    private void Grow(LineSpectra lines)
    {
        bool IsNear(Complex one, Complex other) =>
            Math.Abs(one.Imaginary - other.Imaginary) < Math.Abs(one.Real) + Math.Abs(other.Real) + lines.Spacing;
        refused.RemoveAll(old => updates - old.Update > RetryUpdates);
        List<Complex> added = [];
        var refusals = 0;
        foreach (var prospect in ResidualScan.Of(lines, modes))
        {
            if (refusals == MostRefusals || added.Count == MostAdditions || modes.Count == IdentificationOptions.MostModes)
            {
                break;
            }

            if (added.Exists(pole => IsNear(pole, prospect.Pole)) || refused.Exists(old =>
                IsNear(old.Prospect.Pole, prospect.Pole) && prospect.Gain < RetryGain * old.Prospect.Gain))
            {
                continue;
            }

            if (Tried(lines, prospect) is { } larger)
            {
                modes = larger;
                added.Add(larger[^1].Pole);
            }
            else
            {
                refused.Add((prospect, updates));
                refusals++;
            }
        }

        if (added.Count > 0)
        {
            Sweep(lines, modes, _ => true);
        }
    }

    /// <summary>The modes with one more, fitted together with those that it is close to; null if it does not hold.</summary>
    private List<TrackedMode>? Tried(LineSpectra lines, Prospect prospect)
    {
        List<TrackedMode> trial = [.. modes, TrackedMode.At(prospect.Pole, lines.Outputs)];
        for (var step = 0; step < MostTrialSteps; step++)
        {
            var fresh = trial[^1] = BlockStep.Take(lines, trial, trial.Count - 1);
            if (!IsPossible(fresh))
            {
                return null;
            }

            Sweep(lines, trial, mode => !ReferenceEquals(mode, fresh) && AreClose(mode, fresh));
            if (step > 0 && fresh.LastStep <= Settled)
            {
                var harms = modes.Zip(trial).Any(pair => pair.First.IsListed && !Holds(pair.Second, KeptSigmas));
                return Holds(fresh, FittedSigmas) && !harms && !Mimics(fresh, trial) ? trial : null;
            }
        }

        return null;
    }
}
