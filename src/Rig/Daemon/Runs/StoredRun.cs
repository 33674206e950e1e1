using System.Text.RegularExpressions;
using Rig.Identification;
using Rig.Results;
using Rig.Runs;

namespace Rig.Daemon.Runs;

/// <summary>One file of a run's samples: where it lies, and what the user calls it.</summary>
internal sealed record SampleFile(string Path, string Name);

internal sealed record StoredRun(RunFolder Folder, RunInfo Info)
{
    public string Id => Folder.Name;

    public string Title => Info switch
    {
        { Name.Length: > 0 } => Info.Name,
        { Upload: { } first, MoreUploads.Count: > 0 and var more } => $"{first} and {more} more",
        _ => Info.Upload ?? $"Run {Id}",
    };

    /// <summary>How a sentence about the run begins.</summary>
    public string Mention => Info is { Name: "", Upload: null } ? Title : $"Run {Id} ({Title})";

    public IdentifyRequest Request => Info.Identification ?? new();

    public IReadOnlyList<SampleFile> Files =>
    [
        .. Folder.AllSamplesPaths.Select((path, index) => new SampleFile(
            path,
            (index == 0 ? Info.Upload : Info.MoreUploads?.ElementAtOrDefault(index - 1)) ?? Path.GetFileName(path))),
    ];

    /// <param name="number">From 1.</param>
    public SampleFile FileAt(int number) => Files.ElementAtOrDefault(number - 1)
        ?? throw new UsageException($"There is no file {number}: run {Id} has {Files.Count}.");

    /// <summary>The files that these settings fit together.</summary>
    public IReadOnlyList<SampleFile> FilesFor(IdentifyRequest request) =>
        request.Files is { } numbers ? [.. numbers.Select(FileAt)] : Files;

    public void RequireAtRest()
    {
        if (Info.IsBusy)
        {
            throw new Refusal(StatusCodes.Status409Conflict, $"Run {Id} is still being captured or identified.");
        }
    }

    /// <summary>Identifies the samples with the run's settings, in the user's own names and units.</summary>
    public Analysis Replay(IProgress<string>? progress, CancellationToken cancellation)
    {
        var settings = Request.ToSettings();
        var files = FilesFor(Request);
        string[] paths = [.. files.Select(file => file.Path)];
        var analysis = Pipeline.Replay(
            paths, settings with { Options = settings.Options with { Progress = progress } }, cancellation);
        var document = analysis.Document;
        var inUsersNames = Renaming();
        var (inputs, outputs) = (document.Inputs.Select(WithUnit), document.Outputs.Select(WithUnit));
        if (settings.Options.Roving is { } roving)
        {
            // A point is named after its file, so only the files can say which channel's unit it has.
            var sources = Request.Units is { Count: > 0 } ? SourceSet.Load(paths, settings, cancellation).Files : [];
            var moved = sources.SelectMany(file => roving == Roving.Input ? file.Inputs : file.Outputs).ToList();
            bool isMatched = moved.Count == document.ShapeChannels.Count;
            var points = document.ShapeChannels.Select((point, index) => new ChannelEntry(
                inUsersNames(point.Name), isMatched ? WithUnit(moved[index]).Unit : point.Unit));
            (inputs, outputs) = roving == Roving.Input ? (points, outputs) : (inputs, points);
            document = document with
            {
                ShapePoints = document.ShapePoints?.Select(one => one with { Name = inUsersNames(one.Name) }).ToList(),
            };
        }

        return analysis with
        {
            Document = document with
            {
                Records = [.. document.Records.Zip(files, (record, file) => record with { Name = file.Name })],
                Warnings = [.. document.Warnings.Select(inUsersNames)],
                Inputs = [.. inputs],
                Outputs = [.. outputs],
                References = document.References?.Select(WithUnit).ToList(),
            },
        };
    }

    /// <summary>An error's message, with the samples called what the user calls them.</summary>
    public string Explain(Exception error) => Renaming()(Failure.Of(error).Message);

    /// <summary>The result if there is a readable one. One damaged file must not hide the other runs.</summary>
    public ResultDocument? ReadResult()
    {
        try
        {
            return Folder.ReadResult();
        }
        catch (Exception error) when (error is UsageException || Disk.IsFault(error))
        {
            return null;
        }
    }

    public ResultDocument RequireResult() =>
        Folder.ReadResult() ?? throw new Refusal(StatusCodes.Status404NotFound, $"Run {Id} has no result.");

    private ChannelEntry WithUnit(ChannelEntry channel) =>
        channel with { Unit = Request.UnitOf(channel.Name, channel.Unit) };

    /// <summary>Puts the user's names for the stored ones, in one pass because one may be like the other.</summary>
    private Func<string, string> Renaming()
    {
        var names = Files
            .SelectMany(file => new[] { file, file with { Path = Path.GetFileName(file.Path) } })
            .DistinctBy(file => file.Path).ToDictionary(file => file.Path, file => file.Name);
        var stored = new Regex(string.Join('|', names.Keys.Select(Regex.Escape)));
        return text => stored.Replace(text, match => names[match.Value]);
    }
}
