using System.Diagnostics;
using Rig.Display;
using Rig.Identification;
using Rig.Records;
using Rig.Records.Responses;
using Rig.Results;

namespace Rig.Runs;

/// <summary>The way from files of frequency responses to modes.</summary>
internal static class ResponseSources
{
    private static readonly Sensor[] Sensors = [Sensor.Displacement, Sensor.Velocity, Sensor.Acceleration];

    /// <summary>Identifies the responses of some files together. The first file has been read.</summary>
    public static Analysis Replay(
        Recording first, IReadOnlyList<string> paths, ReplaySettings settings, CancellationToken cancellation)
    {
        if (!settings.IsShared)
        {
            RefuseTimeFlags(paths[0], settings.Selection);
        }
        else if (settings.Selection.Inputs is ["none"])
        {
            settings = settings with { Selection = new(), Options = settings.Options with { Kind = null } };
        }

        // The points are named after the files, so uploads that share a name keep their stored ones.
        var names = paths.Select(path => settings.Names?.In(path) ?? path).ToList();
        names = names.Distinct().Count() == names.Count ? names : [.. paths];
        List<(string Path, ResponseSet Set)> files = [.. paths.Select((path, index) => (names[index],
            (index == 0 ? first : Source.Read(path, settings, cancellation)).Responses
                ?? throw new RecordException($"{path}: it is a time record, but {paths[0]} holds frequency "
                    + "responses. Identify the two kinds apart.")))];
        List<string> notes = [.. files
            .SelectMany(file => file.Set.Notes.Select(note => (file.Path, Note: note))).GroupBy(one => one.Note)
            .SelectMany(alike => alike.Count() == files.Count
                ? [alike.Key]
                : alike.Select(one => $"{one.Path}: {one.Note}"))];

        var curves = ResponsePoints.Place(files, settings.Options.Roving, notes);
        curves = Chosen(curves, curve => curve.Output, settings.Selection.Outputs, "--output");
        curves = Chosen(curves, curve => curve.Input, settings.Selection.Inputs, "--input");
        curves = settings.DrivingPoint is { } number ? ResponsePoints.WithDrivingPoint(curves, number) : curves;
        CheckAlike(curves, notes);
        var options = settings.Options with
        {
            Sensor = settings.Options.Sensor ?? StatedSensor(curves),
            ProposalLog = settings.Options.ProposalLog ?? Log.DebugLines,
        };

        options.Progress?.Report("Identifying");
        var start = Stopwatch.GetTimestamp();
        var result = Identifier.IdentifyResponses(curves.ConvertAll(ToCurve), options, cancellation);
        var seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        Log.Current?.Info($"Found {result.Modes.Count} modes in {paths[0]} in {seconds:F3} s");

        var origin = new Origin(
            Entries(result.InputPoints, curves.ToLookup(curve => curve.Input, curve => curve.Curve.InputUnit)),
            Entries(result.OutputPoints, curves.ToLookup(curve => curve.Output, curve => curve.Curve.OutputUnit)),
            files.ConvertAll(file => new RecordEntry(Path.GetFileName(file.Path), file.Set.Curves[0].Values.Length)),
            notes.Select(note => new Diagnosis("record", note)));
        return new Analysis(result, origin.Describe(result, settings.Options, options, seconds), Header: null);
    }

    private static ResponseCurve ToCurve(PlacedResponse placed) =>
        new(placed.Output, placed.Input, placed.Curve.FrequenciesHz, placed.Curve.Values)
        {
            Coherence = placed.Curve.Coherence,
            Name = placed.Path,
        };

    private static ChannelEntry[] Entries(IEnumerable<TestPoint> points, ILookup<TestPoint, string?> units) =>
        [.. points.Select(point => new ChannelEntry($"{point}", units[point].FirstOrDefault()))];

    private static void RefuseTimeFlags(string path, ChannelChoice choice)
    {
        var flag = choice switch
        {
            { RateHz: not null } => "--rate",
            { Uneven: true } => "--uneven",
            { FromSeconds: not null } => "--from",
            { ToSeconds: not null } => "--to",
            { References: not null } => "--reference",
            { Inputs: ["none"] } => "--input none",
            _ => null,
        };
        if (flag is not null)
        {
            throw new UsageException($"{path} holds frequency responses, and {flag} is for time records. "
                + "Leave it out; --band chooses the frequencies, and --input and --output the points.");
        }
    }

    /// <summary>A point answers to its name, with or without its direction, and else to its place from 1.</summary>
    private static List<PlacedResponse> Chosen(
        List<PlacedResponse> curves, Func<PlacedResponse, TestPoint> pointOf, IReadOnlyList<string>? names, string flag)
    {
        var points = curves.Select(pointOf).Distinct().ToList();
        static bool Same(string one, string other) =>
            one.Replace(" ", "").Equals(other.Replace(" ", ""), StringComparison.OrdinalIgnoreCase);
        List<TestPoint> Find(string name) =>
            points.FindAll(point => Same(point.Name, name) || Same($"{point}", name)) is [_, ..] named ? named
            : int.TryParse(name, out var place) && place >= 1 && place <= points.Count
                && !points.Exists(point => int.TryParse(point.Name, out _)) ? [points[place - 1]]
            : throw new UsageException($"{flag}: the responses have no point '{ChannelNames.Printable(name)}'. Their "
                + $"points are {string.Join(", ", points.Select(point => $"'{point}'"))}.");
        return names is null ? curves
            : [.. names.SelectMany(Find).Distinct().SelectMany(point => curves.Where(one => pointOf(one) == point))];
    }

    private static void CheckAlike(List<PlacedResponse> curves, List<string> notes)
    {
        static string Label(PlacedResponse one) => $"{one.Output} / {one.Input} in {one.Path}";
        foreach (var (index, curve) in curves.Index())
        {
            // The same noise counted twice would shrink every error bar for nothing.
            if (curves.Take(index).FirstOrDefault(
                earlier => earlier.Curve.Values.AsSpan().SequenceEqual(curve.Curve.Values)
                    && (earlier.Path != curve.Path || (earlier.Output, earlier.Input) == (curve.Output, curve.Input)))
                is { } twin)
            {
                throw new UsageException($"{Label(twin)} and {Label(curve)} hold the same values, which would make "
                    + "the error bars too small. Give each measurement once.");
            }
        }

        if (curves.Where(one => one.Curve.Derivative is not null).DistinctBy(one => one.Curve.Derivative).ToList()
            is [var first, var other, ..])
        {
            static string Kind(PlacedResponse one) => Words.Sensors.WordFor(Sensors[one.Curve.Derivative!.Value]);
            throw new UsageException($"{Label(first)} measures {Kind(first)}, but {Label(other)} measures "
                + $"{Kind(other)}. Responses that are fitted together need one kind of sensor.");
        }

        if (curves.Where(one => one.Curve.OutputUnit is not null)
            .DistinctBy(one => (one.Curve.OutputUnit, one.Curve.InputUnit)).ToList() is [var some, var unlike, ..])
        {
            notes.Add($"{Label(unlike)} has other units than {Label(some)}. They are not converted, so the shapes mix "
                + "them.");
        }
    }

    private static Sensor? StatedSensor(List<PlacedResponse> curves) =>
        curves.Select(one => one.Curve.Derivative).Distinct().ToList() is [{ } derivative] ? Sensors[derivative] : null;
}
