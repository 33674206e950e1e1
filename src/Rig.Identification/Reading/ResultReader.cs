using Rig.Identification.Automatic;
using Rig.Identification.Diagnosing;
using Rig.Identification.Measuring;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Scoring;

namespace Rig.Identification.Reading;

/// <summary>Sorts a finished fit's poles into modes and candidates, and completes the result.</summary>
internal static class ResultReader
{
    /// <summary>A mode needs this many cycles in the record to be told from drift.</summary>
    private const double FewestCycles = 2.5;

    /// <summary>
    /// A line with no width is a mode only if it stands this many charges high. Stray tones are many, and weak.
    /// </summary>
    private const double ToneCharges = 10;

    public static IdentificationResult Read(ModalFit found, Preparation prepared, IdentificationOptions options)
    {
        var (final, band) = (found.Final, prepared.Band);
        var yardstick = Yardstick.Of(final.Model, prepared);

        // A model from which the user has struck a mode is meant to explain less.
        var mayFail = options.StruckModesHz is not { Count: > 0 };
        if (mayFail
            && yardstick.HasFailed
            && Yardstick.Of(found.Finding.State.Model, prepared) is { HasFailed: false } free)
        {
            // The search's own model assumes nothing of the sensor, the gains or the background.
            (final, yardstick) = (found.Finding.State, free);
        }

        var (model, failed) = (final.Model, mayFail && yardstick.HasFailed);
        var reader = new ModalParameters(final, found.Choice.Sensor);
        var listing = new Listing<Evidence>(
            final.Evidence.Where(one => one.Pole.IsResonance && band.Contains(model.Data.ToHz(one.Pole.Frequency)))
                .Select(AsCandidate),
            failed ? 0 : options.ModeCount);
        var result = new IdentificationResult
        {
            Modes = listing.Modes,
            Doubtful = listing.Doubtful,

            // The holds differ by half a sample of delay.
            DelayStdSeconds = reader.DelayStd is { } std
                ? double.Hypot(std, found.Choice.HoldIsClear ? 0 : model.Data.Period / 2)
                : null,
            ComplexResidues = listing.Chosen.Count > 0 && listing.Chosen.All(one => !one.Source.Pole.RealGain),
            Accidents = [.. found.Finding.Accidents.OrderBy(accident => (accident.Record, accident.Seconds))],
            Stages = found.Stages,
            Model = reader.WholeModel(),
        };
        result = Complete(result, model, prepared, yardstick.Measured) with { Sensor = found.Choice.Sensor };
        var modes = listing.Chosen.ConvertAll(one => (one.Mode, reader.Inflation(one.Source).Frequency));
        return result with
        {
            Warnings = failed
                ? [FitDiagnosis.Failure(yardstick.ByModel, yardstick.ByMeasurement)]
                : [.. FitDiagnosis.Of(found, result, options, modes, listing.Trusted)],
        };

        Candidate<Evidence> AsCandidate(Evidence one)
        {
            var mode = reader.Read(one);
            var doubt = failed ? "part of a fit that failed" : Doubt(one, mode);
            return new(one, mode with { Doubt = doubt }, one.Strength, one.Pole.IsAdded);
        }
    }

    /// <summary>Adds what every method reports in the same way.</summary>
    public static IdentificationResult Complete(
        IdentificationResult result,
        Model model,
        Preparation prepared,
        MeasuredResponse? measured = null) =>
        result with
        {
            Band = prepared.Band,
            Hold = model.Hold,
            Sensor = model.Sensor,
            StartedAtRest = model.Transient == Transient.FromRest,
            InputPeriodSeconds = prepared.Scatter?[0].Periods.Length * model.Data.Period,
            Mac = Shapes.MacTable([.. result.Modes.Select(one => one.Shape)]),
            FitPercent = FitPercent.Of(model, prepared.Band),
            Response = ResponseReader.Of(
                measured ?? Yardstick.Measure(model, prepared),
                prepared.Scatter,
                model,
                result.Model,
                prepared.Band),
        };

    /// <summary>
    /// Which part of the score keeps a resonance from being a mode, or what the record cannot show; else null.
    /// </summary>
    private static string? Doubt(Evidence one, Mode mode)
    {
        var (data, charge) = (one.Near.Data, one.ChargeAt(Score.SigmasForAMode));
        return data.Source.IsDrift ? "the input is little more than a drift, and can hardly have excited it"
            : one.Pole.Frequency < FewestCycles * data.Spacing && !data.IsAveraged
                ? "so slow that the record holds only a cycle or two of it"
            : one.IsMode
                ? (
                    mode.DampingRatio < 2 * mode.DampingStd && one.Strength < ToneCharges * charge && !one.Pole.Grows
                        ? "weak and with no measurable damping, so it cannot be told from a stray tone"
                        : null)
            : one.Loss / one.Scatter < charge ? "barely above the noise and misfit near it"
            : one.Strength < charge ? "no larger than the distortion that a stronger mode causes"
            : "broad and small, so it may be a filter, a delay or the modes beyond the band";
    }
}
