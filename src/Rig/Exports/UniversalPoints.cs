using System.Numerics;
using Rig.Records.Shapes;
using Rig.Records.Uff;
using Rig.Results;
using Rig.Shapes;

namespace Rig.Exports;

/// <summary>A result's points as the nodes of a Universal File.</summary>
internal sealed class UniversalPoints
{
    private readonly GeometryEntry geometry;
    private readonly Share[][] translations;
    private readonly Share[][]? rotations;

    public UniversalPoints(ResultDocument result)
    {
        geometry = Placement.OrLine(result);
        translations = PointMotion.Of(geometry);
        rotations = geometry.Measured.Any(one => one.Rotation) ? PointMotion.Of(geometry, rotation: true) : null;
    }

    /// <summary>Writes the geometry, if the result has one.</summary>
    public static void WriteGeometry(Stream stream, ResultDocument result)
    {
        if (result.Geometry is { } known)
        {
            Node[] nodes = [.. known.Points.Select(point => new Node($"{point.Number}", point.At()))];
            UffShapeWriter.Write(
                stream, new Geometry(nodes, [], known.Lines, known.Faces) { MetresPerUnit = known.MetresPerUnit });
        }
    }

    /// <summary>
    /// Each measured node's motion along the global axes, and about them if any rotation was measured.
    /// </summary>
    public List<(int Node, Complex[] Motion)> Motions(IReadOnlyList<Complex> shape) =>
    [
        .. from point in geometry.Measured.Select(one => one.Point).Distinct().Order()
           let kinds = rotations is null ? [translations[point]] : new[] { translations[point], rotations[point] }
           select (
               geometry.Points[point].Number,
               kinds.SelectMany(shares => Xyz.Axes.Select(axis => shares.Along(axis, shape))).ToArray()),
    ];
}
