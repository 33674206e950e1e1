using Rig.Records.Logs;
using Rig.Records.Text;
using Rig.Records.Timing;

namespace Rig.Records.Tables;

/// <summary>
/// Reads a table of numbers out of any text file. It knows no maker's layout, only what tables have in common.
/// </summary>
internal sealed class TableReader : IFormatReader
{
    /// <summary>How far down the table settings are looked for in the cells beside it.</summary>
    private const int SideRows = 24;

    public bool Recognises(ReadOnlySpan<byte> head) => TextSource.IsText(head);

    public Recording Read(Stream stream, ReadOptions options)
    {
        var source = new TextSource(stream, options);
        var lines = SampleLine.Take(source.Lines());
        var parsing = Parsing.Best(lines, options);
        if (SerialLog.TryRead(lines, parsing, source, options) is { } log)
        {
            return log;
        }

        if (parsing is null)
        {
            throw new RecordException(lines.Count == 0
                ? "it holds only blank rows."
                : $"no table of numbers was found up to row {lines[^1].Row}. "
                    + "If it has one, give --separator and --decimal.");
        }

        if (SidewaysTable.TryRead(parsing, source) is { } sideways)
        {
            return sideways;
        }

        var layout = new TableLayout(lines, parsing);
        var separator = layout.Dialect.Separator;
        var above = lines[..layout.First].ConvertAll(line => HeadingCells.Split(line.Text, separator, layout.Typical.Length, source));

        // R numbers its rows in quotes, and gives that column no heading.
        if (lines[layout.First].Text.AsSpan().StartsWith("\"1\""u8) && above is [.., var last] && last.Length == layout.Typical.Length - 1)
        {
            above[^1] = ["", .. last];
        }

        CheckDecimalCommas(lines, layout, above);
        var headings = new Headings(above, layout.Filled);
        var settingLines = lines.Take(layout.First + (layout.Width > layout.Filled.Length ? SideRows : 0));
        var settings = new StatedSettings([.. settingLines.Select(line => HeadingCells.AsSettings(line.Text, separator, source))], layout.First);
        var body = new TableBody(layout, headings.Count, source);
        body.Read();

        List<string> notes = [.. layout.Notes, .. body.Notes];
        var channels = new List<Channel>();
        for (var index = 0; index < body.Columns.Count; index++)
        {
            // Some scopes put settings among the headings, to the left or the right, with nothing under them.
            var isExpected = settings.RateHz is null || (index > layout.Filled[0] && index < layout.Filled[^1]);
            if (ToChannel(body, index, headings[index], isExpected, notes) is { } channel)
            {
                channels.Add(channel with { RateHz = settings.RateHz, StartSeconds = settings.StartSeconds ?? 0 });
            }
        }

        if (channels.Count == 0 || body.Length == 0)
        {
            throw new RecordException($"no column holds numbers from row {layout.FirstRow} on.");
        }

        return new Recording($"text table ({body.Dialect.Description})", WithStatedNames(channels, settings))
        {
            Notes = [.. source.Notes, .. notes],
            Preamble = lines[..layout.First].ConvertAll(line => source.Decode(line.Text)),
            RowJumps = body.Log.Jumps,
            Breaks = body.Log.Breaks,
        };
    }

    private static Channel? ToChannel(TableBody body, int index, (string Name, string? Unit) heading, bool isExpected, List<string> notes)
    {
        var column = body.Columns[index];
        var label = $"'{ChannelNames.Printable(heading.Name, 40)}'";

        // A column of spoilt numbers stays, so that using it is an error and the next one does not take its place.
        var isSpoilt = 2 * column.Spoilt >= body.Length;
        var isAside = 2 * (column.Count + column.Spoilt) < body.Length;
        if (isAside && (!Headings.IsWord(heading.Name) || column.Kind == CellKind.Empty))
        {
            if (isExpected && heading.Name != "" && column.FirstUnreadable is null)
            {
                notes.Add($"{label} is empty, and was left out.");
            }
            else if (column is { IsWordingChanged: true, FirstUnreadable.Text: var text }
                && 2 * column.WordedCount > body.Length)
            {
                notes.Add($"Column {index + 1} holds text with numbers in it, such as '{text}', and is not a channel.");
            }

            return null;
        }

        if (isAside)
        {
            notes.Add($"{label} is mostly empty, so it is used only if it is named with --input or --output.");
        }

        var length = Math.Max(column.Length, column.FirstUnreadable?.Sample + 1 ?? 0);
        var isClock = column.Kind == CellKind.Clock;
        return new Channel(heading.Name, column.Take(isSpoilt ? body.Length : Math.Min(length, body.Length)))
        {
            Unit = isClock ? "s" : column.Unit ?? heading.Unit,
            Role = isAside ? ChannelRole.Aside : isClock ? ChannelRole.Time : ChannelRole.Unstated,
            FirstUnreadable = column.FirstUnreadable,
        };
    }

    /// <summary>A scope that saves one trace a file names it among its settings, and not over its column.</summary>
    private static List<Channel> WithStatedNames(List<Channel> channels, StatedSettings settings)
    {
        if (channels.Count == 2)
        {
            channels[1] = channels[1] with { Name = channels[1].Name == "" ? settings.Source ?? "" : channels[1].Name, Unit = channels[1].Unit ?? settings.VerticalUnit };
        }

        var mayBeTime = channels.Count > 1 && (channels[0].Name == "" || TimeNames.SuggestsTime(channels[0].Name));
        var first = channels[0] with { Unit = channels[0].Unit ?? (mayBeTime ? settings.HorizontalUnit : null) };
        channels[0] = first.Name == "" && TimeNames.UnitSeconds(first) is not null ? first with { Name = "time" } : first;
        return channels;
    }

    /// <summary>"0,5,1,25" under two names is two numbers, and nothing can be trusted to say where each ends.</summary>
    private static void CheckDecimalCommas(List<SampleLine> lines, TableLayout layout, List<string[]> above)
    {
        var named = above.Count == 0 ? 0 : above[^1].Count(name => name is [not (>= '0' and <= '9'), ..]);
        if (layout.Dialect is { Separator: Dialect.Comma, Mark: Dialect.Point } && named > 1 && named == above[^1].Length && layout.Filled.Length > named
            && !lines.Skip(layout.First).Any(line => line.Text.Contains(Dialect.Point)) && lines.Exists(line => line.HasSplitFraction))
        {
            throw new RecordException($"row {lines[layout.First - 1].Row} has {named} names, but the rows under it have {layout.Filled.Length} cells. "
                + "Commas seem to be both the decimal mark and the separator. Save it with semicolons or tabs between the columns.");
        }
    }
}
