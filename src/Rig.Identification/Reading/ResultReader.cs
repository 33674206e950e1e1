using Rig.Identification.Automatic;
using Rig.Identification.Diagnosing;
using Rig.Identification.Fitting;
using Rig.Identification.Measuring;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Scoring;
using Rig.Identification.Search;

namespace Rig.Identification.Reading;

/// <summary>Sorts a finished fit's poles into modes and candidates, and completes the result.</summary>
internal static class ResultReader
{
    private const int MostDoubtful = 5;

    /// <summary>A mode needs this many cycles in the record to be told from drift.</summary>
    private const double FewestCycles = 2.5;

    /// <summary>A fit has failed if it explains under this share of the power that the measured response explains.</summary>
    private const double LeastExplained = 0.5;

    /// <summary>That is only asked where the measured response explains at least this share of the outputs' power.</summary>
    private const double LeastCoherent = 0.3;

    public static IdentificationResult Read(ModalFit found, Preparation prepared, IdentificationOptions options)
    {
        var (final, band) = (found.Final, prepared.Band);
        var measured = Measure(final.Model);
        var explained = Explained(final.Model, measured);
        if (HasFailed(explained) && Explained(found.Finding.State.Model, Measure(found.Finding.State.Model)) is var free && !HasFailed(free)
            && options.StruckModesHz is not { Count: > 0 })
        {
            // The search's own model assumes nothing of the sensor, the gains or the background.
            (final, measured, explained) = (found.Finding.State, Measure(found.Finding.State.Model), free);
        }

        var (model, failed) = (final.Model, HasFailed(explained) && options.StruckModesHz is not { Count: > 0 });
        var reader = new ModalParameters(final, found.Choice.Sensor);
        var added = (options.AddedModesHz ?? []).Select(hz => Edits.Named(model, hz)).ToList();
        var candidates = final.Evidence
            .Where(one => one.Pole.IsResonance && band.Contains(model.Data.ToHz(one.Pole.Frequency)))
            .Select(one => (Evidence: one, Mode: reader.Read(one) with { Doubt = failed ? "part of a fit that failed" : Doubt(one) }))
            .OrderBy(one => !IsAdded(one.Evidence)).ThenBy(one => one.Mode.Doubt is not null).ThenByDescending(one => one.Evidence.Strength)
            .ToList();
        var trusted = candidates.Count(one => one.Mode.Doubt is null || IsAdded(one.Evidence));
        var chosen = candidates.Take(failed ? 0 : options.ModeCount ?? Math.Min(trusted, IdentificationOptions.MostModes)).ToList();
        var result = new IdentificationResult
        {
            Modes = [.. chosen.Select(one => one.Mode with { Doubt = null }).OrderBy(mode => mode.FrequencyHz)],
            Doubtful = [.. candidates.Skip(chosen.Count).Take(MostDoubtful)
                .Select(one => one.Mode with { Doubt = one.Mode.Doubt ?? "beyond the number of modes asked for" }).OrderBy(mode => mode.FrequencyHz)],

            // The holds differ by half a sample of delay.
            DelayStdSeconds = reader.DelayStd is { } std ? double.Hypot(std, found.Choice.HoldIsClear ? 0 : model.Data.Period / 2) : null,
            ComplexResidues = chosen.Count > 0 && chosen.All(one => !one.Evidence.Pole.RealGain),
            Accidents = [.. found.Finding.Accidents.OrderBy(accident => (accident.Record, accident.Seconds))],
            Stages = found.Stages,
            Model = reader.WholeModel(),
        };
        result = Complete(result, model, prepared, measured) with { Sensor = found.Choice.Sensor };
        return result with
        {
            Warnings = failed ? [FitDiagnosis.Failure(explained)]
                : [.. FitDiagnosis.Of(found, result, options, chosen.ConvertAll(one => (one.Mode, reader.Inflation(one.Evidence).Frequency)), trusted)],
        };

        bool IsAdded(Evidence one) => one.Pole.IsPinned && (one.Pole.Home is not null && options.StruckModesHz is not { Count: > 0 } || added.Contains(one.Pole));
    }

    /// <summary>Adds what every method reports in the same way.</summary>
    public static IdentificationResult Complete(IdentificationResult result, Model model, Preparation prepared, MeasuredResponse? measured = null) => result with
    {
        Band = prepared.Band,
        Hold = model.Hold,
        Sensor = model.Sensor,
        StartedAtRest = model.Transient == Transient.FromRest,
        InputPeriodSeconds = prepared.Scatter?[0].Periods.Length * model.Data.Period,
        Mac = [.. result.Modes.Select(one => result.Modes.Select(other => Shapes.Mac(one.Shape, other.Shape)).ToArray())],
        FitPercent = FitPercent.Of(model, prepared.Band),
        Response = ResponseReader.Of(measured ?? Measure(model), prepared.Scatter, model, result.Model, prepared.Band),
    };

    /// <summary>The data are shifted by the delay already, unless they are a mean period.</summary>
    private static MeasuredResponse Measure(Model model) =>
        new(model.Data, [.. model.Delays.Select(delay => model.Data.IsAveraged ? Math.Round(delay) : 0)]);

    /// <summary>The mean share of an output's power that the model explains, and that the measured response does.</summary>
    private static (double Model, double Measured) Explained(Model model, MeasuredResponse measured)
    {
        var (data, residual) = (model.Data, Objective.Residual(model.Data, model));
        var shares = data.ForEachOutput(o =>
        {
            var whole = MeasuredResponse.Energy(data, Array.ConvertAll(data.Records, record => record.Outputs), o) + 1e-300;
            return (Model: 1 - MeasuredResponse.Energy(data, residual, o) / whole, Measured: 1 - measured.Unexplained[o] / whole);
        });
        return (shares.Average(share => share.Model), shares.Average(share => share.Measured));
    }

    private static bool HasFailed((double Model, double Measured) explained) =>
        explained.Measured > LeastCoherent && !(explained.Model > LeastExplained * explained.Measured);

    /// <summary>Which part of the score keeps a resonance from being a mode, or what the record cannot show; else null.</summary>
    private static string? Doubt(Evidence one)
    {
        var (data, charge) = (one.Near.Data, one.ChargeAt(Score.SigmasForAMode));
        return data.Source.IsDrift ? "the input is little more than a drift, and can hardly have excited it"
            : one.Pole.Frequency < FewestCycles * data.Spacing && !data.IsAveraged ? "so slow that the record holds only a cycle or two of it"
            : one.IsMode ? null
            : one.Loss / one.Scatter < charge ? "barely above the residual near it"
            : one.Strength < charge ? "no larger than the distortion that a stronger mode causes"
            : "broad and small, so it may be a filter, a delay or the modes beyond the band";
    }
}
