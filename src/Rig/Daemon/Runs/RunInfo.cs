using System.Text.Json.Serialization;
using Rig.Results;

namespace Rig.Daemon.Runs;

[JsonConverter(typeof(LowerCaseEnum<RunState>))]
internal enum RunState
{
    Capturing,
    Identifying,
    Done,
    Aborted,
    Failed,

    /// <summary>Uploaded, and waiting to be told to identify.</summary>
    Imported,
}

/// <summary>What the daemon knows of a run beyond its record and result: the content of run.json.</summary>
/// <param name="Version">The version of this format.</param>
/// <param name="StartedAt">When the run was started or uploaded.</param>
/// <param name="Capture">How getting the samples went: capturing, done, aborted or failed.</param>
/// <param name="Name">Runs of one name are followed as a trend.</param>
/// <param name="Notes">Whatever the user wrote.</param>
/// <param name="Upload">The name of the file, if the samples were uploaded.</param>
/// <param name="Cause">Why the capture ended early.</param>
/// <param name="Identifying">Whether an identification is queued or running.</param>
/// <param name="Identification">The settings of the latest identification.</param>
/// <param name="Error">Why that one failed.</param>
/// <param name="MoreUploads">The names of the further files of the same test.</param>
/// <param name="Held">Whether an upload waits for its channels to be confirmed.</param>
/// <param name="Damage">What was lost with a run.json that could not be read.</param>
/// <param name="Geometry">The name of the geometry file that was given.</param>
internal sealed record RunInfo(
    int Version,
    DateTimeOffset StartedAt,
    RunState Capture,
    string Name = "",
    string Notes = "",
    string? Upload = null,
    string? Cause = null,
    bool Identifying = false,
    IdentifyRequest? Identification = null,
    string? Error = null,
    IReadOnlyList<string>? MoreUploads = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool Held = false,
    string? Damage = null,
    string? Geometry = null)
{
    public const int CurrentVersion = 1;

    /// <summary>A broken capture stays marked, even once it has a result.</summary>
    [JsonIgnore]
    public RunState State =>
        Identifying ? RunState.Identifying
        : Held ? RunState.Imported
        : Capture == RunState.Done && Error is not null ? RunState.Failed
        : Capture;

    [JsonIgnore]
    public bool IsBusy => State is RunState.Capturing or RunState.Identifying;
}
