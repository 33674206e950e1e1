using Rig.Records.Text;

namespace Rig.Records.Logs;

/// <summary>What the text that leads up to a number says: the unit of the number before, and this one's name.</summary>
internal static class Leads
{
    private const int LongestUnit = 12;

    /// <summary>A number that stands for the words of a line's leads, whatever blanks and signs lie between.</summary>
    public static long Wording(ReadOnlySpan<byte> line, List<LogField> fields)
    {
        var hash = Arrangement(line, fields);
        foreach (var field in fields)
        {
            hash = Mixed(hash, line[field.Lead]);
        }

        return hash;
    }

    /// <summary>
    /// The same for only the kinds of the fields and their keys, so that a word of status may change.
    /// </summary>
    public static long Arrangement(ReadOnlySpan<byte> line, List<LogField> fields)
    {
        long hash = fields.Count;
        foreach (var field in fields)
        {
            hash = Mixed(hash * 31 + (field.Kind == CellKind.Clock ? 1 : 2), Key(line[field.Lead]));
        }

        return hash;
    }

    /// <summary>The word before the colon or the equals sign that ends a lead, or nothing.</summary>
    public static ReadOnlySpan<byte> Key(ReadOnlySpan<byte> lead)
    {
        if (lead.TrimEnd(" \t\"'[({"u8) is not [.. var before, (byte)':' or (byte)'='])
        {
            return default;
        }

        before = before.TrimEnd(" \t\"'"u8);
        var start = before.Length;
        while (start > 0 && (LogLine.IsLetter(before[start - 1]) || LogLine.IsDigit(before[start - 1])))
        {
            start--;
        }

        return before[start..];
    }

    /// <summary>The unit that the text after a number starts with, and the rest of that text.</summary>
    public static (string? Unit, string Others) TakeUnit(string text, bool isLast)
    {
        var start = text.Length - text.TrimStart(' ').Length;
        var end = text.IndexOfAny([' ', '\t', ',', ';', '|', ':', '=', '"', '}'], start) is >= 0 and var stop
            ? stop
            : text.Length;
        var word = text[start..end];
        word = word is ['(' or '[', ..] ? word : word.TrimEnd(')', ']');

        // In "1 g: 2" and "1 g 2" the letter names the next number.
        var others = text[end..];
        var isName = !isLast && (others.TrimStart() is [':' or '=', ..] || (others.Trim() == "" && start > 0));
        return !isName && word.Length is > 0 and <= LongestUnit && word != "-" && Units.IsUnit(word)
            ? (Units.Unbracketed(word), others)
            : (null, text);
    }

    /// <summary>
    /// The words at the end of a lead, after any separator, with a unit in brackets parted from them.
    /// </summary>
    public static (string Name, string? Unit) Label(string lead)
    {
        lead = lead.Replace('：', ':').Replace(" - ", "|", StringComparison.Ordinal);
        if (lead is [.., not (' ' or ':' or '='), '('])
        {
            // Python prints a value's type so, as in np.float64(0.5).
            return ("", null);
        }

        var label = lead.TrimEnd(' ', '\t', ':', '=', '"', '\'', '[', '(', '{', '>', '-');
        label = label[(label.LastIndexOfAny([',', ';', '|', '\t', '{', '>', ':', '=', '"', '\'']) + 1)..];
        label = label.TrimStart(' ', ']', ')', '-', '$', '<', '*', '#', '!');
        label = label.StartsWith('[') ? label.Replace("[", "").Replace("]", "") : label;
        label = label.Trim();
        return !label.Any(char.IsLetter) ? ("", null) : label[^1] is ')' or ']' ? Units.Split(label) : (label, null);
    }

    /// <summary>Leaves out digits that start no word, such as a date's, and colour codes.</summary>
    private static long Mixed(long hash, ReadOnlySpan<byte> text)
    {
        var inWord = false;
        for (var at = 0; at < text.Length; at += Math.Max(1, LogLine.ColourCode(text[at..])))
        {
            inWord = LogLine.IsLetter(text[at]) || (inWord && LogLine.IsDigit(text[at]));
            hash = inWord ? hash * 1_000_003 + text[at] : hash;
        }

        return hash;
    }
}
