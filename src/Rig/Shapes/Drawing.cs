using Rig.Records.Shapes;
using Rig.Results;

namespace Rig.Shapes;

/// <summary>What a picture of the shapes is made of.</summary>
/// <param name="Points">Centred, and scaled to a diagonal of 1.</param>
/// <param name="Lines">Each runs through some points.</param>
/// <param name="Faces">Each goes round some points.</param>
/// <param name="Remarks">What the picture shows that was not measured or stated.</param>
internal sealed record Drawing(
    IReadOnlyList<DrawnPoint> Points, IReadOnlyList<int[]> Lines, IReadOnlyList<int[]> Faces, List<string> Remarks)
{
    /// <summary>How many measured points an unmeasured one follows: the corners of its cell, and a few more.</summary>
    private const int Followed = 6;

    /// <summary>
    /// As a share of the structure's size, how far outside the measured points one is still among them.
    /// </summary>
    private const double Margin = 0.01;

    /// <summary>Keeps the fitted slope at zero in a direction in which the measured points do not spread.</summary>
    private const double Ridge = 0.05;

    public static Drawing Of(ResultDocument result)
    {
        var geometry = Placement.OrLine(result);
        List<string> remarks = [];
        if (result.Geometry is null)
        {
            geometry = Sideways(geometry);
            remarks.Add("There is no geometry, so the points are drawn at even steps along a line.");
        }

        var (low, high) = Xyz.Bounds([.. geometry.Points.Select(point => point.At())]);
        var scale = double.IsNormal((high - low).Length) ? 1 / (high - low).Length : 1;
        Xyz[] places = [.. geometry.Points.Select(point => scale * (point.At() - 0.5 * (low + high)))];
        var shares = PointMotion.Of(geometry);
        int[] measured = [.. Enumerable.Range(0, places.Length).Where(point => shares[point].Length > 0)];
        var (from, to) = measured.Length > 0 ? Xyz.Bounds([.. measured.Select(point => places[point])]) : default;
        bool IsAmongMeasured(Xyz place) => measured.Length > 1
            && Xyz.Axes.All(axis => (place - from).Dot(axis) > -Margin && (to - place).Dot(axis) > -Margin);
        List<DrawnPoint> points = [.. geometry.Points.Select((point, index) => new DrawnPoint(
            point.Name,
            places[index],
            shares[index].Length > 0,
            shares[index].Length > 0 || point.Fixed || !IsAmongMeasured(places[index])
                ? shares[index]
                : Between(places[index], [.. measured.Select(other => (places[other], shares[other]))])))];
        if (measured.Length < places.Length)
        {
            remarks.Add("Hollow points were not measured. Those among the measured ones follow their neighbours, and "
                + "the others stand still.");
        }

        if (geometry.Measured.Any(one => one.Rotation))
        {
            remarks.Add("Rotations are not drawn.");
        }

        if (geometry.Lines.Count + geometry.Faces.Count > 0 || places.Length == 1)
        {
            return new(points, geometry.Lines, geometry.Faces, remarks);
        }

        var (lines, faces) = Wireframe.Through(places);
        return new(points, lines, faces, [.. remarks, "The geometry has no lines, so neighbouring points are joined."]);
    }

    /// <summary>
    /// Motion along the line could not be seen, so one direction is drawn upwards, and else the line turns.
    /// </summary>
    private static GeometryEntry Sideways(GeometryEntry line)
    {
        var axes = line.Measured.Select(one => Xyz.Axes.MaxBy(axis => Math.Abs(axis.Dot(one.Along())))).ToHashSet();
        var free = Xyz.Axes.FirstOrDefault(axis => !axes.Contains(axis), Xyz.Axes[0]);
        return axes.Count == 1
            ? line with
            {
                Measured = [.. line.Measured.Select(one => one with
                {
                    Direction = [0, 0, one.Direction.Sum()],
                    Rotation = one.Rotation && !line.Measured.All(other => other.Rotation),
                })],
            }
            : line with
            {
                Points = [.. line.Points.Select(point => point with { Position = (point.At().X * free).ToArray() })],
            };
    }

    /// <summary>
    /// Fits a plane to the nearest measured motions, with weights w ∝ 1/distance⁴ (moving least squares). About their
    /// weighted centre c, the motion at x is Σ wᵢ·(1 + (x − c)ᵀ·C⁻¹·(pᵢ − c))·uᵢ, with C their weighted covariance.
    /// </summary>
    private static Share[] Between(Xyz place, List<(Xyz Place, Share[] Shares)> measured)
    {
        var near = measured.OrderBy(other => (other.Place - place).Length).Take(Followed).ToList();
        var weights = near.ConvertAll(other => Math.Pow((other.Place - place).Length + 1e-9, -4));
        var total = weights.Sum();
        weights = weights.ConvertAll(weight => weight / total);
        var centre = Xyz.Sum(near.Zip(weights, (other, weight) => weight * other.Place));
        var floor = Ridge * ((near[0].Place - place).Length + 1e-9);
        var slope = Xyz.SolveGram(
            [
                .. near.Zip(weights, (other, weight) => Math.Sqrt(weight) * (other.Place - centre)),
                .. Xyz.Axes.Select(axis => floor * axis),
            ],
            place - centre);
        return [.. near.Zip(weights).SelectMany(pair => pair.First.Shares.Select(share => share with
        {
            Weight = pair.Second * (1 + slope.Dot(pair.First.Place - centre)) * share.Weight,
        }))];
    }
}

/// <summary>A point of a picture, and the entries of a shape that move it.</summary>
internal sealed record DrawnPoint(string Name, Xyz Place, bool IsMeasured, Share[] Shares);
