using System.Text;
using System.Text.RegularExpressions;
using Rig.Records.Text;
using Rig.Records.Timing;

namespace Rig.Records.Logs;

/// <summary>Reads text whose numbers stand among words and signs, as a microcontroller prints them.</summary>
internal static partial class SerialLog
{
    /// <summary>A pattern that fits fewer of a table's rows than this comes of a column of free text.</summary>
    private const double LeastShareOfRows = 0.8;

    /// <summary>
    /// Null if the text has no pattern of numbers, or if a table would lose none of them or their names.
    /// </summary>
    /// <param name="lines">The file's first lines.</param>
    /// <param name="table">The best reading of them as a table, if there is one.</param>
    /// <param name="source">The file.</param>
    /// <param name="options">What the user says.</param>
    public static Recording? TryRead(List<SampleLine> lines, Parsing? table, TextSource source, ReadOptions options)
    {
        if (table is not null && IsPlain(lines, table))
        {
            return null;
        }

        var pattern = LogPattern.Of(lines, options);
        return pattern is not null && (table is null || Loses(table, pattern, lines))
            ? Read(pattern, lines, source)
            : null;
    }

    /// <summary>Whether most of the lines are rows that hold nothing but values.</summary>
    private static bool IsPlain(List<SampleLine> lines, Parsing table) =>
        !table.Kinds[table.Typical].Contains(CellKind.Text)
        && 2 * table.Kinds.Count(kinds => kinds.AsSpan().SequenceEqual(table.Kinds[table.Typical])) > lines.Count + 2;

    private static bool Loses(Parsing table, LogPattern pattern, List<SampleLine> lines)
    {
        var typical = table.Kinds[table.Typical];
        var tableRows = Enumerable.Range(0, lines.Count).Where(row => table.Kinds[row].SequenceEqual(typical)).ToList();
        var rows = lines.Index().Where(line => pattern.Match(line.Item.Text) >= 0).ToList();

        // Settings for each channel have a pattern too, but it ends before the table does.
        if (rows.Count < LeastShareOfRows * tableRows.Count || rows[^1].Index < tableRows[^1] - pattern.Kinds.Length)
        {
            return false;
        }

        // A number or two in a greeting make no table.
        if (pattern.Kinds is not [var kind] || tableRows.Count < LogPattern.LeastSamples)
        {
            return true;
        }

        var hasHeading = tableRows[0] > 0 && table.Kinds[tableRows[0] - 1] is var above
            && above.Length == typical.Length && Array.TrueForAll(above, cell => cell == CellKind.Text);
        var keepsNumbering = typical.Count(Numbers.IsValue)
            == Enumerable.Range(0, kind.Fields.Length).Count(index => !LogNames.MayBeInName(kind, index));
        bool IsLost(List<string> column) => 2 * column.Count(HoldsNumber) > rows.Count
            ? !IsLabels(column) && !(hasHeading && IsRemarks(column))
            : keepsNumbering && 2 * column.Count(cell => cell is [.., ':' or '=' or '>']) > rows.Count;

        return rows.Where(row => !row.Item.IsComment).SelectMany(row => TextCells(row.Item, table.Dialect))
            .GroupBy(cell => cell.Column, cell => cell.Text).Any(column => IsLost([.. column]));
    }

    /// <summary>Under a heading of its own, "Room 12 east" or an unchanging "v1.2" is a column of text.</summary>
    private static bool IsRemarks(List<string> cells) =>
        cells[0].AsSpan().Count(' ') > 1
        || (char.IsLetter(cells[0][0]) && !cells[0].AsSpan().ContainsAny(":=") && cells.TrueForAll(cells[0].Equals));

    private static List<(int Column, string Text)> TextCells(SampleLine line, Dialect dialect)
    {
        var texts = new List<(int, string)>();
        var cells = new Cells(line.Text, dialect.Separator);
        for (var column = 0; !cells.IsDone; column++)
        {
            var cell = cells.Next();

            // A number with the other decimal mark stays in the table, as a spoilt value.
            if (Numbers.Read(cell, dialect.Mark, out _) == CellKind.Text && !ClockTime.IsDate(cell)
                && !Numbers.Read(cell, dialect.Mark == Dialect.Point ? Dialect.Comma : Dialect.Point, out _).IsValue())
            {
                texts.Add((column, Encoding.UTF8.GetString(cell)));
            }
        }

        return texts;
    }

    private static bool HoldsNumber(string cell)
    {
        var scanner = new LogLine(Dialect.Point, takesGlued: GluedNumber().IsMatch(cell));
        var bytes = Encoding.UTF8.GetBytes(cell);
        scanner.Scan(bytes);

        // A number with letters after it that are no unit stays in the table, as a spoilt value.
        return scanner.Fields.Exists(field => field.Kind is CellKind.Number or CellKind.Clock)
            && !SpeltDate().IsMatch(cell)
            && (Suffixed().Match(cell) is not { Success: true } suffixed || Units.IsUnit(suffixed.Groups[1].Value));
    }

    /// <summary>"Run 3" and "P12" name a row, as long as their numbers stay or go up by one.</summary>
    private static bool IsLabels(List<string> cells)
    {
        var numbers = cells.ConvertAll(cell => Label().Match(cell) is { Success: true } label
            ? double.Parse(label.Groups[1].ValueSpan, provider: null)
            : double.NaN);
        return numbers.Zip(numbers.Skip(1)).All(pair => pair.Second - pair.First is 0 or 1);
    }

    private static Recording Read(LogPattern pattern, List<SampleLine> lines, TextSource source)
    {
        var first = FirstLine(pattern, lines);
        var above = lines[..first].ConvertAll(line => LogNames.Bare(source.Decode(line.Text)));
        var settings = new StatedSettings([.. above.Select(line => (string[])[line.TrimStart('#', ' ')])], first);
        var names = LogNames.Of(pattern, above, source);
        var body = new LogBody(pattern, source, lines[first].Row, names);
        List<string> notes = [.. body.Notes];
        if (first > 0 && IsPartOfSample(pattern, lines[first - 1].Text))
        {
            notes.Add($"The samples are taken to start at row {lines[first].Row}. "
                + $"The numbers in row {lines[first - 1].Row} are not part of them.");
        }

        if (first > 0 && names.TrueForAll(name => name.Name is "" or LogNames.Clock)
            && above[^1].Split(',', ';', '\t') is { Length: > 1 } heading && Array.TrueForAll(heading, Headings.IsWord))
        {
            notes.Add($"Row {lines[first - 1].Row} may be a heading of {heading.Length} names, but the rows under it "
                + $"have {names.Count} numbers, so it is not used. Check that no number was split in two.");
        }

        var channels = body.Columns.Zip(names, (column, name) => new Channel(name.Name, column.Take(body.Length))
        {
            Unit = column.Kind == CellKind.Clock ? "s" : name.Unit,
            Role = column.Kind == CellKind.Clock ? ChannelRole.Time : ChannelRole.Unstated,
            RateHz = settings.RateHz,
            FirstUnreadable = column.FirstUnreadable,
        });
        var inNames = pattern.Kinds.SelectMany(kind => kind.Fields.Select((_, k) => LogNames.MayBeInName(kind, k)));
        channels = channels.Zip(inNames).Where(pair => !(pair.Second && IsTag(pair.First))).Select(pair => pair.First);
        var format = pattern.Kinds.Length > 1 ? $"serial log ({pattern.Kinds.Length} lines a sample)" : "serial log";
        return MonitorClock.Apply(new Recording(format, WithTagsAside([.. channels], notes))
        {
            Notes = [.. source.Notes, .. notes],
            RowJumps = body.Log.Jumps,
            Breaks = body.Log.Breaks,
        });
    }

    /// <summary>The first line that fits and is worded like a later one, since a greeting may fit by chance.</summary>
    private static int FirstLine(LogPattern pattern, List<SampleLine> lines)
    {
        var isCommented = pattern.Kinds[0].Example.IsComment;
        var kinds = lines.ConvertAll(line => line.IsComment && !isCommented ? -1 : pattern.Match(line.Text));
        var wordings = lines.ConvertAll(line =>
            pattern.Match(line.Text) < 0 ? 0 : Leads.Wording(line.Text, pattern.Fields));
        return Enumerable.Range(0, lines.Count).FirstOrDefault(
            index => kinds[index] == 0 && wordings.LastIndexOf(wordings[index]) > index,
            kinds.IndexOf(0));
    }

    /// <summary>Whether a line is a spoilt sample, or the end of one, as a port opened in mid-line gives.</summary>
    private static bool IsPartOfSample(LogPattern pattern, byte[] line)
    {
        if (pattern.Match(line) > 0)
        {
            return true;
        }

        var (example, fields, _) = pattern.Kinds[^1];
        if (pattern.Fields.Count > 1 && pattern.Fields.Count >= fields.Length - 1)
        {
            return true;
        }

        return pattern.Fields.Exists(field => field.Kind == CellKind.Number) && (pattern.Fields.Count == 1
            ? !line.Any(LogLine.IsLetter)
            : Leads.Key(line.AsSpan(pattern.Fields[^1].Lead))
                .SequenceEqual(Leads.Key(example.Text.AsSpan(fields[^1].Lead)))
                && line.Count(LogLine.IsLetter) <= example.Text.Count(LogLine.IsLetter));
    }

    /// <summary>Whether a channel is one whole number throughout, or no number at all.</summary>
    private static bool IsTag(Channel channel) => channel.Role == ChannelRole.Unstated
        && Array.TrueForAll(channel.Samples, value => value.Equals(channel.Samples[0]))
        && Counters.IsWhole(channel.Samples);

    /// <summary>A device's number or a packet's checksum in hex must not become the input.</summary>
    private static List<Channel> WithTagsAside(List<Channel> channels, List<string> notes)
    {
        var tags = channels.Index().Where(channel => IsTag(channel.Item)).Select(channel => channel.Index + 1).ToList();
        if (tags.Count == 0 || channels.Count(channel => channel.Role == ChannelRole.Unstated) - tags.Count < 2)
        {
            return channels;
        }

        var more = tags.Count > 1 ? $", nor do {tags.Count - 1} more" : "";
        notes.Add($"Channel {tags[0]} holds no number that changes{more}. "
            + "Such a channel is used only if it is named with --input or --output.");
        return channels.ConvertAll(channel => IsTag(channel) ? channel with { Role = ChannelRole.Aside } : channel);
    }

    [GeneratedRegex(@"^\p{L}{1,2}[0-9]+$")]
    private static partial Regex GluedNumber();

    [GeneratedRegex(@"^\p{L}+[ _#-]*([0-9]{1,15})(\.\p{L}+)?$")]
    private static partial Regex Label();

    [GeneratedRegex(@"^[-+<>~]?[0-9.,]*[0-9](?: (?=.$))?([\p{L}%°][^\s:=]*)$")]
    private static partial Regex Suffixed();

    [GeneratedRegex(@"\d\d?[- ./]\p{L}{3,9}[- ./]\d{2,4}$|\p{L}{3,9} \d\d?,? \d{4}$")]
    private static partial Regex SpeltDate();
}
