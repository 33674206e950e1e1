using System.Text.RegularExpressions;
using Rig.Records.Text;

namespace Rig.Records.Logs;

/// <summary>Names a log's channels from the words beside their numbers, or else from a heading above them.</summary>
internal static partial class LogNames
{
    public const string Clock = "clock";

    /// <summary>A device prints a few lines of greeting, at most, between its heading and its samples.</summary>
    private const int MostLinesUnderHeading = 5;

    /// <summary>On average, in a heading that only blanks part.</summary>
    private const int MostLettersInName = 6;

    /// <summary>One for each field of each kind of line in turn.</summary>
    public static List<(string Name, string? Unit)> Of(LogPattern pattern, List<string> above, TextSource source)
    {
        var lines = Array.ConvertAll(pattern.Kinds, kind => OfLine(kind, source, pattern.Kinds.Length > 1));
        var names = lines.SelectMany(line => line).ToList();
        var first = names[0].Name == Clock ? 1 : 0;
        if (lines.Length == 1 && names.Skip(first + 1).All(name => name.Name == "")
            && Heading(above, names.Count - first) is { } heading)
        {
            return [.. names[..first],
                .. heading.Zip(names[first..], (own, cell) => (own.Name, own.Unit ?? cell.Unit))];
        }

        return names;
    }

    /// <summary>A line less the monitor's clock and colours, which stand on headings and settings as well.</summary>
    public static string Bare(string line) => MonitorClock().Replace(Colours().Replace(line, ""), "");

    /// <summary>The 1 of "Sensor 1: 0.5" is part of a name, if it never changes.</summary>
    public static bool MayBeInName(LineKind kind, int index) =>
        index + 1 < kind.Fields.Length && double.IsInteger(kind.Fields[index].Value)
        && kind.Example.Text.AsSpan(kind.Fields[index].Lead) is [.., var letter, (byte)' '] && LogLine.IsLetter(letter)
        && kind.Example.Text.AsSpan(kind.Fields[index + 1].Lead).Trim((byte)' ') is [(byte)':' or (byte)'='];

    private static (string Name, string? Unit)[] OfLine(LineKind kind, TextSource source, bool isOneOfSeveral)
    {
        var (text, fields) = (kind.Example.Text, kind.Fields);
        var names = new (string Name, string? Unit)[fields.Length];
        var leads = Array.ConvertAll(fields, field => Colours().Replace(source.Decode(text.AsSpan(field.Lead)), ""));
        for (var index = fields.Length - 1; index >= 0; index--)
        {
            var isLast = index + 1 == fields.Length;
            var after = isLast ? Bare(source.Decode(text.AsSpan(fields[index].Place.End))) : leads[index + 1];
            var (unit, others) = fields[index].Kind == CellKind.Clock ? (null, after) : Leads.TakeUnit(after, isLast);
            names[index].Unit = unit;
            if (!isLast)
            {
                leads[index + 1] = others;
            }
        }

        for (var index = 0; index < fields.Length; index++)
        {
            var (name, unit) = Leads.Label(leads[index]);
            names[index] = fields[index].Kind == CellKind.Clock && name is "" or "T"
                ? (Clock, "s")
                : (name, unit ?? names[index].Unit);
        }

        for (var index = 1; index < fields.Length; index++)
        {
            if (MayBeInName(kind, index - 1))
            {
                names[index].Name = $"{names[index - 1].Name} {fields[index - 1].Value}";
            }
        }

        var first = names[0].Name == Clock && names.Length > 1 ? 1 : 0;
        if (isOneOfSeveral && names.Skip(first).All(name => name.Name == ""))
        {
            // In "A,1,2,3" the letter is all that tells this line from the next.
            var tag = string.Concat(leads.Skip(first).SelectMany(lead => lead).Where(char.IsLetterOrDigit));
            names[first].Name = tag;
        }

        return WithListsNumbered(names, first, keepsPrefix: isOneOfSeveral);
    }

    /// <summary>
    /// In "acc: 1, 2, 3" the word names all three. Alone on each line, as DATA: is, it names nothing.
    /// </summary>
    private static (string, string?)[] WithListsNumbered((string Name, string? Unit)[] names, int first,
        bool keepsPrefix)
    {
        for (int start = first, end; start < names.Length; start = end)
        {
            for (end = start + 1; end < names.Length && names[end].Name == "";)
            {
                end++;
            }

            var (name, unit) = names[start];
            var isPrefix = name == "" || (!keepsPrefix && start == first && end == names.Length);
            for (var index = start; index < end && end - start > 1; index++)
            {
                names[index] = (isPrefix ? "" : $"{name}_{index - start + 1}", names[index].Unit ?? unit);
            }
        }

        return names;
    }

    private static (string Name, string? Unit)[]? Heading(List<string> above, int count)
    {
        foreach (var line in above.TakeLast(MostLinesUnderHeading).Reverse())
        {
            foreach (var separator in (ReadOnlySpan<char>)[',', ';', '\t', '|', ' '])
            {
                var cells = Enclosed().Replace(line.Trim(), "$1").TrimStart('#', ' ').Split(separator)
                    .Select(cell => cell.Trim(' ', '\t', '"', '\'', ';')).Where(cell => cell != "").ToList();

                // The heading may carry a prefix as the rows do.
                cells = cells.Count == count + 1 && separator != ' ' ? cells[1..] : cells;
                if (cells.Count == count && count > 1 && cells.TrueForAll(Headings.IsWord)
                    && !(separator == ' ' && (IsSentence(line, count) || line != above[^1])))
                {
                    return [.. cells.Select(cell => Units.Split(cell[(cell.IndexOf(':') + 1)..].Trim()))];
                }
            }
        }

        return null;
    }

    /// <summary>A greeting has blanks as a heading may, but longer words or a closing mark.</summary>
    private static bool IsSentence(string line, int words) =>
        line.TrimEnd() is [.., '.' or '!' or ':'] || line.Count(char.IsLetter) > MostLettersInName * words;

    [GeneratedRegex(@"^\[?([\d./-]{6,10}[ T])?\d\d?:\d\d:\d\d([.,:]\d+)?\]?\s*(->|>|-|:)?\s*")]
    private static partial Regex MonitorClock();

    [GeneratedRegex(@"\e\[[\d;]*[A-Za-z]")]
    private static partial Regex Colours();

    [GeneratedRegex(@"^[\[(<{](.*)[\])>}][;,]?$")]
    private static partial Regex Enclosed();
}
