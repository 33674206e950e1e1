using Rig.Monitoring;

namespace Rig.Daemon.Runs;

/// <summary>Finds the runs that hold every word of a search, in any case.</summary>
internal static class RunSearch
{
    public static List<string> Ids(RunStore store, string? search)
    {
        string[] words = (search ?? "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return words.Length == 0 ? store.Ids() : [.. store.All().Where(run => Holds(run, words)).Select(run => run.Id)];
    }

    private static bool Holds(StoredRun run, string[] words)
    {
        var info = run.Info;
        string text = string.Join(
            '\n',
            [
                run.Id, info.Name, info.Notes, info.Upload, .. info.MoreUploads ?? [], info.Cause, info.Error,
                $"{info.State} {info.StartedAt.UtcDateTime:yyyy-MM-dd}",
            ]);

        // The result is read only for the one word that needs it.
        return Array.TrueForAll(words, word => text.Contains(word, StringComparison.OrdinalIgnoreCase)
            || (word.Equals("suspect", StringComparison.OrdinalIgnoreCase)
                && run.ReadResult() is { } result && SeriousWarnings.Of(result).Any()));
    }
}
