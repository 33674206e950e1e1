namespace Rig.Records.Shapes;

/// <summary>The points of a structure, and what joins them.</summary>
/// <param name="Nodes">The points, in global coordinates.</param>
/// <param name="Mounts">Where something may have been measured, in the file's order.</param>
/// <param name="Lines">Each runs through some nodes, by their indices.</param>
/// <param name="Faces">Each goes round some nodes.</param>
internal sealed record Geometry(
    IReadOnlyList<Node> Nodes, IReadOnlyList<Mount> Mounts, IReadOnlyList<int[]> Lines, IReadOnlyList<int[]> Faces)
{
    /// <summary>Null if the file states no unit of length.</summary>
    public double? MetresPerUnit { get; init; }

    /// <summary>What had to be assumed.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

internal sealed record Node(string Name, Xyz Position)
{
    /// <summary>What X, Y and Z mean for a measurement here.</summary>
    public IReadOnlyList<Xyz> Axes { get; init; } = Xyz.Axes;

    /// <summary>Whether it is a support, which does not move.</summary>
    public bool IsFixed { get; init; }
}

/// <summary>A place for one entry of a shape.</summary>
/// <param name="Label">The channel, the file or the point, as the geometry names it.</param>
/// <param name="Node">The index of its node.</param>
/// <param name="Direction">Null if the geometry does not say.</param>
internal sealed record Mount(string Label, int Node, Heading? Direction = null);

/// <summary>A unit vector in global coordinates, along which a point moves or about which it turns.</summary>
internal readonly record struct Heading(Xyz Along, bool IsRotation = false)
{
    /// <param name="code">As in a Universal File: 1 to 3 along X to Z, 4 to 6 about them, and 0 for none.</param>
    /// <param name="axes">What X, Y and Z are.</param>
    public static Heading? Of(int code, IReadOnlyList<Xyz> axes) =>
        code == 0 ? null : new(Math.Sign(code) * axes[(Math.Abs(code) - 1) % 3], Math.Abs(code) > 3);
}
