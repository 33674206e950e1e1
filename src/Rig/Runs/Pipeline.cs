using System.Diagnostics;
using Rig.Display;
using Rig.Identification;
using Rig.Results;

namespace Rig.Runs;

/// <summary>The one way from files to modes. A live run goes through its own record, so a replay gives exactly its result.</summary>
internal static class Pipeline
{
    /// <summary>Identifies files or run folders of one structure together.</summary>
    public static Analysis Replay(IReadOnlyList<string> paths, ReplaySettings settings, CancellationToken cancellation)
    {
        CheckEdits(settings.Options);
        var sources = SourceSet.Load(paths, settings, cancellation);
        var options =
            sources.Complete(settings.Options) with { ProposalLog = settings.Options.ProposalLog ?? Log.DebugLines };

        options.Progress?.Report("Identifying");
        var start = Stopwatch.GetTimestamp();
        var result = Identifier.Identify([.. sources.Files.Select(file => file.ToMeasurement(sources.PeriodSeconds))], options, cancellation);
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        foreach (var stage in result.Stages)
        {
            Log.Current?.Debug($"Stage {stage.Name}: cost {stage.Cost:G6} after {stage.Iterations} iterations, {(stage.Converged ? "converged" : "not converged")}");
        }

        Log.Current?.Info($"Found {result.Modes.Count} modes in {sources.First.Path} in {seconds:F3} s");
        var document = Describe(result, sources, settings.Options, options, seconds);
        return new Analysis(result, document, sources.Files is [var only] ? only.Header : null);
    }

    private static void CheckEdits(IdentificationOptions options)
    {
        if (EditsEntry.Of(options) is not null && SettingSources.IsAdditive(options))
        {
            throw new UsageException("--add-mode and --strike-mode edit the automatic method's list of modes. "
                + "With --structure or --method, change the structure or --start.");
        }
    }

    private static AccidentEntry Describe(Accident accident, SourceSet sources) => new(
        accident.Kind == AccidentKind.Knock ? AccidentEntry.Knock : AccidentEntry.WildSample,
        accident.Record,
        sources.Files[accident.Record].Samples.StartSeconds + accident.Seconds,
        accident.Output);

    private static ResultDocument Describe(IdentificationResult result, SourceSet sources, IdentificationOptions given, IdentificationOptions used, double seconds)
    {
        var isUneven = sources.Files.Any(file => file.Samples.TimesSeconds is not null);
        Diagnosis[] warnings = [.. sources.Warnings(), .. result.Warnings];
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
            Accidents = result.Accidents.Count > 0 ? [.. result.Accidents.Select(one => Describe(one, sources))] : null,
            Edits = EditsEntry.Of(used),
            Warnings = [.. warnings.Select(warning => warning.Message)],
            WarningCodes = [.. warnings.Select(warning => warning.Code)],
            Inputs = sources.First.Inputs,
            Outputs = sources.First.Outputs,
            References = sources.First.References is [_, ..] references ? references : null,
            InputChoice = InputChoiceEntry.Of(sources.First.Samples.InputChoice),
            Records = [.. sources.Files.Select(file => new RecordEntry(file.Name, file.Samples.Inputs[0].Samples.Length))],
            RateHz = 1 / sources.PeriodSeconds,
            ClockUncertainty = sources.ClockUncertainty,
            AssumesSeconds = sources.First.Samples.AssumesSeconds,
            Band = new BandEntry(result.Band.LowHz, result.Band.HighHz),
            Sensor = Words.Sensors.WordFor(result.Sensor),
            Hold = Words.Holds.WordFor(result.Hold),
            Method = Words.Methods.WordFor(used.Method),
            Sources = SettingSources.Of(given, used, result, isUneven),
            ComplexResidues = result.ComplexResidues,
            StartedAtRest = result.StartedAtRest,
            Stages = [.. result.Stages.Select(stage => new StageEntry(stage.Name, stage.Cost, stage.Iterations, stage.Converged))],
            Converged = result.Converged,
            IdentifySeconds = seconds,
        };
    }
}
