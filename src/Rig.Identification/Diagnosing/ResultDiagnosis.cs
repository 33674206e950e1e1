using Rig.Identification.Checking;
using Rig.Identification.Spectra;

namespace Rig.Identification.Diagnosing;

/// <summary>What limits a result, whichever method gave it.</summary>
internal static class ResultDiagnosis
{
    /// <summary>Under this fit, in per cent, the input explains less than a fifth of an output's power.</summary>
    private const double PoorFit = 10;

    public static IEnumerable<Diagnosis> Of(IdentificationResult result, SpectralData data, Band excited) =>
        result.Warnings.Any(warning => warning.Code == "fit-failed") && !data.Source.IsDrift
            ? []
            : Relation(result, data, excited).Concat(Modes(result, data, excited));

    private static IEnumerable<Diagnosis> Relation(IdentificationResult result, SpectralData data, Band excited)
    {
        var poor = Enumerable.Range(0, data.Outputs).Where(o => result.FitPercent[o] < PoorFit).ToList();
        if (data.Source.IsDrift)
        {
            yield return new(
                "no-excitation",
                "The input is little more than a slow drift, so it can hardly have excited a mode. Check that the "
                    + "right channel is the input, and that the hit or the drive is inside the record.");
        }
        else if (result.Modes.Count == 0
            && (
                excited.HighHz - excited.LowHz < data.ToHz(0.03 * Math.PI)
                || excited.HighHz < result.Band.LowHz
                || excited.LowHz > result.Band.HighHz))
        {
            yield return new(
                "no-excitation",
                $"The input has nearly all of its power between {Phrases.Number(excited.LowHz)} and "
                    + $"{Phrases.Number(excited.HighHz)} Hz, and excites no mode. Check that the right channel is the "
                    + "input, and that the hit or the drive is inside the record.");
        }
        else if (result.Modes.Count == 0 && poor.Count == data.Outputs)
        {
            yield return new(
                "unrelated",
                "The output does not follow the input, so there are no modes to report. "
                    + "Check that the input channel holds the excitation and not only noise, and check the wiring.");
        }
        else if (result.Modes.Count == 0)
        {
            yield return new(
                "no-modes",
                result.Doubtful.Count > 0
                    ? "The output follows the input, but no resonance is strong enough to be told from noise and "
                        + "distortion. Record for longer, or at another level."
                    : "The output follows the input, but shows no resonance in the band. Widen the band or the "
                        + "excitation, or move the sensor.");
        }
        else if (poor.Count > 0)
        {
            var outputs = Phrases.List([.. poor.Select(o => Phrases.Output(data.Source.Measurements[0], o))]);
            yield return new(
                "poor-fit",
                data.Longest.References.Length > 0
                    ? $"The model explains little of {outputs}. Under feedback that happens at the lowest frequencies, "
                        + "where the controller cancels the reference. An unstable pole below the band may also have "
                        + "been missed. Do not use the model at those frequencies: start the band higher, or make the "
                        + "reference stronger there."
                    : $"The input explains little of {outputs}, so the gains and shapes there may be unreliable. If "
                        + "that is another input, name it as one. If not, check the sensor and its wiring, or drive "
                        + "harder.");
        }

        if (!result.Converged)
        {
            yield return new(
                "not-converged",
                "The fit did not converge, so the modes may be further off than their error bars say. Narrow the band, "
                    + "or state the mode count.");
        }
    }

    private static IEnumerable<Diagnosis> Modes(IdentificationResult result, SpectralData data, Band excited)
    {
        if (Where(mode => mode.DampingStd > 0.25 * Math.Abs(mode.DampingRatio)) is { } loose)
        {
            yield return new(
                "short-record",
                $"The record is too short or too noisy to measure the damping at {loose} to within 25 %. Record for "
                    + "several times as long as the mode takes to die away.");
        }

        if (Where(mode => mode.FrequencyHz > data.ToHz(0.9 * Math.PI)) is { } high)
        {
            yield return new(
                "near-nyquist",
                $"The mode at {high} is close to half the sample rate, and may be the alias of a higher one. Sample "
                    + "faster, or put an anti-alias filter on the sensor.");
        }

        if (Where(mode => IsNearEdge(mode, result.Band) || IsNearEdge(mode, excited)) is { } edge)
        {
            yield return new(
                "band-edge",
                $"The mode at {edge} is at the edge of the band or of the excitation, so part of its peak is not seen "
                    + "and its values are less reliable. Widen the band or the excitation.");
        }

        string? Where(Func<Mode, bool> applies) =>
            result.Modes.Where(applies).Select(mode => mode.FrequencyHz).ToList() is { Count: > 0 } found
                ? Phrases.Hertz(found)
                : null;
    }

    private static bool IsNearEdge(Mode mode, Band band)
    {
        var reach = mode.FrequencyHz * Math.Clamp(2 * mode.DampingRatio, 0.01, 0.3);
        return mode.FrequencyHz - reach < band.LowHz || mode.FrequencyHz + reach > band.HighHz;
    }
}
