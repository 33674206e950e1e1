namespace Rig.Records.Shapes;

/// <summary>Reads what a geometry says of the directions at one point.</summary>
internal static class PointDirections
{
    public const string Examples = "+Z, -X, RY, XYZ, radial, tangential, fixed, or a vector such as 0 0.6 0.8";

    public static bool IsFixed(string text) => ChannelNames.Key(text) is "fixed" or "ground" or "clamped" or "support";

    public static bool IsOne(string text) => text.Length > 0 && Parse(text, Xyz.Axes[0]) is not null;

    /// <summary>No heading where the text states none, several for "XYZ", and null if it is no direction.</summary>
    /// <param name="text">As it was written.</param>
    /// <param name="position">Of the point, since radial and tangential are about the Z axis.</param>
    public static Heading[]? Parse(string text, Xyz position)
    {
        var parts = text.Trim('(', ')', '[', ']').Split([' ', ',', ';', '/'], StringSplitOptions.RemoveEmptyEntries);
        var key = ChannelNames.Key(text);
        if (key is "" or "none" or "0" || IsFixed(text))
        {
            return [];
        }

        if (parts.Length == 3 && parts.All(part => PointColumns.NumberIn(part) is not null))
        {
            return Along(Xyz.Of([.. parts.Select(part => PointColumns.NumberIn(part)!.Value)]));
        }

        var (outward, sign) = (position with { Z = 0 }, text.IndexOfAny(['-', '−']) >= 0 ? -1 : 1);
        parts = key is "xyz" or "xy" or "xz" or "yz" && parts.Length == 1 ? [.. key.Select(axis => $"{axis}")] : parts;
        return key switch
        {
            "radial" or "r" => Along(sign * outward),
            "tangential" or "t" => Along(sign * Xyz.Axes[2].Cross(outward)),
            "axial" or "vertical" or "up" => Along(sign * Xyz.Axes[2]),
            _ => Array.ConvertAll(parts, Code) is var codes && !codes.Contains(0)
                ? [.. codes.Select(code => Heading.Of(code, Xyz.Axes)!.Value)]
                : null,
        };
    }

    /// <summary>Null for a vector of no length.</summary>
    public static Heading[]? Along(Xyz vector) => double.IsNormal(vector.Length) ? [new(vector.Unit)] : null;

    private static int Code(string text) =>
        PointLabel.DirectionOf(text) ?? (int.TryParse(text, out var code) && code is >= -6 and <= 6 ? code : 0);
}
