using System.Diagnostics;
using Rig.Display;
using Rig.Identification;
using Rig.Records;
using Rig.Results;
using Rig.Shapes;

namespace Rig.Runs;

/// <summary>
/// The one way from files to modes. A live run goes through its own record, so a replay gives exactly its result.
/// </summary>
internal static class Pipeline
{
    /// <summary>Identifies files or run folders of one structure together.</summary>
    public static Analysis Replay(IReadOnlyList<string> paths, ReplaySettings settings, CancellationToken cancellation)
    {
        CheckEdits(settings.Options);
        List<string> notes = [];
        (var own, paths) = GeometryFile.Among(SourceSet.Expand(paths), notes);
        var first = Source.Read(paths[0], settings, cancellation);
        var numbers = first.Channels.Index().ToDictionary(channel => channel.Item.Name, channel => channel.Index + 1);
        var analysis = first.Responses is null
            ? FromSamples(first, paths, settings, cancellation)
            : ResponseSources.Replay(first, paths, settings, cancellation);

        string Named(string text) => settings.Names?.In(text) ?? text;
        var document = StrayFiles.Check(analysis.Document)
            .Warned(Placement.WarningCode, settings.Geometry is null ? notes.ConvertAll(Named) : []);
        if ((settings.Geometry ?? (own is null ? null : own with { Name = Named(own.Name) })) is { } geometry)
        {
            int[] channels = [.. document.ShapeChannels.Select(entry => numbers.GetValueOrDefault(entry.Name))];
            document = Placement.On(document, geometry, channels.Contains(0) ? null : channels);
        }

        return analysis with { Document = document };
    }

    private static Analysis FromSamples(
        Recording first, IReadOnlyList<string> paths, ReplaySettings settings, CancellationToken cancellation)
    {
        var sources = SourceSet.Load(paths, settings, cancellation, first);
        var options =
            sources.Complete(settings.Options) with { ProposalLog = settings.Options.ProposalLog ?? Log.DebugLines };

        options.Progress?.Report("Identifying");
        var start = Stopwatch.GetTimestamp();
        var doubt = MissingExcitation.Check(sources.First, cancellation);
        var result = Identifier.Identify(sources.ToMeasurements(settings.DrivingPoint), options, cancellation);
        MissingExcitation.Confirm(sources.First, doubt, result);
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        foreach (var stage in result.Stages)
        {
            Log.Current?.Debug($"Stage {stage.Name}: cost {stage.Cost:G6} after {stage.Iterations} iterations, {(stage.Converged ? "converged" : "not converged")}");
        }

        Log.Current?.Info($"Found {result.Modes.Count} modes in {sources.First.Path} in {seconds:F3} s");
        var document = OriginOf(result, sources, doubt).Describe(result, settings.Options, options, seconds);
        document = OnTheClock(document, result, sources).WithClippingCoded();
        document = settings.Names?.In(document) ?? document;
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

    private static TapEntry Describe(Tap tap, SourceSet sources) =>
        new(tap.Record, sources.Files[tap.Record].Samples.StartSeconds + tap.Seconds, tap.DurationSeconds);

    private static Origin OriginOf(IdentificationResult result, SourceSet sources, Diagnosis? doubt)
    {
        var first = sources.First;
        var hasMoved = result.InputPoints.Count > first.Inputs.Count || result.OutputPoints.Count > first.Outputs.Count
            || result.Roving is not null;
        ChannelEntry[] sensors = [.. sources.Files.SelectMany(file => file.Outputs)];
        return new(
            hasMoved ? [.. result.InputPoints.Select(point => new ChannelEntry($"{point}", first.Inputs[0].Unit))]
                : first.Inputs,
            hasMoved ? [.. result.OutputPoints.Select((point, o) => new ChannelEntry($"{point}", UnitOf(o)))]
                : first.Outputs,
            [.. sources.Files.Select(file => new RecordEntry(file.Name, file.Length))],
            [.. doubt is null ? [] : (Diagnosis[])[doubt], .. sources.Warnings()])
        {
            IsUneven = sources.Files.Any(file => file.Samples.TimesSeconds is not null),
        };

        // Where some points were visited twice, a row is no one channel.
        string? UnitOf(int row) =>
            result.OutputPoints.Count == sensors.Length || result.OutputPoints.Count == first.Outputs.Count
            || sensors.DistinctBy(sensor => sensor.Unit).Count() == 1 ? sensors[row].Unit : null;
    }

    /// <summary>Adds what only time records have.</summary>
    private static ResultDocument OnTheClock(
        ResultDocument document, IdentificationResult result, SourceSet sources) => document with
        {
            Taps = result.Taps.Count > 0 ? [.. result.Taps.Select(tap => Describe(tap, sources))] : null,
            Accidents = result.Accidents.Count > 0 ? [.. result.Accidents.Select(one => Describe(one, sources))] : null,
            References = sources.First.References is [_, ..] references ? references : null,
            InputChoice = InputChoiceEntry.Of(sources.First.Samples.InputChoice),
            RateHz = 1 / sources.PeriodSeconds,
            ClockUncertainty = sources.ClockUncertainty,
            AssumesSeconds = sources.First.Samples.AssumesSeconds,
        };
}
