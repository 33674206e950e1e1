using System.Globalization;

namespace Rig.Records.Shapes;

internal enum PointField
{
    Other,
    Name,
    Channel,
    X,
    Y,
    Z,
    Radius,
    Degrees,
    Radians,
    Direction,
    AlongX,
    AlongY,
    AlongZ,
}

/// <summary>What each cell of a point's row is, from the headings or else from the cells themselves.</summary>
internal static class PointColumns
{
    private static readonly (PointField Field, string Keys)[] Headings =
    [
        (PointField.Name, " point points pt name node nodes id label number no nr num n index location loc punkt "
            + "pointname pointid pointno pointnumber pointlabel nodename nodeid nodeno nodenumber nodelabel "),
        (PointField.Channel, " channel ch chan sensor file filename output signal column channelname sensorname "
            + "sensorid channelnumber hit "),
        (PointField.Direction, " direction directions dir axis dof orientation normal richtung "),
        (PointField.X, " x "), (PointField.Y, " y "), (PointField.Z, " z height elevation "),
        (PointField.Radius, " r radius "), (PointField.Degrees, " theta angle phi θ "),
        (PointField.AlongX, " dx nx ux vx dirx xdir directionx normalx "),
        (PointField.AlongY, " dy ny uy vy diry ydir directiony normaly "),
        (PointField.AlongZ, " dz nz uz vz dirz zdir directionz normalz "),
        (PointField.X, " position pos distance station span "),
    ];

    private static readonly Dictionary<string, double> Metres = new(StringComparer.OrdinalIgnoreCase)
    {
        ["m"] = 1,
        ["cm"] = 0.01,
        ["mm"] = 0.001,
        ["um"] = 1e-6,
        ["µm"] = 1e-6,
        ["in"] = 0.0254,
        ["inch"] = 0.0254,
        ["ft"] = 0.3048,
    };

    private static readonly PointField[] Place = [PointField.X, PointField.Y, PointField.Z];
    private static readonly PointField[] Along = [PointField.AlongX, PointField.AlongY, PointField.AlongZ];

    public static bool IsCoordinate(PointField field) => field is >= PointField.X and <= PointField.Radians;

    public static double? MetresIn(string unit) =>
        Metres.TryGetValue(Units.Unbracketed(unit), out var size) ? size : null;

    /// <summary>The number in a cell, with a point or a comma for its decimal mark.</summary>
    public static double? NumberIn(string cell) =>
        double.TryParse(cell.Replace(',', '.').Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture,
            out var number) && double.IsFinite(number) ? number : null;

    /// <summary>What a heading such as "x_mm" or "Z coordinate (m)" stands for, and its unit of length.</summary>
    public static (PointField Field, double? MetresPerUnit) Heading(string text)
    {
        var words = ChannelNames.Words(text.Replace('#', ' '));
        var unit = words.Skip(1).Select(MetresIn).LastOrDefault(size => size is not null);
        var inRadians = words.Contains("rad");
        words = [.. words.Take(1), .. words.Skip(1).Where(word => MetresIn(word) is null)];
        words.RemoveAll(word => words.Count > 1 && word is "coord" or "coordinate" or "pos" or "position" or "deg"
            or "degrees" or "rad");
        var key = text.Trim() == "#" ? "no" : words.Count == 0 ? ChannelNames.Key(text) : string.Concat(words);
        key = key.Length == 0 && text.Contains("pos", StringComparison.OrdinalIgnoreCase) ? "pos" : key;
        var field = Array.Find(Headings, known => known.Keys.Contains($" {key} ", StringComparison.Ordinal)).Field;
        return (field == PointField.Degrees && inRadians ? PointField.Radians : field, unit);
    }

    /// <summary>The fields of a row of headings; null if it is none.</summary>
    public static PointField[]? OfHeadings(IReadOnlyList<string> cells)
    {
        var fields = cells.Select(cell => Heading(cell).Field).ToArray();
        if (cells.Any(cell => NumberIn(cell) is not null) || !fields.Any(IsCoordinate))
        {
            return null;
        }

        // In "position,x,y" or "dof,x,y" the first column is the name, and in "number,name" both may be matched.
        if (!fields.Contains(PointField.Name) && !fields.Contains(PointField.Channel)
            && (fields[0] == PointField.Other || fields.Count(field => field == fields[0]) > 1
                || ChannelNames.Key(cells[0]) == "dof"))
        {
            fields[0] = PointField.Name;
        }

        if (Array.LastIndexOf(fields, PointField.Name) is var last && last > Array.IndexOf(fields, PointField.Name)
            && !fields.Contains(PointField.Channel))
        {
            fields[last] = PointField.Channel;
        }

        return fields;
    }

    /// <summary>
    /// The fields of rows with no headings: perhaps a name, one to three coordinates, and perhaps a direction.
    /// </summary>
    /// <param name="rows">The cells of each.</param>
    /// <param name="isAmbiguous">Whether a column of numbers that was taken for names could be coordinates.</param>
    public static PointField[] OfValues(IReadOnlyList<string[]> rows, out bool isAmbiguous)
    {
        static int Numeric(string[] cells) => cells.Length > 1 && NumberIn(cells[^1]) is null
            && (PointDirections.IsOne(cells[^1]) || cells.Length > 4) ? cells.Length - 1 : cells.Length;
        var width = rows.CountBy(Numeric).MaxBy(count => (count.Value, count.Key)).Key;
        var hasWords = rows.Any(cells => NumberIn(cells[0]) is null);
        isAmbiguous = !hasWords && width is 2 or 3 && rows.Count > 1
            && rows.Index().All(row => row.Item[0] == $"{row.Index + 1}")
            && rows.DistinctBy(cells => string.Join(' ', cells[1..Numeric(cells)])).Count() == rows.Count;
        var hasNames = hasWords || isAmbiguous || width is 4 or 5 or > 6;
        var numbers = Math.Max(1, hasNames ? width - 1 : width);
        PointField[] rest = numbers >= 6 ? [.. Place, .. Along] : [.. Place.Take(numbers), PointField.Direction];
        return hasNames ? [PointField.Name, .. rest] : rest;
    }
}
