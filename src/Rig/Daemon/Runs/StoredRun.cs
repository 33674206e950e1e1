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
        var analysis = Pipeline.Replay(
            [.. files.Select(file => file.Path)],
            settings with { Options = settings.Options with { Progress = progress } },
            cancellation);
        var document = analysis.Document;
        ChannelEntry WithUnit(ChannelEntry channel) =>
            channel with { Unit = Request.UnitOf(channel.Name, channel.Unit) };
        return analysis with
        {
            Document = document with
            {
                Records = [.. document.Records.Zip(files, (record, file) => record with { Name = file.Name })],
                Warnings = [.. document.Warnings.Select(InUsersNames)],
                Inputs = [.. document.Inputs.Select(WithUnit)],
                Outputs = [.. document.Outputs.Select(WithUnit)],
                References = document.References?.Select(WithUnit).ToList(),
            },
        };
    }

    /// <summary>An error's message, with the samples called what the user calls them.</summary>
    public string Explain(Exception error) => InUsersNames(Failure.Of(error).Message);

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

    private string InUsersNames(string text) =>
        Files.Aggregate(text, (named, file) => named.Replace(file.Path, file.Name, StringComparison.Ordinal));
}
