namespace Rig.Records.Native;

internal enum RunOutcome
{
    Done,
    Aborted,
    Failed,

    /// <summary>The record has no closing chunk: its writer died or is still running, or the file was cut.</summary>
    Interrupted,
}

/// <summary>How a run ended, and why if it ended early.</summary>
internal sealed record RunEnd(RunOutcome Outcome, string? Cause = null)
{
    /// <summary>The rig's own tallies, such as underruns or late ticks.</summary>
    public IReadOnlyDictionary<string, double> Counters { get; init; } = new Dictionary<string, double>();

    /// <summary>The header's channels as the run itself showed them, such as with their true lags; or null.</summary>
    public IReadOnlyList<RecordChannel>? Channels { get; init; }

    /// <summary>What the live run warned of, so that a replay can warn alike.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
