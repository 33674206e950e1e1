using Rig.Identification;
using Rig.Records;

namespace Rig.Runs;

/// <summary>What a user says about a replay. With nothing said, a record gives the result of its live run.</summary>
internal sealed record ReplaySettings
{
    public ReadOptions Reading { get; init; } = new();

    public ChannelChoice Selection { get; init; } = new();

    /// <summary>The entry of the shapes, from 1, at which the force and a sensor meet.</summary>
    public int? DrivingPoint { get; init; }

    public IdentificationOptions Options { get; init; } = new();
}
