using Rig.Identification;
using Rig.Records;
using Rig.Shapes;

namespace Rig.Runs;

/// <summary>What a user says about a replay. With nothing said, a record gives the result of its live run.</summary>
internal sealed record ReplaySettings
{
    public ReadOptions Reading { get; init; } = new();

    public ChannelChoice Selection { get; init; } = new();

    /// <summary>The entry of the shapes, from 1, at which the force and a sensor meet.</summary>
    public int? DrivingPoint { get; init; }

    /// <summary>Null to look for one in the test's own Universal Files.</summary>
    public GeometryFile? Geometry { get; init; }

    /// <summary>Null where the files go by their own names.</summary>
    public FileNames? Names { get; init; }

    /// <summary>
    /// Whether the flags also serve another test, so that those for time records may be beside the point.
    /// </summary>
    public bool IsShared { get; init; }

    public IdentificationOptions Options { get; init; } = new();
}
