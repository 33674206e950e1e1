using Rig.Daemon.Runs;
using Rig.Procedures.Watching;
using Rig.Results;

namespace Rig.Daemon.Routes;

/// <summary>A run as the API shows it; see <see cref="RunInfo"/>. A list leaves the result out.</summary>
internal sealed record Run(
    string Id,
    RunState State,
    string Name,
    string Notes,
    DateTimeOffset StartedAt,
    IdentifyRequest Identification,
    IReadOnlyList<string> Files,
    string? Upload = null,
    string? Cause = null,
    string? Error = null,
    IReadOnlyList<double>? FrequenciesHz = null,
    ResultDocument? Result = null,
    IReadOnlyList<string>? MoreUploads = null,
    IReadOnlyList<string>? SeriousWarnings = null,
    string? Damage = null,
    string? Geometry = null)
{
    private const string Unreadable = "The stored result cannot be read. Identify the run again.";

    /// <summary>The modes so far, while it is capturing.</summary>
    public LiveStatus? Live { get; init; }

    public static Run Of(StoredRun run)
    {
        var (info, result) = (run.Info, run.ReadResult());
        string? error = info.Error ?? (info.State == RunState.Done && result is null ? Unreadable : null);
        string[] serious = result is null ? [] : [.. Monitoring.SeriousWarnings.Of(result)];
        return new(
            run.Id,
            (info with { Error = error }).State,
            info.Name,
            info.Notes,
            info.StartedAt,
            run.Request,
            Downloads.NamesFor(run, result),
            info.Upload,
            info.Cause,
            error,
            result?.Modes.Select(mode => mode.FrequencyHz).ToList(),
            result,
            info.MoreUploads,
            serious.Length > 0 ? serious : null,
            info.Damage,
            info.Geometry);
    }
}
