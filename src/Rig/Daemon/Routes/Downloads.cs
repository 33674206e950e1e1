using Rig.Daemon.Runs;
using Rig.Exports;
using Rig.Records;
using Rig.Results;
using Rig.Runs;

namespace Rig.Daemon.Routes;

/// <summary>A run's own files, and those that <c>rig export</c> would make of it.</summary>
internal static class Downloads
{
    /// <summary>The only names that a request can ask for.</summary>
    public static List<string> NamesFor(StoredRun run, ResultDocument? result)
    {
        if (run.Info.State == RunState.Capturing)
        {
            return [];
        }

        var folder = run.Folder;
        bool hasSamples = File.Exists(folder.SamplesPath);
        bool hasResult = File.Exists(folder.ResultPath);

        // The model is made again from the samples, which needs an input and the settings that gave the result.
        bool hasModel = hasSamples && hasResult && run.Info is { Error: null, Identifying: false, Held: false }
            && run.Request.Inputs is not ["none"] && result is not { Inputs.Count: 0 };
        bool hasOneRecord = hasSamples && run.Files.Count == 1 && (hasResult || run.Info.Upload is null)
            && result is not { RateHz: 0 };
        string[] stored =
            [folder.ReportPath, folder.ResultPath, folder.PathOf(StepLog.FileName), .. folder.AllSamplesPaths];
        return
        [
            .. stored.Where(File.Exists).Select(path => Path.GetFileName(path)),
            .. hasOneRecord ? (string[])["record.csv", "record.mat", "record.uff"] : [],
            .. hasResult ? (string[])["modes.csv", "modes.uff"] : [],
            .. hasModel ? (string[])["model.mat", "model.json"] : [],
            .. hasModel ? (string[])["responses.csv", "responses.mat", "responses.uff"] : [],
        ];
    }

    /// <summary>
    /// Always an attachment of no particular type, so that a browser never runs an upload as the daemon's own page.
    /// </summary>
    public static async Task<IResult> Send(Station station, StoredRun run, string name, CancellationToken gone)
    {
        if (!NamesFor(run, run.ReadResult()).Contains(name))
        {
            throw new Refusal(
                StatusCodes.Status404NotFound,
                $"Run {run.Id} has no such file now. GET /api/runs/{run.Id} lists those that it has.");
        }

        string path = Path.Combine(run.Folder.Location, name);
        var content = File.Exists(path)
            ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
            : await station.WhileIdle(() => Make(run, name, station.Data.NewScratchPath(), gone), gone);
        var upload = run.Info.Upload is null ? null : run.Files.FirstOrDefault(file => file.Path == path);
        return TypedResults.File(content, "application/octet-stream", upload?.Name ?? $"{run.Id}-{name}");
    }

    /// <summary>
    /// Exports to a file that vanishes when it is closed, so that a slow client holds no samples in memory.
    /// </summary>
    private static FileStream Make(StoredRun run, string name, string path, CancellationToken gone)
    {
        var file = File.Create(path, 1 << 16, FileOptions.DeleteOnClose);
        try
        {
            switch (Path.GetFileNameWithoutExtension(name))
            {
                case "record":
                    Export.Record.For(name)(file, SamplesOf(run));
                    break;
                case "modes":
                    Export.Modes.For(name)(file, run.RequireResult());
                    break;
                case "responses":
                    Export.Responses.For(name)(file, run.Replay(progress: null, gone));
                    break;
                default:
                    Export.Model.For(name)(file, run.Replay(progress: null, gone));
                    break;
            }

            file.Position = 0;
            return file;
        }
        catch (Exception error)
        {
            file.Dispose();
            if (error is RecordException)
            {
                throw new UsageException(run.Explain(error), error);
            }

            throw;
        }
    }

    private static Selection SamplesOf(StoredRun run)
    {
        var samples = Source.Load(run.Folder.SamplesPath, run.Request.ToSettings()).Samples;
        Channel WithUnit(Channel channel) => channel with { Unit = run.Request.UnitOf(channel.Name, channel.Unit) };
        return samples with
        {
            Inputs = [.. samples.Inputs.Select(WithUnit)],
            Outputs = [.. samples.Outputs.Select(WithUnit)],
            References = [.. samples.References.Select(WithUnit)],
        };
    }
}
