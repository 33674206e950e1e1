namespace Rig.Records.Text;

/// <summary>Parts a line of text into its cells.</summary>
internal static class HeadingCells
{
    /// <summary>The cells of a line that may be a heading, without a comment sign before them.</summary>
    public static string[] Split(ReadOnlySpan<byte> line, byte separator, int columns, TextSource source)
    {
        var hasSemicolon = separator != ';' && line is [(byte)';', ..];
        var bare = line[(hasSemicolon ? 1 : 0)..].TrimStart("#%!/ "u8);
        var isComment = (hasSemicolon || SampleLine.StartsComment(line)) && !bare.StartsWith(separator);
        var cells = Words(isComment ? bare : line, separator, source);
        if (cells.Count == columns + 1 && cells[^1] != "" && ChannelNames.Key(cells[0]) is "header" or "headers" or "columns" or "fields")
        {
            cells.RemoveAt(0);
        }

        if (cells.Count == columns || (separator != Cells.Blanks && cells.Count != 1))
        {
            return [.. cells];
        }

        // Where blanks part the columns they also part words, and a heading may be parted otherwise than its rows.
        var text = separator == Cells.Blanks ? source.Decode(isComment ? bare : line) : cells[0];
        var spaced = separator == Cells.Blanks || isComment ? Words(isComment ? bare : line, Cells.Blanks, source) : [];
        string[][] ways =
        [
            [.. spaced], WithUnitsJoined(spaced), Parts(text, "\t"), Parts(text, ","), Parts(text, ";"),
            Parts(text.Replace("\t", "  ", StringComparison.Ordinal), "  "),
            Parts(text.Replace(") ", ")\t", StringComparison.Ordinal).Replace("] ", "]\t", StringComparison.Ordinal), "\t"),
        ];
        return Array.Find(ways, way => way.Length == columns) ?? (text.StartsWith('"') ? [.. cells] : [text.Trim()]);
    }

    /// <summary>
    /// The cells of a line that may hold settings. Blanks part no cells here, since labels have them.
    /// </summary>
    public static string[] AsSettings(ReadOnlySpan<byte> line, byte separator, TextSource source) =>
        [.. Words(line.TrimStart("#%!/ "u8), separator == Cells.Blanks ? (byte)'\t' : separator, source)];

    public static List<string> Words(ReadOnlySpan<byte> line, byte separator, TextSource source)
    {
        var words = new List<string>();
        for (var cells = new Cells(line, separator); !cells.IsDone && words.Count <= 2 * Limits.MostChannels;)
        {
            var word = source.Decode(cells.Next()).Replace("\"\"", "\"", StringComparison.Ordinal);
            words.Add(word is ['\'', _, .., '\''] ? word[1..^1] : word);
        }

        return words;
    }

    private static string[] Parts(string text, string gap) => text.Split(gap, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static string[] WithUnitsJoined(List<string> words)
    {
        var joined = new List<string>();
        foreach (var word in words)
        {
            if (joined.Count > 0 && word is ['(' or '[', ..] or [>= '0' and <= '9'])
            {
                joined[^1] += " " + word;
            }
            else
            {
                joined.Add(word);
            }
        }

        return [.. joined];
    }
}
