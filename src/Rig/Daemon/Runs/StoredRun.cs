using Rig.Identification;
using Rig.Procedures;
using Rig.Results;
using Rig.Runs;
using Rig.Shapes;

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

    /// <summary>The geometry file that was given for the run, as it came.</summary>
    public string GeometryPath => Folder.GeometryPath;

    private FileNames Names => new(Files.Select(file => (file.Path, file.Name)));

    /// <summary>The run in a folder that the daemon made; null for any other path.</summary>
    public static StoredRun? At(string path) =>
        new RunFolder(path) is var folder && RunInfoFile.Exists(folder) && RunInfoFile.Read(folder) is { } info
            ? new(folder, info)
            : null;

    /// <summary>
    /// Completes some settings with what is known of the test itself: its files' names and form, what moved between
    /// them, and its geometry.
    /// </summary>
    public ReplaySettings Describe(ReplaySettings given) => given with
    {
        Names = Names,
        Geometry = given.Geometry ?? (Info.Geometry is { } name ? GeometryFile.Read(GeometryPath, name) : null),
        Reading = given.Reading with { Responses = given.Reading.Responses ?? Request.ToSettings().Reading.Responses },
        Options = given.Options with { Roving = given.Options.Roving ?? Words.Rovings.Parse(Request.Roving) },
    };

    /// <summary>Identifies the samples with the run's settings, in the user's own names and units.</summary>
    public Analysis Replay(IProgress<string>? progress, CancellationToken cancellation)
    {
        var settings = Describe(Request.ToSettings());
        string[] paths = [.. FilesFor(Request).Select(file => file.Path)];

        // A procedure's folder says which of its records to fit, unless the user has chosen some.
        bool isProcedure = Request.Files is null && File.Exists(Folder.PathOf(StepLog.FileName));
        paths = isProcedure ? [Folder.Location] : paths;
        var analysis = Procedure.Replay(
            paths, settings with { Options = settings.Options with { Progress = progress } }, cancellation);
        var document = analysis.Document;
        var (inputs, outputs) = (document.Inputs.Select(WithUnit), document.Outputs.Select(WithUnit));
        if (settings.Options.Roving is { } roving && Request.Units is { Count: > 0 } && document.RateHz > 0)
        {
            // A point is named after its file, so only the files can say which channel's unit it has.
            var sources = SourceSet.Load(
                GeometryFile.Among(SourceSet.Expand(paths), []).Measurements, settings, cancellation).Files;
            var moved = sources.SelectMany(file => roving == Roving.Input ? file.Inputs : file.Outputs).ToList();
            bool isMatched = moved.Count == document.ShapeChannels.Count;
            var points = document.ShapeChannels.Select(
                (point, index) => isMatched ? point with { Unit = WithUnit(moved[index]).Unit } : point);
            (inputs, outputs) = roving == Roving.Input ? (points, outputs) : (inputs, points);
        }

        return analysis with
        {
            Document = document with
            {
                Inputs = [.. inputs],
                Outputs = [.. outputs],
                References = document.References?.Select(WithUnit).ToList(),
            },
        };
    }

    /// <summary>An error's message, with the samples called what the user calls them.</summary>
    public string Explain(Exception error) => Names.In(Failure.Of(error).Message);

    /// <summary>The result if there is a readable one. One damaged file must not hide the other runs.</summary>
    public ResultDocument? ReadResult()
    {
        try
        {
            return Folder.ReadResult()?.WithClippingCoded();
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
}
