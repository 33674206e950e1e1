using System.Text.Json.Serialization;
using Rig.Records.Shapes;

namespace Rig.Results;

/// <summary>The structure's geometry, and where on it each entry of a shape was measured.</summary>
/// <param name="Source">The file's name, without its folder.</param>
/// <param name="MatchedBy">What tied the entries to the points: name, number, channel or order.</param>
/// <param name="Points">Measured or not.</param>
/// <param name="Lines">Each runs through some points, by their indices from 0.</param>
/// <param name="Faces">Each goes round some points.</param>
/// <param name="Measured">An entry of the shapes that the geometry lacks is not listed.</param>
/// <param name="MetresPerUnit">Null if the file states no unit of length.</param>
internal sealed record GeometryEntry(
    string Source,
    string MatchedBy,
    IReadOnlyList<PlaceEntry> Points,
    IReadOnlyList<int[]> Lines,
    IReadOnlyList<int[]> Faces,
    IReadOnlyList<MeasuredEntry> Measured,
    double? MetresPerUnit = null);

/// <summary>One point of a geometry.</summary>
/// <param name="Name">As the geometry calls it.</param>
/// <param name="Number">Its node in a Universal File.</param>
/// <param name="Position">Its global x, y and z.</param>
/// <param name="Fixed">Whether it is a support.</param>
internal sealed record PlaceEntry(
    string Name,
    int Number,
    IReadOnlyList<double> Position,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool Fixed = false)
{
    public Xyz At() => Xyz.Of(Position);
}

/// <summary>Where one entry of the shapes was measured.</summary>
/// <param name="Entry">Its index in a shape.</param>
/// <param name="Point">The index of its point.</param>
/// <param name="Direction">A unit vector in global coordinates.</param>
/// <param name="Rotation">Whether it turns about that vector.</param>
/// <param name="Assumed">Whether nothing stated the direction.</param>
internal sealed record MeasuredEntry(
    int Entry,
    int Point,
    IReadOnlyList<double> Direction,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool Rotation = false,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] bool Assumed = false)
{
    public Xyz Along() => Xyz.Of(Direction);
}
