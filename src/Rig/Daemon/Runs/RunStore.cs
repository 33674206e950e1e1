using System.Collections.Concurrent;
using NLog;
using Rig.Reports;
using Rig.Runs;

namespace Rig.Daemon.Runs;

/// <summary>The runs on disk, which is their only list, so that memory does not grow with their number.</summary>
internal sealed class RunStore
{
    private static readonly Logger Logger = LogManager.GetLogger("runs");

    private readonly DataFolder data;
    private readonly Alerts alerts;
    private readonly TimeProvider clock;
    private readonly Lock writing = new();

    // Apart from the other lock, so that a capture never waits for a report to be made.
    private readonly Lock reporting = new();

    // What a full disk would not take. Without it, a run that ended would be shown as running for ever.
    private readonly ConcurrentDictionary<string, RunInfo> unsaved = new();
    private long revision;

    /// <summary>Marks the runs that an earlier daemon left unfinished.</summary>
    public RunStore(DataFolder data, Alerts alerts, TimeProvider clock)
    {
        this.data = data;
        this.alerts = alerts;
        this.clock = clock;
        foreach (var run in All().Where(run => run.Info.IsBusy))
        {
            string cause = run.Info.Identifying
                ? "The daemon ended before this run was identified."
                : "The daemon ended during this run. The samples up to then are kept.";
            alerts.Raise(Alerts.OfRun(run.Id), $"{run.Mention} was left unfinished. {cause}", run.Id);
            Note(run.Id, info => info.Identifying
                ? info with { Identifying = false, Error = cause }
                : info with { Capture = RunState.Failed, Cause = cause });
        }
    }

    /// <summary>Counts the changes.</summary>
    public long Revision => Interlocked.Read(ref revision);

    /// <summary>Newest first, since the daemon and <c>rig run</c> both name a folder after its time.</summary>
    public List<string> Ids() =>
    [
        .. Directory.EnumerateDirectories(data.Root)
            .Select(path => Path.GetFileName(path)).Where(IsRun).OrderDescending(StringComparer.Ordinal),
    ];

    public IEnumerable<StoredRun> All() => Ids().Select(Read);

    public StoredRun Find(string id) =>
        TryFind(id) ?? throw new Refusal(StatusCodes.Status404NotFound, "There is no such run.");

    public StoredRun? TryFind(string id) => IsRun(id) ? Read(id) : null;

    /// <param name="describe">Completes the description of a run that is capturing.</param>
    /// <param name="fill">Puts the samples in the folder, if they exist already.</param>
    public StoredRun Create(Func<RunInfo, RunInfo> describe, Action<RunFolder>? fill = null)
    {
        lock (writing)
        {
            var info = describe(new RunInfo(RunInfo.CurrentVersion, clock.GetUtcNow(), RunState.Capturing));
            var folder = NewFolder();
            try
            {
                Disk.Require("The run was not made.", () =>
                {
                    RunInfoFile.Write(folder, info);
                    fill?.Invoke(folder);
                });
            }
            catch (Refusal)
            {
                Disk.Attempt(() => Directory.Delete(folder.Location, recursive: true));
                throw;
            }

            Interlocked.Increment(ref revision);
            return new(folder, info);
        }
    }

    /// <summary>Makes a change that a client asked for. If the disk refuses it, so does this.</summary>
    public void Update(string id, Func<RunInfo, RunInfo> change)
    {
        lock (writing)
        {
            var run = Find(id);
            var info = change(run.Info);
            Disk.Require("The change was not saved.", () => Save(run.Folder, info));
            Interlocked.Increment(ref revision);
        }
    }

    /// <summary>Notes what has happened to a run, which is so whether or not the disk takes it.</summary>
    public void Note(string id, Func<RunInfo, RunInfo> change)
    {
        lock (writing)
        {
            if (TryFind(id) is not { } run)
            {
                return;
            }

            var info = change(run.Info);
            if (Disk.Attempt(() => Save(run.Folder, info)) is { } fault)
            {
                unsaved[id] = info;
                alerts.Raise(Alerts.OfDisk, $"The state of run {id} could not be saved. {fault}", id);
            }

            Interlocked.Increment(ref revision);
        }
    }

    /// <summary>Changes a run's name or notes, in its report too.</summary>
    public void Label(string id, Func<RunInfo, RunInfo> change)
    {
        lock (reporting)
        {
            Update(id, change);
            var run = Read(id);
            Disk.Require(
                "The change was saved, but the report still has the old name and notes.",
                () => Report.Relabel(run.Folder.ReportPath, run.Title, run.Info.Notes));
        }
    }

    /// <summary>Stores a result, under the name and notes that its run has by now.</summary>
    public void Keep(string id, Analysis analysis)
    {
        lock (reporting)
        {
            var run = Find(id);
            analysis.Store(run.Folder, run.Title, run.Info.Notes);
        }
    }

    public void Delete(string id)
    {
        // The folder is moved away first, so that a crash leaves the whole run or none of it.
        string doomed = data.NewScratchPath();
        lock (writing)
        {
            var run = Find(id);
            run.RequireAtRest();
            Disk.Require("The run was not deleted.", () => Directory.Move(run.Folder.Location, doomed));
            unsaved.TryRemove(id, out _);
            Interlocked.Increment(ref revision);
        }

        Logger.Info($"Run {id} was deleted");
        alerts.Withdraw(Alerts.OfRun(id));
        Disk.Require("The run is gone, but its files still take room.", () => Directory.Delete(doomed, true));
    }

    /// <summary>Tries again to save what the disk refused.</summary>
    public void Flush()
    {
        lock (writing)
        {
            foreach (var (id, info) in unsaved)
            {
                Disk.Attempt(() => Save(FolderOf(id), info));
            }
        }
    }

    private RunFolder NewFolder()
    {
        try
        {
            return RunFolder.CreateUnder(data.Root, clock);
        }
        catch (UsageException error)
        {
            throw new Refusal(StatusCodes.Status507InsufficientStorage, error.Message);
        }
    }

    private void Save(RunFolder folder, RunInfo info)
    {
        RunInfoFile.Write(folder, info);
        unsaved.TryRemove(folder.Name, out _);
    }

    private RunFolder FolderOf(string id) => new(Path.Combine(data.Root, id));

    // An id comes from a request, so it may hold nothing that has a meaning in a path.
    private bool IsRun(string id) =>
        id is [not '.', ..] && id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.')
        && (RunInfoFile.Exists(FolderOf(id)) || File.Exists(FolderOf(id).SamplesPath));

    private StoredRun Read(string id)
    {
        var folder = FolderOf(id);
        return new(folder, unsaved.GetValueOrDefault(id) ?? RunInfoFile.Read(folder) ?? Mend(folder));
    }

    /// <summary>Puts what can be recovered in place of a damaged run.json, and says so once.</summary>
    private RunInfo Mend(RunFolder folder)
    {
        lock (writing)
        {
            if ((unsaved.GetValueOrDefault(folder.Name) ?? RunInfoFile.Read(folder)) is { } mendedMeanwhile)
            {
                return mendedMeanwhile;
            }

            var (info, finding) = RunInfoFile.Recover(folder);
            alerts.Raise(Alerts.OfRun(folder.Name), $"Run {folder.Name}: {finding}", folder.Name);
            if (Disk.Attempt(() => Save(folder, info)) is not null)
            {
                unsaved[folder.Name] = info;
            }

            return info;
        }
    }
}
