using Rig.Identification;

namespace Rig.Results;

/// <summary>What a result was made from, whatever the kind of test.</summary>
/// <param name="Inputs">The columns of the gains.</param>
/// <param name="Outputs">The rows of the gains.</param>
/// <param name="Records">The files.</param>
/// <param name="Warnings">What is suspicious in the files themselves.</param>
internal sealed record Origin(
    IReadOnlyList<ChannelEntry> Inputs,
    IReadOnlyList<ChannelEntry> Outputs,
    IReadOnlyList<RecordEntry> Records,
    IEnumerable<Diagnosis> Warnings)
{
    /// <summary>Whether the ticks were uneven.</summary>
    public bool IsUneven { get; init; }

    /// <summary>The document of a result, less what only time records have.</summary>
    /// <param name="result">The result.</param>
    /// <param name="given">What the user said.</param>
    /// <param name="used">The same, completed from the files.</param>
    /// <param name="seconds">How long the identification took.</param>
    public ResultDocument Describe(
        IdentificationResult result, IdentificationOptions given, IdentificationOptions used, double seconds)
    {
        Diagnosis[] warnings = [.. Warnings, .. result.Warnings];
        return new ResultDocument
        {
            Version = ResultDocument.CurrentVersion,
            Kind = Words.Kinds.WordFor(result.Kind),
            Roving = result.Roving is { } roving ? Words.Rovings.WordFor(roving) : null,
            ShapePoints = result.ShapePoints.Count > 0 ? [.. result.ShapePoints.Select(PointEntry.Of)] : null,
            Modes = [.. result.Modes.Select(ModeEntry.Of)],
            Doubtful = [.. result.Doubtful.Select(ModeEntry.Of)],
            Mac = result.Mac,
            DelaySeconds = result.DelaySeconds,
            DelayStdSeconds = result.DelayStdSeconds,
            OutputDelaysSeconds = result.Model.OutputDelaysSeconds,
            FitPercent = result.FitPercent,
            NoiseRms = result.Response.NoiseRms,
            DistortionRms = result.Response.DistortionRms,
            InputPeriodSeconds = result.InputPeriodSeconds,
            Edits = EditsEntry.Of(used),
            Warnings = [.. warnings.Select(warning => warning.Message)],
            WarningCodes = [.. warnings.Select(warning => warning.Code)],
            Inputs = Inputs,
            Outputs = Outputs,
            Records = Records,
            Band = new BandEntry(result.Band.LowHz, result.Band.HighHz),
            Sensor = Words.Sensors.WordFor(result.Sensor),
            Hold = Words.Holds.WordFor(result.Hold),
            Method = Words.Methods.WordFor(used.Method),
            Sources = SettingSources.Of(given, used, result, IsUneven),
            ComplexResidues = result.ComplexResidues,
            StartedAtRest = result.StartedAtRest,
            Stages = [.. result.Stages.Select(one =>
                new StageEntry(one.Name, one.Cost, one.Iterations, one.Converged))],
            Converged = result.Converged,
            IdentifySeconds = seconds,
        };
    }
}
