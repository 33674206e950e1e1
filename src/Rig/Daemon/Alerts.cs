using System.Text.Json;
using NLog;

namespace Rig.Daemon;

/// <summary>Something that went wrong while nobody may have been looking.</summary>
/// <param name="Id">What it is about. A later alert of the same id takes its place.</param>
/// <param name="At">When it was raised.</param>
/// <param name="Message">What happened, fit to show to a user.</param>
/// <param name="Run">The run that it concerns.</param>
internal sealed record Alert(string Id, DateTimeOffset At, string Message, string? Run = null);

/// <summary>
/// Keeps each alert until it is dismissed, across a restart too. Each has a file of its own, so that dismissing one
/// needs no room on a full disk.
/// </summary>
internal sealed class Alerts
{
    public const string OfSchedule = "schedule";
    public const string OfRig = "rig";
    public const string OfDisk = "disk";

    /// <summary>Every event carries all the alerts. Older runs' failures are still in the list of runs.</summary>
    public const int MostOfRuns = 20;

    private const string RunPrefix = "run-";
    private static readonly Logger Logger = LogManager.GetLogger("alerts");

    private readonly string folder;
    private readonly TimeProvider clock;
    private readonly Lock gate = new();
    private readonly HashSet<string> unsaved = [];
    private volatile Alert[] standing;

    public Alerts(DataFolder data, TimeProvider clock)
    {
        folder = Directory.CreateDirectory(Path.Combine(data.Root, ".alerts")).FullName;
        this.clock = clock;
        standing = [.. Directory.GetFiles(folder, "*.json").Select(Read).OrderBy(alert => alert.At)];
    }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Alert> Standing => standing;

    public static string OfRun(string run) => RunPrefix + run;

    public bool Has(string id) => Array.Exists(standing, alert => alert.Id == id);

    /// <summary>Never fails. What the disk will not take is held in memory until <see cref="Flush"/> can.</summary>
    public void Raise(string id, string message, string? run = null)
    {
        Logger.Warn(message);
        lock (gate)
        {
            standing = [.. standing.Where(alert => alert.Id != id), new(id, clock.GetUtcNow(), message, run)];
            unsaved.Add(id);
            var ofRuns = standing.Where(alert => alert.Id.StartsWith(RunPrefix, StringComparison.Ordinal));
            ofRuns.SkipLast(MostOfRuns).ToList().ForEach(oldest => Withdraw(oldest.Id));
            Flush();
        }
    }

    /// <exception cref="IOException">The alert would come back at the next start, so it stays.</exception>
    public void Dismiss(string id)
    {
        lock (gate)
        {
            // An id from a request becomes a path only if it is that of a standing alert.
            if (Has(id))
            {
                File.Delete(PathOf(id));
                standing = [.. standing.Where(alert => alert.Id != id)];
                unsaved.Remove(id);
            }
        }
    }

    /// <summary>Takes back an alert that no longer holds, if the disk allows.</summary>
    public void Withdraw(string id) => Disk.Attempt(() => Dismiss(id));

    public void Flush()
    {
        lock (gate)
        {
            foreach (var alert in standing.Where(alert => unsaved.Contains(alert.Id)))
            {
                if (Disk.Attempt(() => Disk.WriteJson(PathOf(alert.Id), alert, ApiJson.Default.Alert)) is null)
                {
                    unsaved.Remove(alert.Id);
                }
            }
        }
    }

    private static Alert Read(string path)
    {
        string id = Path.GetFileNameWithoutExtension(path);
        try
        {
            return Disk.ReadJson(path, ApiJson.Default.Alert) with { Id = id };
        }
        catch (Exception error) when (error is JsonException || Disk.IsFault(error))
        {
            return new(id, File.GetLastWriteTimeUtc(path), $"The alert '{id}' cannot be read. The log has its text.");
        }
    }

    private string PathOf(string id) => Path.Combine(folder, $"{id}.json");
}
