using System.Numerics;
using Rig.Records.Shapes;
using Rig.Results;

namespace Rig.Shapes;

/// <summary>How one entry of a shape moves a point: by its value times this vector.</summary>
internal readonly record struct Share(int Entry, Xyz Weight);

/// <summary>Turns what was measured along some directions at a point into that point's motion.</summary>
internal static class PointMotion
{
    /// <summary>Directions within about 12° of the others add no dimension, since noise would swamp it.</summary>
    private const double LeastNovelty = 0.2;

    /// <summary>
    /// The least motion u that fits dᵢ·u = φᵢ by least squares: u = Σ (Σ d·dᵀ)⁺ dᵢ φᵢ. Unit vectors across the
    /// measured directions stand in for the pseudo-inverse. Repeats are averaged, and a triaxial sensor's axes add up.
    /// </summary>
    public static Share[] Shares(IReadOnlyList<Share> directions)
    {
        List<Xyz> basis = [];
        void Extend(IEnumerable<Xyz> vectors)
        {
            foreach (var vector in vectors)
            {
                var rest = vector - Xyz.Sum(basis.Select(known => known.Dot(vector) * known));
                basis.AddRange(rest.Length > LeastNovelty ? [rest.Unit] : []);
            }
        }

        Extend(directions.Select(direction => direction.Weight));
        var measured = basis.Count;
        Extend(Xyz.Axes);
        Xyz[] spanning = [.. directions.Select(direction => direction.Weight), .. basis.Skip(measured)];
        return [.. directions.Select(one => one with { Weight = Xyz.SolveGram(spanning, one.Weight) })];
    }

    /// <summary>The shares of each point's translation or rotation; none where that was not measured.</summary>
    public static Share[][] Of(GeometryEntry geometry, bool rotation = false)
    {
        var measured = geometry.Measured.Where(one => one.Rotation == rotation)
            .ToLookup(one => one.Point, one => new Share(one.Entry, one.Along()));
        return [.. geometry.Points.Select((_, point) => Shares([.. measured[point]]))];
    }

    /// <summary>The point's motion in a shape, along a direction.</summary>
    public static Complex Along(this Share[] shares, Xyz direction, IReadOnlyList<Complex> shape) =>
        shares.Aggregate(Complex.Zero, (sum, share) => sum + share.Weight.Dot(direction) * shape[share.Entry]);
}
