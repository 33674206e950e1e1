using Rig.Identification.Automatic;
using Rig.Identification.Checking;
using Rig.Identification.Modelling;
using Rig.Identification.Scoring;
using Rig.Identification.Search;

namespace Rig.Identification.Diagnosing;

/// <summary>What the automatic fit says of its own assumptions.</summary>
internal static class FitDiagnosis
{
    /// <summary>The factor on a mode's variance at which the user is told of the misfit.</summary>
    private const double NotableInflation = 3;

    /// <summary>Below this many radians a sample, the holds differ by under half a per cent in gain.</summary>
    private const double HoldMatters = 0.3;

    public static Diagnosis Failure(double byModel, double byMeasurement) =>
        new(
            "fit-failed",
            $"The fit failed, so no modes are listed. The best model explains {Math.Max(100 * byModel, 0):F0} % of the "
                + "output's power, "
                + $"where the measured response explains {100 * byMeasurement:F0} %. Look at the measured response, "
                + "check any stated "
                + "delay or hold, and try a narrower band.");

    /// <param name="found">The fit.</param>
    /// <param name="result">The result, without its warnings.</param>
    /// <param name="options">What the user stated.</param>
    /// <param name="modes">
    /// The reported modes, each with any doubt that the user overrode and the factor on its variances.
    /// </param>
    /// <param name="trusted">How many modes the data alone would give.</param>
    public static IEnumerable<Diagnosis> Of(
        ModalFit found,
        IdentificationResult result,
        IdentificationOptions options,
        List<(Mode Mode, double Inflation)> modes,
        int trusted) =>
        [
            .. Events(found.Final.Model, result),
            .. Listing(found, options, modes, trusted),
            .. Misfit(found.Final, modes),
            .. Assumptions(found, result),
        ];

    private static IEnumerable<Diagnosis> Events(Model model, IdentificationResult result)
    {
        var tones = model.Poles.Where(pole => pole.Kind == PoleKind.Disturbance && pole.IsPair)
            .Select(pole => model.Data.ToHz(pole.Frequency))
            .Where(result.Band.Contains)
            .ToList();
        if (tones.FindAll(Score.IsMains) is { Count: > 0 } hum)
        {
            yield return new(
                "hum",
                $"There is mains hum at {Phrases.Hertz(hum)}. The fit allows for it, and it is not listed as a mode. "
                    + "To reduce it, check the shielding and the grounding.");
        }

        if (tones.FindAll(hz => !Score.IsMains(hz)) is { Count: > 0 } others)
        {
            yield return new(
                "undriven",
                $"There is motion at {Phrases.Hertz(others)} that the input does not explain, so it is not listed as a "
                    + "mode. It may come from a machine nearby. If you expect a mode there, let the structure come to "
                    + "rest before the test, and make sure that the input covers that frequency.");
        }

        if (result.Accidents.Count > 0)
        {
            var kinds = result.Accidents.GroupBy(accident => accident.Kind)
                .Select(kind => $"{kind.Count()} {(kind.Key == AccidentKind.Knock ? "knock" : "wild sample")}"
                    + (kind.Count() > 1 ? "s" : ""));
            yield return new(
                "accidents",
                $"The record has {Phrases.List([.. kinds])}, which the fit left out so that the modes are not "
                    + "disturbed. Keep the bench still during a test, and check the cables for loose contacts.");
        }

        if (result.Modes.Where(mode => mode.DampingRatio < 0).Select(mode => mode.FrequencyHz).ToList() is
            { Count: > 0 } growing)
        {
            yield return new(
                "growing-mode",
                $"The mode at {Phrases.Hertz(growing)} grows instead of dying away, so its damping is negative. "
                    + "The structure is unstable there unless feedback holds it.");
        }

        // An unstable pole beyond the fitted lines only bends the response, and is no finding.
        if (model.Poles.Where(pole =>
                    pole is { Kind: PoleKind.Driven, Grows: true, IsPair: false }
                    && pole.Frequency > model.Data.Low
                    && pole.Frequency < model.Data.High)
                .Select(pole => model.Data.ToHz(pole.Frequency))
                .ToList() is
            { Count: > 0 } falling)
        {
            yield return new(
                "unstable",
                $"The model has an unstable real pole at {Phrases.Hertz(falling)}: without its feedback, the structure "
                    + "would run away. That pole does not oscillate, so it is in the exported model but not in the "
                    + "table of modes.");
        }
    }

    private static IEnumerable<Diagnosis> Listing(
        ModalFit found,
        IdentificationOptions options,
        List<(Mode Mode, double Inflation)> modes,
        int trusted)
    {
        if (modes.Where(one => one.Mode.Doubt is not null).Select(one => one.Mode.FrequencyHz).ToList() is
            { Count: > 0 } weak)
        {
            yield return new(
                "weak-mode",
                $"The data give little support to a mode at {Phrases.Hertz(weak)}; it is listed only because it was "
                    + "asked for. Do not rely on it or its error bars. Identify again without adding a mode or stating "
                    + "a mode count, or repeat the test with a stronger drive or a longer record.");
        }

        if (trusted > modes.Count || options.ModeCount > modes.Count)
        {
            var asked = options.ModeCount is { } count
                ? $"{count} were asked for"
                : $"at most {IdentificationOptions.MostModes} are listed";
            yield return new(
                "mode-count",
                $"The data show {trusted} modes in the band, and {asked}. "
                    + (options.ModeCount is null
                        ? "Narrow the band, and identify one part of it at a time."
                        : "Leave the mode count out so that Rig chooses it, or change the band."));
        }

        if (options
                .StruckModesHz?.Where(hz => Edits.Nearest(found.Finding.State.Model, hz, Edits.StrikingShare) is null)
                .ToList() is
            { Count: > 0 } missed)
        {
            yield return new(
                "nothing-struck",
                $"There is no mode near {Phrases.Hertz(missed)} to strike out, so nothing was removed there. Give a "
                    + "frequency from the table of modes.");
        }

        if (!found.Finding.IsComplete && modes.Count > 0)
        {
            yield return new(
                "search-limit",
                "The search for modes reached its limit of work before it had finished, so weak modes may be missing. "
                    + "Narrow the band, and identify one part of it at a time.");
        }
    }

    private static IEnumerable<Diagnosis> Misfit(Assessment final, List<(Mode Mode, double Inflation)> modes)
    {
        if (modes.FindAll(one => one.Inflation > NotableInflation || one.Mode.AmplitudeDependence is not null) is
            { Count: > 0 } misfits)
        {
            yield return new(
                "residual",
                $"The residual peaks at {Phrases.Hertz(misfits.Select(one => one.Mode.FrequencyHz))}: the model does "
                    + "not explain all of the motion there, so the error bars were widened. "
                    + (
                        misfits.Any(one => one.Mode.AmplitudeDependence is not null)
                            ? "The structure changes with its amplitude, so these modes hold only at this level. "
                            : "The structure is not quite linear, or an unmeasured force also shakes it. ")
                    + "Repeat the test at another level and compare the modes.");
        }
        else if (modes.Count > 0 && PeakScan.Run(final, PeakScan.StrongGain(final)).Count > 0)
        {
            yield return new(
                "residual",
                final.Data is { Source.IsImpulseResponse: true, IsResponses: false }
                    ? "The modes leave some ringing unexplained, so a weak mode may be missing or the structure may be "
                        + "nonlinear. Tap at another strength and compare the modes."
                    : "Part of the residual (measured minus modelled output) follows the input, so the model misses "
                        + "some of the response. If you stated a hold, a sensor or a delay, check it or leave it out. "
                        + "To test for nonlinearity, repeat the test at another level.");
        }
    }

    private static IEnumerable<Diagnosis> Assumptions(ModalFit found, IdentificationResult result)
    {
        if (result.ComplexResidues && found.Choice.NeedsPhases && !AcCoupling.Explains(result.Modes))
        {
            yield return new(
                "complex-residues",
                "The modes' gains needed a phase as well as a size to fit the data (complex residues). That is usual "
                    + "with filters in the measuring chain or with non-proportional damping. If you expected real "
                    + "modes, check the sensor type, the hold and the delay.");
        }

        if (result.Modes.Count > 0 && !found.Choice.SensorIsClear)
        {
            yield return new(
                "sensor-unclear",
                "The data do not show whether the sensor measures displacement, velocity or acceleration, so the gains "
                    + $"are given for {result.Sensor.ToString().ToLowerInvariant()} and may be wrong. State the "
                    + "sensor.");
        }

        if (!found.Choice.HoldIsClear
            && result.Modes.Any(mode => found.Final.Data.FromHz(mode.FrequencyHz) > HoldMatters))
        {
            yield return new(
                "hold-unclear",
                "The data do not show the hold, which is how the input behaves between samples. It changes the gains "
                    + "and the delay a little. State the hold: zero-order for the commands sent to a DAC, or "
                    + "band-limited for a force measured through an anti-alias filter.");
        }
    }
}
