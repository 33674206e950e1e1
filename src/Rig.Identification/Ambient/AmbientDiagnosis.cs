using Rig.Identification.Checking;

namespace Rig.Identification.Ambient;

/// <summary>What limits a fit of ambient motion.</summary>
internal static class AmbientDiagnosis
{
    /// <summary>A damping is loose if its standard deviation is over this share of it.</summary>
    private const double LooseShare = 0.25;

    /// <summary>The factor on a mode's variance at which the user is told of the misfit.</summary>
    private const double NotableScatter = 2;

    public static IEnumerable<Diagnosis> Of(
        List<(AmbientPeak Peak, Mode Mode)> modes,
        int trusted,
        AmbientLines lines,
        Band band,
        IdentificationOptions options,
        bool isComplete)
    {
        if (modes.Count == 0)
        {
            yield return new(
                "no-modes",
                "The record shows no tap, and no resonance stands clear in its spectrum. Record for longer, move the "
                + "sensor, or widen the band.");
        }

        // Each record finds a tone for itself.
        var tones = lines.TonesHz.Where((hz, n) =>
            band.Contains(hz) && (n == 0 || hz - lines.TonesHz[n - 1] > 2 * lines.SpacingHz));
        if (tones.ToList() is { Count: > 0 } steady)
        {
            yield return new(
                "tone",
                $"The steady tone at {Phrases.Hertz(steady)} is taken to come from a machine or the mains, so it is "
                    + "not listed as a mode. If it may hide one, record again with its source switched off.");
        }

        if (Where(one => one.Mode.Doubt is not null) is { } weak)
        {
            yield return new(
                "weak-mode",
                $"The data give little support to a mode at {weak}; it is listed only because it was asked for. Do not "
                    + "rely on it or its error bars. Record for longer to see whether it is real.");
        }

        if (trusted > modes.Count || options.ModeCount > modes.Count)
        {
            yield return new(
                "mode-count",
                $"The data show {trusted} modes in the band, and {modes.Count} are listed. Leave any mode count out so "
                    + "that Rig chooses it, or change the band.");
        }

        if (Where(one => one.Mode.DampingStd > LooseShare * one.Mode.DampingRatio) is { } loose)
        {
            yield return new(
                "short-record",
                $"The record is too short to measure the damping at {loose} to within 25 %. A record four times as "
                    + "long halves the error bar.");
        }

        if (Where(one => one.Peak.Fit.Scatter > NotableScatter) is { } misfit)
        {
            yield return new(
                "residual",
                $"The peak at {misfit} does not quite have the form of one mode under a steady random force, so its "
                    + "error bars were widened. The force may come in bursts, or the structure may change with time. "
                    + "Identify parts of the record separately and compare them.");
        }

        if (Where(one => !one.Peak.Fit.Converged) is { } unsettled)
        {
            yield return new(
                "not-converged",
                $"The fit at {unsettled} did not converge, so the mode may be further off than its error bars say. "
                    + "Narrow the band around it, or record for longer.");
        }

        if (!isComplete)
        {
            yield return new(
                "search-limit",
                "The search for modes reached its limit of work before it had finished, so weak modes may be missing. "
                    + "Narrow the band, and identify one part of it at a time.");
        }

        string? Where(Predicate<(AmbientPeak Peak, Mode Mode)> applies) =>
            modes.FindAll(applies) is { Count: > 0 } found
            ? Phrases.Hertz(found.Select(one => one.Mode.FrequencyHz))
            : null;
    }
}
