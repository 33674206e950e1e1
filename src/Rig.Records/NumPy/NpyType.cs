using System.Globalization;
using Rig.Records.Binary;

namespace Rig.Records.NumPy;

/// <summary>A NumPy type string such as &lt;f8, |u1 or &lt;M8[ns].</summary>
/// <param name="Letter">Its kind.</param>
/// <param name="Size">The bytes of one item.</param>
/// <param name="BigEndian">The byte order.</param>
/// <param name="TimeUnit">The unit of a datetime64 or a timedelta64.</param>
internal sealed record NpyType(char Letter, long Size, bool BigEndian, string? TimeUnit)
{
    /// <summary>Null if the items are not real numbers of a size that is read.</summary>
    public NumberFormat? Format => Letter switch
    {
        'f' => Known(NumberKind.Float),
        'i' => Known(NumberKind.Signed),
        'u' or 'b' => Known(NumberKind.Unsigned),
        'M' or 'm' when TimeUnit is not null => Known(NumberKind.Signed),
        _ => null,
    };

    /// <summary>
    /// Why samples of this type are not read; null for text and padding, where nobody looks for samples.
    /// </summary>
    public string? Objection => Letter switch
    {
        'U' or 'S' or 'V' => null,
        'O' => "pickled Python objects, which are never loaded",
        'c' => "complex",
        _ => $"numbers of type {Letter}{Size}",
    };

    /// <exception cref="FormatException">It is no type string.</exception>
    public static NpyType Parse(string text)
    {
        var parts = text.TrimStart('<', '>', '|', '=').Split('[', ']');
        if (parts[0] is not [var letter, .. var digits] || !char.IsAsciiLetter(letter)
            || !int.TryParse(digits.Length == 0 ? "0" : digits, NumberStyles.None, CultureInfo.InvariantCulture, out var count))
        {
            throw new FormatException($"'{ChannelNames.Printable(text)}' is not a type");
        }

        var unit = parts is [_, var given, ..] ? given switch { "D" => "day", "m" => "min", _ => given } : null;
        return new(letter, letter == 'U' ? 4L * count : count, text[0] == '>', Units.Seconds(unit) is null ? null : unit);
    }

    private NumberFormat? Known(NumberKind kind) => new NumberFormat(kind, (int)Size, BigEndian) is { IsKnown: true } format ? format : null;
}
