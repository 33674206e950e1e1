namespace Rig.Records.Shapes;

/// <summary>A place or a direction. Survey coordinates need more digits than the runtime's own vector has.</summary>
internal readonly record struct Xyz(double X, double Y, double Z)
{
    public static IReadOnlyList<Xyz> Axes { get; } = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    public double Length => Math.Sqrt(Dot(this));

    public Xyz Unit => 1 / Length * this;

    public static Xyz operator +(Xyz a, Xyz b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Xyz operator -(Xyz a, Xyz b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Xyz operator *(double factor, Xyz a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    public static Xyz Of(IReadOnlyList<double> parts) =>
        new(parts.ElementAtOrDefault(0), parts.ElementAtOrDefault(1), parts.ElementAtOrDefault(2));

    public static Xyz Sum(IEnumerable<Xyz> terms) => terms.Aggregate(default(Xyz), (sum, term) => sum + term);

    /// <summary>The two corners of the box around some places.</summary>
    public static (Xyz Low, Xyz High) Bounds(IReadOnlyCollection<Xyz> places) => (
        new(places.Min(place => place.X), places.Min(place => place.Y), places.Min(place => place.Z)),
        new(places.Max(place => place.X), places.Max(place => place.Y), places.Max(place => place.Z)));

    /// <summary>The sides of that box.</summary>
    public static Xyz Extent(IReadOnlyCollection<Xyz> places) =>
        Bounds(places) is var (low, high) ? high - low : default;

    /// <summary>Solves (Σ v·vᵀ)·x = b by Cramer's rule, for vectors v that span the whole space.</summary>
    public static Xyz SolveGram(IReadOnlyCollection<Xyz> vectors, Xyz b)
    {
        Xyz[] rows = [.. Axes.Select(axis => Sum(vectors.Select(v => v.Dot(axis) * v)))];
        var (first, second, third) = (rows[1].Cross(rows[2]), rows[2].Cross(rows[0]), rows[0].Cross(rows[1]));
        return 1 / rows[0].Dot(first) * (b.X * first + b.Y * second + b.Z * third);
    }

    public double Dot(Xyz other) => X * other.X + Y * other.Y + Z * other.Z;

    public Xyz Cross(Xyz other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    /// <summary>Adding zero turns −0 into 0.</summary>
    public double[] ToArray() => [X + 0, Y + 0, Z + 0];

    public override string ToString() => $"({X}, {Y}, {Z})";
}
