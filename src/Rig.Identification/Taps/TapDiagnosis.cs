using Rig.Identification.Automatic;
using Rig.Identification.Checking;
using Rig.Identification.Diagnosing;
using Rig.Identification.Modelling;
using Rig.Identification.Scoring;

namespace Rig.Identification.Taps;

/// <summary>
/// What limits a fit of free motion. Warnings that speak of an input are put in other words, or left out.
/// </summary>
internal static class TapDiagnosis
{
    /// <summary>Under this fit, in per cent, free motion explains less than half of every output's power.</summary>
    private const double PoorFit = 30;

    private static readonly string[] OfAnInput =
    [
        "no-excitation", "unrelated", "no-modes", "poor-fit", "undriven", "complex-residues", "unstable", "fit-failed",
    ];

    public static IEnumerable<Diagnosis> Of(
        IdentificationResult result, Assessment final, Preparation prepared, int leftOut)
    {
        if (result.Modes.Count == 0)
        {
            yield return new(
                "no-modes",
                "No mode rings clearly above the noise after the taps. Tap harder, move the sensor, or widen the "
                    + "band.");
        }
        else if (result.FitPercent.Max() < PoorFit)
        {
            yield return new(
                "poor-fit",
                "The decaying modes explain little of the record, so their values may be unreliable. Something else "
                    + "shakes the structure, or the noise is high. Tap harder, or identify the record as ambient "
                    + "motion.");
        }

        var tones = final.Model.Poles.Where(pole => pole.Kind == PoleKind.Disturbance && pole.IsPair)
            .Select(pole => final.Data.ToHz(pole.Frequency))
            .Where(hz => result.Band.Contains(hz) && !Score.IsMains(hz));
        if (tones.ToList() is { Count: > 0 } steady)
        {
            yield return new(
                "tone",
                $"The motion at {Phrases.Hertz(steady)} does not die away, so it is taken for a machine's tone and is "
                    + "not listed. If it is a lightly damped mode, record for longer after each tap.");
        }

        if (leftOut > 0)
        {
            yield return new(
                "taps-left-out",
                $"{leftOut} of the taps that were found {(leftOut == 1 ? "is" : "are")} not fitted, because the other "
                    + "taps have longer decays or already give enough data. Let the structure ring out after each "
                    + "tap.");
        }

        var rest = ResultDiagnosis.Of(result, prepared.Whole, prepared.Excited).Concat(result.Warnings);
        foreach (var warning in rest.Where(warning => !OfAnInput.Contains(warning.Code)))
        {
            yield return warning;
        }
    }
}
