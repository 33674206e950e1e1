using System.Globalization;
using System.Text.RegularExpressions;
using Rig.Acquisition.Settings;
using Rig.Records;
using Rig.Records.Shapes;

namespace Rig.Shapes;

/// <summary>Reads a geometry from TOML, in which points may be a table by name, a list of tables, or rows.</summary>
internal sealed partial class GeometryToml
{
    private static readonly string[] PointKeys = ["points", "point", "nodes", "node"];
    private static readonly string[] LineKeys = ["lines", "line", "edges", "edge"];
    private static readonly string[] FaceKeys = ["faces", "face", "surfaces", "surface"];
    private static readonly string[] DirectionKeys = ["directions", "direction"];
    private static readonly string[] UnitKeys = ["unit", "units"];
    private static readonly string[] PlaceKeys = ["position", "xyz", "at", "coordinates", "coords", "pos", "location"];
    private static readonly string[] RemarkKeys = ["name", "title", "description", "note", "comment", "version"];
    private static readonly PointField[] Coordinates = [PointField.X, PointField.Y, PointField.Z];

    private readonly GeometryBuilder builder;
    private readonly Entry? directions;

    private GeometryToml(Entry top, string source)
    {
        builder = new(source);
        top = top.Keys.GetValueOrDefault("geometry") is { IsTable: true } inner ? inner : top;
        directions = Under(top, DirectionKeys).FirstOrDefault();
        foreach (var (key, value) in top.Keys)
        {
            if (PointKeys.Contains(key))
            {
                AddPoints(value);
            }
            else if (!TakeSetting(key, value) && !DirectionKeys.Contains(key) && !RemarkKeys.Contains(key))
            {
                throw Error(value, $"'{ChannelNames.Printable(key)}' is not a key of a geometry. The keys are points, "
                    + "lines, faces, directions and unit.");
            }
        }

        foreach (var (name, value) in directions is { IsTable: true } ? directions.Keys : [])
        {
            if (!TakeSetting(name, value) && !builder.Has(name))
            {
                throw Error(value, $"'{ChannelNames.Printable(name)}' has a direction, but no point has that name.");
            }
        }
    }

    public static bool Recognises(IReadOnlyList<string> lines) =>
        lines.Any(line => ListOrTable().IsMatch(line))
        || 2 * lines.Count(line => Assignment().IsMatch(line))
            > lines.Count(line => line.TrimStart() is [not ('#' or '['), ..]);

    public static Geometry Read(IReadOnlyList<string> lines, string source) =>
        new GeometryToml(TomlEntries.Read(string.Join('\n', lines), source), source).builder.Build();

    private static RecordException Error(Entry entry, string problem) => GeometryBuilder.Error(entry.Place, problem);

    private static IEnumerable<Entry> Under(Entry table, string[] keys) =>
        table.Keys.Where(pair => keys.Contains(pair.Key)).Select(pair => pair.Value);

    private static string TextOf(Entry entry) => entry.Value switch
    {
        List<Entry> parts => string.Join(' ', parts.Select(TextOf)),
        _ when entry.IsTable => throw Error(entry, "a number, a name or a list should be here, and not a table."),
        var plain => Convert.ToString(plain, CultureInfo.InvariantCulture)!,
    };

    private static WrittenRow RowOf(Entry entry) =>
        new(entry.Place, entry.Value is List<Entry> cells ? [.. cells.Select(TextOf)] : [TextOf(entry)]);

    /// <summary>One list of points, a list of such lists, or tables that hold them.</summary>
    private static IEnumerable<WrittenRow> Paths(Entry entry) => entry.Value switch
    {
        List<Entry> items when items.TrueForAll(item => item.IsTable || item.Value is List<Entry>) =>
            items.SelectMany(Paths),
        _ when !entry.IsTable => [RowOf(entry)],
        _ when Under(entry, ["from"]).Concat(Under(entry, ["to"])).ToList() is [_, _] ends =>
            [new(entry.Place, [.. ends.Select(TextOf)])],
        _ => entry.Keys.Where(pair => !RemarkKeys.Contains(pair.Key)).SelectMany(pair => Paths(pair.Value)),
    };

    /// <summary>A key that is written below a table's heading belongs to that table, so these count anywhere.</summary>
    private bool TakeSetting(string key, Entry value)
    {
        if (UnitKeys.Contains(key))
        {
            builder.MetresPerUnit = PointColumns.MetresIn(TextOf(value))
                ?? throw Error(value, "the unit is one of m, cm, mm, um, in and ft.");
        }

        var paths = LineKeys.Contains(key) ? builder.Lines : FaceKeys.Contains(key) ? builder.Faces : null;
        paths?.AddRange(Paths(value));
        return paths is not null || UnitKeys.Contains(key);
    }

    private string? DirectionOf(string name) =>
        (directions is { IsTable: true } ? directions.Keys.GetValueOrDefault(name) : directions) is { } own
            ? TextOf(own)
            : null;

    private void AddPoints(Entry points)
    {
        if (points.IsTable)
        {
            foreach (var (name, point) in points.Keys.Where(pair => !TakeSetting(pair.Key, pair.Value)))
            {
                AddPoint(point, name);
            }
        }
        else if (points.Value is not List<Entry> items)
        {
            throw Error(points, "the points are a list, or a table such as [points] with tip = [0.5, 0, 0].");
        }
        else if (items.TrueForAll(item => item.IsTable))
        {
            items.ForEach(point => AddPoint(point, name: null));
        }
        else
        {
            builder.AddPoints(items.ConvertAll(RowOf), DirectionOf);
        }
    }

    private void AddPoint(Entry point, string? name)
    {
        static IEnumerable<(PointField, string)> Place(Entry place) => RowOf(place).Cells switch
        {
            [_, _, _, _, _, ..] or [] => throw Error(place, "a point has one to three coordinates."),
            [.. var numbers, var last] when numbers.Length == 3 || (numbers.Length > 0
                && PointColumns.NumberIn(last) is null) => [.. Coordinates.Zip(numbers), (PointField.Direction, last)],
            var numbers => Coordinates.Zip(numbers),
        };

        List<(PointField Field, string Text)> cells = name is null ? [] : [(PointField.Name, name)];
        foreach (var (key, value) in point.IsTable ? point.Keys : new() { [PlaceKeys[0]] = point })
        {
            var field = PointColumns.Heading(key).Field;
            if (PlaceKeys.Contains(key))
            {
                cells.AddRange(Place(value));
            }
            else if (field != PointField.Other)
            {
                var isSecondName = field == PointField.Name && cells.Exists(cell => cell.Field == field);
                cells.Add((isSecondName ? PointField.Channel : field, TextOf(value)));
            }
            else if (!TakeSetting(key, value) && !RemarkKeys.Contains(key))
            {
                throw Error(value, $"'{ChannelNames.Printable(key)}' is not a key of a point. The keys are name, "
                    + "position (or x, y and z), direction and channel.");
            }
        }

        builder.AddPoint(
            point.Place,
            cells.Exists(cell => PointColumns.IsCoordinate(cell.Field))
                ? cells
                : throw Error(point, "the point has no coordinates. Give it position = [x, y, z]."),
            DirectionOf);
    }

    [GeneratedRegex(@"^\s*(\[\[|[^,;#=]+=\s*[\[{])")]
    private static partial Regex ListOrTable();

    [GeneratedRegex(@"^[^,;#=]+=")]
    private static partial Regex Assignment();
}
