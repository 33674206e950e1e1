using Rig.Records.Shapes;

namespace Rig.Records.Uff;

/// <summary>A coordinate system of a Universal File. Angles are in degrees.</summary>
/// <param name="Type">0 for Cartesian, 1 for cylindrical (r, θ, z) and 2 for spherical (r, θ from Z, φ).</param>
/// <param name="Origin">In global coordinates.</param>
/// <param name="Axes">Likewise.</param>
internal sealed record CoordinateSystem(int Type, Xyz Origin, IReadOnlyList<Xyz> Axes)
{
    private const int Cylindrical = 1, Spherical = 2;

    public static CoordinateSystem Global { get; } = new(0, default, Xyz.Axes);

    /// <summary>From its origin, a point on +X and a point in the +XZ plane; null if those lie on a line.</summary>
    public static CoordinateSystem? Through(int type, Xyz origin, Xyz onX, Xyz inXz)
    {
        var (x, y) = (onX - origin, (inXz - origin).Cross(onX - origin));
        return double.IsNormal(y.Length) ? new(type, origin, [x.Unit, y.Unit, x.Unit.Cross(y.Unit)]) : null;
    }

    public Xyz ToGlobal(Xyz place)
    {
        var (theta, phi) = (double.DegreesToRadians(place.Y), double.DegreesToRadians(place.Z));
        return Origin + Turned(Type switch
        {
            Cylindrical => new(place.X * Math.Cos(theta), place.X * Math.Sin(theta), place.Z),
            Spherical =>
                place.X * new Xyz(Math.Sin(theta) * Math.Cos(phi), Math.Sin(theta) * Math.Sin(phi), Math.Cos(theta)),
            _ => place,
        });
    }

    /// <summary>The directions in which the three coordinates grow at a global place.</summary>
    public IReadOnlyList<Xyz> AxesAt(Xyz place)
    {
        var outward = place - Origin;
        if (Type is not (Cylindrical or Spherical) || !double.IsNormal(Axes[2].Cross(outward).Length))
        {
            return Axes;
        }

        var round = Axes[2].Cross(outward).Unit;
        return Type == Cylindrical
            ? [round.Cross(Axes[2]), round, Axes[2]]
            : [outward.Unit, round.Cross(outward.Unit), round];
    }

    private Xyz Turned(Xyz local) => local.X * Axes[0] + local.Y * Axes[1] + local.Z * Axes[2];
}
