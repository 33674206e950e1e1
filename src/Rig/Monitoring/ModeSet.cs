using System.Numerics;
using Rig.Records;
using Rig.Records.Shapes;
using Rig.Records.Uff;
using Rig.Results;
using Rig.Shapes;

namespace Rig.Monitoring;

/// <summary>One mode to compare.</summary>
internal sealed record ComparedMode(ModeEstimate Estimate, IReadOnlyList<Complex> Shape)
{
    public static ComparedMode Of(ModeEntry mode) => new(ModeEstimate.Of(mode), mode.Shape.ToComplex());
}

/// <summary>A point, with the entries of a shape that were measured there.</summary>
/// <param name="Name">Its name or number.</param>
/// <param name="Place">Null if there is no geometry.</param>
/// <param name="Directions">Each entry with its direction.</param>
/// <param name="IsAssumed">Whether nothing stated a direction.</param>
internal sealed record ComparedPoint(string Name, Xyz? Place, Share[] Directions, bool IsAssumed = false);

/// <summary>One side of a comparison: a test's result, or the modes that a Universal File holds.</summary>
/// <param name="Modes">The modes.</param>
/// <param name="Points">Where their shapes are known, as translations.</param>
/// <param name="Band">Where a mode would have been listed.</param>
/// <param name="Warnings">Its own.</param>
internal sealed record ModeSet(
    IReadOnlyList<ComparedMode> Modes, IReadOnlyList<ComparedPoint> Points, BandEntry Band,
    IReadOnlyList<string> Warnings)
{
    /// <summary>A doubtful candidate within this share of a mode's frequency may be that mode.</summary>
    private const double Near = 0.03;

    /// <summary>Null for the modes of a Universal File, which have no error bars.</summary>
    public ResultDocument? Result { get; private init; }

    public double? MetresPerUnit { get; private init; }

    public static ModeSet Of(ResultDocument result)
    {
        var geometry = Placement.OrLine(result);
        List<ComparedPoint> points =
        [
            .. from point in geometry.Measured.Where(one => !one.Rotation).GroupBy(one => one.Point)
               let place = geometry.Points[point.Key]
               select new ComparedPoint(
                   place.Name,
                   result.Geometry is null ? null : place.At(),
                   [.. point.Select(one => new Share(one.Entry, one.Along()))],
                   point.All(one => one.Assumed)),
        ];
        return new([.. result.Modes.Select(ComparedMode.Of)], points, result.Band, result.Warnings)
        {
            Result = result,
            MetresPerUnit = geometry.MetresPerUnit,
        };
    }

    /// <summary>The modes in a Universal File; null if it is none, or holds measurements or no modes.</summary>
    /// <param name="path">Where it lies.</param>
    /// <param name="name">What the user calls it.</param>
    public static ModeSet? Read(string path, string name)
    {
        var (nodes, shapes) = (new UffGeometry(), new UffShapes());
        var hasFunctions = UffModel.Read(path, (dataset, records) =>
        {
            shapes.Read(dataset, records);
            if (!UffGeometry.Joins(dataset))
            {
                nodes.Read(dataset, records);
            }
        });
        return hasFunctions is false && shapes.Modes.Count > 0 ? Of(shapes.Modes, nodes.Build(name)) : null;
    }

    /// <summary>Whether a mode at this frequency would be among <see cref="Modes"/>.</summary>
    public bool WouldList(double hz) => hz >= Band.LowHz && hz <= Band.HighHz
        && !(Result?.Doubtful ?? []).Any(candidate => Math.Abs((candidate.FrequencyHz / hz) - 1) < Near);

    private static ModeSet Of(List<UffShape> shapes, Geometry? geometry)
    {
        int[] labels = [.. shapes.SelectMany(shape => shape.Nodes).Distinct()];
        Limits.CheckValues(6L * labels.Length * shapes.Count);
        var indices = labels.Index().ToDictionary(node => node.Item, node => node.Index);
        var modes = shapes.ConvertAll(shape =>
        {
            var motions = shape.Nodes.AsSpan().SequenceEqual(labels) ? shape.Motions : new Complex[3 * labels.Length];
            for (var node = 0; node < shape.Nodes.Length && motions != shape.Motions; node++)
            {
                Array.Copy(shape.Motions, 3 * node, motions, 3 * indices[shape.Nodes[node]], 3);
            }

            return new ComparedMode(new(shape.FrequencyHz, 0, shape.DampingRatio, 0), motions);
        });

        // A test's own file has zeros in the directions that were not measured.
        var places = geometry?.Nodes.ToDictionary(node => node.Name, node => (Xyz?)node.Position);
        var points = labels.Select((label, node) => new ComparedPoint(
            $"{label}",
            places?.GetValueOrDefault($"{label}"),
            [.. Xyz.Axes.Select((axis, part) => new Share(3 * node + part, axis))
                .Where(share => modes.Exists(mode => mode.Shape[share.Entry] != 0))]));
        return new(modes, [.. points], new(0, shapes.Max(shape => shape.FrequencyHz)), geometry?.Notes ?? [])
        {
            MetresPerUnit = geometry?.MetresPerUnit,
        };
    }
}
