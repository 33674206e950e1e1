using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Tracking;

/// <summary>
/// The tracked modes: refines them on a window's lines, adds those that the residual shows, and decides which are
/// listed. It is harder to join the list than to stay in it, and both take several updates, so the list does not
/// flicker.
/// </summary>
internal sealed class ModeList(IEnumerable<TrackedMode> known)
{
    /// <summary>The evidence that keeps a mode in the model, that gets it there, and that gets it listed.</summary>
    private const double KeptSigmas = 4, FittedSigmas = 5.5, ListedSigmas = 7;

    private const int UpdatesToJoin = 2, UpdatesToLeave = 3;

    /// <summary>A peak that is narrower than the lines resolve may be two modes, so it waits for this many.</summary>
    private const int UpdatesToJoinUnresolved = 6;

    /// <summary>
    /// A listed mode's damping stands this many standard deviations from none, which a tone's does not.
    /// </summary>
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

    /// <summary>
    /// A mode's distortion has its shape, and reaches this many summed half-widths from it. On the few lines there it
    /// can pass for a second mode, so one needs this much evidence to join the list, and this much to stay.
    /// </summary>
    private const double AlikeMac = 0.8, ShadowWidths = 12, ShadowSigmas = 22, KeptShadowSigmas = 13;

    /// <summary>
    /// A refused place is tried again when it promises this many times as much, or after this many updates.
    /// </summary>
    private const double RetryGain = 1.5, RetryUpdates = 8;

    private readonly List<(Prospect Prospect, long Update)> refused = [];
    private List<TrackedMode> modes = [.. known];
    private long updates;

    public IEnumerable<TrackedMode> Listed => modes.Where(mode => mode.IsListed)
        .Select(mode => mode.Streak > 0 ? mode.LastClear ?? mode : mode).OrderBy(mode => mode.Pole.Imaginary);

    /// <summary>The modes that are fitted but not yet listed, and the peaks that all the modes leave.</summary>
    public IEnumerable<Prospect> Unlisted(LineSpectra lines) =>
    [
        .. modes.Where(mode => !mode.IsListed).Select(mode => new Prospect(mode.Pole, mode.Gain)),
        .. ResidualScan.Of(lines, modes),
    ];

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

        modes = modes.FindAll(mode => mode.IsListed || (Holds(mode, KeptSigmas) && !Mimics(mode, modes)));
        Grow(lines);
        var before = modes;
        Change(mode => Judged(mode, before, lines.Spacing));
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

    private static bool Stays(TrackedMode mode, List<TrackedMode> all) =>
        Holds(mode, KeptSigmas) && !IsShadow(mode, all, KeptShadowSigmas);

    private static bool AreClose(TrackedMode one, TrackedMode other) =>
        Math.Abs(one.Pole.Imaginary - other.Pole.Imaginary) < MimicWidths * (one.Width + other.Width);

    private static bool Mimics(TrackedMode mode, List<TrackedMode> all) =>
        IsShadow(mode, all, ShadowSigmas) || all.Exists(other =>
            !ReferenceEquals(other, mode) && (other.IsListed || other.Gain > mode.Gain) && AreClose(mode, other)
            && Math.Max(other.Roughness, mode.Roughness) > Rough);

    /// <summary>
    /// Whether it could be a stronger mode's distortion: it is faint or it grows, and it has that shape.
    /// </summary>
    private static bool IsShadow(TrackedMode mode, List<TrackedMode> all, double sigmas) =>
        mode.Earlier is null && (mode.Evidence < sigmas || mode.Pole.Real > 0) && all.Exists(other =>
            other.Evidence > mode.Evidence && (AreClose(mode, other) || other.Evidence > ShadowSigmas)
            && Math.Abs(mode.Pole.Imaginary - other.Pole.Imaginary) < ShadowWidths * (mode.Width + other.Width)
            && Shapes.Mac(mode.Residues, other.Residues) > AlikeMac);

    private static TrackedMode Judged(TrackedMode mode, List<TrackedMode> all, double spacing)
    {
        if (mode.IsListed)
        {
            return Stays(mode, all) ? Cleared(mode) : mode with { Streak = mode.Streak + 1 };
        }

        var isClear = Holds(mode, ListedSigmas) && mode.LastStep <= 2 * Settled
            && -mode.Pole.Real > DampingSigmas * mode.PoleStd && !Mimics(mode, all);
        var needed = Math.Tau * mode.Width < spacing ? UpdatesToJoinUnresolved : UpdatesToJoin;
        return !isClear ? mode with { Streak = 0 }
            : mode.Streak + 1 < needed ? mode with { Streak = mode.Streak + 1 }
            : Cleared(mode);
    }

    private static TrackedMode Cleared(TrackedMode mode) =>
        mode with { IsListed = true, Streak = 0, LastClear = mode with { LastClear = null } };

    private void Grow(LineSpectra lines)
    {
        bool IsNear(Complex one, Complex other) =>
            Math.Abs(one.Imaginary - other.Imaginary) < Math.Abs(one.Real) + Math.Abs(other.Real) + lines.Spacing;
        refused.RemoveAll(old => updates - old.Update > RetryUpdates);
        List<Complex> added = [];
        var refusals = 0;
        foreach (var prospect in ResidualScan.Of(lines, modes))
        {
            if (refusals == MostRefusals || added.Count == MostAdditions
                || modes.Count == IdentificationOptions.MostModes)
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

    /// <summary>
    /// The modes with one more, fitted together with those that it is close to; null if it does not hold.
    /// </summary>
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
                var harms = modes.Zip(trial).Any(pair =>
                    pair.First is { IsListed: true, Streak: 0 } && !Stays(pair.Second, trial));
                return Holds(fresh, FittedSigmas) && !harms && !Mimics(fresh, trial) ? trial : null;
            }
        }

        return null;
    }
}
