using Rig.Monitoring;
using Rig.Results;

namespace Rig.Daemon.Runs;

/// <summary>The runs that share a name. An upload joins a series only once it is given a name.</summary>
internal static class Series
{
    /// <summary>A longer series is shown as its first sound run, which is the baseline, and its latest.</summary>
    private const int MostRuns = 500;

    /// <summary>The newest series first.</summary>
    public static List<string> Names(RunStore store) =>
        [.. Members(store).Where(run => File.Exists(run.Folder.ResultPath)).Select(run => run.Info.Name).Distinct()];

    public static Trend TrendOf(RunStore store, string name)
    {
        var runs = Members(store).Where(run => run.Info.Name == name).Reverse()
            .OrderBy(run => run.Info.StartedAt).ToList();
        List<(TrendRun, ResultDocument)> sound = [];
        List<LeftOutRun> leftOut = [];
        foreach (var (index, run) in runs.Index())
        {
            if (sound.Count > 0 && index <= runs.Count - MostRuns)
            {
                continue;
            }

            var result = run.ReadResult();
            if (WhyLeftOut(run.Info, result) is { } reason)
            {
                leftOut.Add(new(run.Id, run.Info.StartedAt, reason));
            }
            else
            {
                sound.Add((new(run.Id, run.Info.StartedAt), result!));
            }
        }

        return Trend.Of(sound) with { LeftOut = [.. leftOut.TakeLast(MostRuns)] };
    }

    private static string? WhyLeftOut(RunInfo info, ResultDocument? result) =>
        info.Damage ?? info.Cause ?? info.Error
        ?? (info.Capture != RunState.Done ? "It ended early."
            : result is null ? "Its result cannot be read."
            : SeriousWarnings.Of(result).FirstOrDefault());

    /// <summary>A run that waits for its first result is neither in the trend nor left out of it.</summary>
    private static IEnumerable<StoredRun> Members(RunStore store) => store.All().Where(run =>
        run.Info is { Upload: null } or { Name.Length: > 0 }
        && (run.Info is { IsBusy: false, Held: false } || File.Exists(run.Folder.ResultPath)));
}
