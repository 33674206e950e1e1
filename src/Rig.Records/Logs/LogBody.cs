using Rig.Records.Text;

namespace Rig.Records.Logs;

/// <summary>Streams a log's lines into columns, and accounts for every line that does not fit its pattern.</summary>
internal sealed class LogBody
{
    private readonly LogPattern pattern;
    private readonly TextSource source;

    /// <summary>The index of the first column of each kind of line.</summary>
    private readonly int[] starts;

    /// <summary>The unit after each number of the examples. Another one, as when mV turns to V, spoils it.</summary>
    private readonly byte[][] units;

    private int firstOddRow;
    private int oddRows;

    public LogBody(LogPattern pattern, TextSource source, int firstRow, List<(string Name, string? Unit)> names)
    {
        (this.pattern, this.source) = (pattern, source);
        var kinds = pattern.Kinds;
        starts = new int[kinds.Length];
        for (var index = 1; index < kinds.Length; index++)
        {
            starts[index] = starts[index - 1] + kinds[index - 1].Fields.Length;
        }

        units = [.. kinds.SelectMany(kind => kind.Fields.Select(field => UnitAfter(kind.Example.Text, field).ToArray()))
            .Select((unit, index) => names[index].Unit is null ? [] : unit)];
        var expectedRows = source.CountLinesWithDigits(afterRow: firstRow - 1) / kinds.Length;
        Limits.Check(names.Count, expectedRows);
        var room = new Room(source.Length);
        Columns = [.. kinds.SelectMany(kind => kind.Fields).Select(field =>
            new Column(room, expectedRows) { Kind = field.Kind == CellKind.Clock ? field.Kind : CellKind.Number })];
        Read(firstRow);
    }

    public List<Column> Columns { get; }

    public RowLog Log { get; } = new();

    public List<string> Notes { get; } = [];

    /// <summary>How many whole samples there are.</summary>
    public int Length { get; private set; }

    private static ReadOnlySpan<byte> UnitAfter(ReadOnlySpan<byte> line, LogField field)
    {
        var after = line[field.Place.End..].TrimStart((byte)' ');
        var length = 0;
        while (length < after.Length && LogLine.IsLetter(after[length]))
        {
            length++;
        }

        return after[..length];
    }

    private void Read(int firstRow)
    {
        var (lastKind, lastRow) = (int.MaxValue, 0);
        var mayBeComment = !pattern.Kinds[0].Example.IsComment;
        for (var lines = source.Lines(); lines.Next(out var line);)
        {
            if (lines.Row < firstRow || Cells.Trim(line).IsEmpty || pattern.IsCaption(line))
            {
                continue;
            }

            var kind = pattern.Match(line);
            if (kind < 0 || (mayBeComment && SampleLine.StartsComment(line)) || (lines.IsUnended && IsCut(line, kind)))
            {
                PassOver(line, lines.Row, mayBeSample: kind >= 0 || !SampleLine.StartsComment(line));
                continue;
            }

            if (kind <= lastKind)
            {
                Log.Add(lastRow = lines.Row);
            }

            lastKind = kind;
            Store(line, starts[kind], Log.Samples - 1);
        }

        Length = Log.Samples - (lastKind < pattern.Kinds.Length - 1 ? 1 : 0);
        if (Length < Log.Samples)
        {
            Notes.Add($"The log stops in the middle of the sample at row {lastRow}, which was left out.");
        }

        if (oddRows > 0)
        {
            var more = oddRows > 1 ? $", as were {oddRows - 1:N0} more" : "";
            Notes.Add($"Row {firstOddRow} is not like the log's other rows, and was passed over{more}.");
        }
    }

    /// <summary>
    /// Whether a last line lacks the bracket or the unit that closes the others, and so maybe digits.
    /// </summary>
    private bool IsCut(ReadOnlySpan<byte> line, int kind)
    {
        var (example, fields, _) = pattern.Kinds[kind];
        return line[pattern.Fields[^1].Place.End..].IsEmpty
            && !Cells.Trim(example.Text.AsSpan(fields[^1].Place.End)).IsEmpty;
    }

    private void PassOver(ReadOnlySpan<byte> line, int row, bool mayBeSample)
    {
        if (mayBeSample || pattern.Fields.Count > 0)
        {
            firstOddRow = oddRows++ == 0 ? row : firstOddRow;
        }

        if (mayBeSample && Log.TakesBreak)
        {
            var text = ChannelNames.Printable(source.Decode(line[..Math.Min(line.Length, Limits.MostNameLength)]), 40);
            Log.Break($"Row {row} holds '{text}' in place of a sample.");
        }
    }

    private void Store(ReadOnlySpan<byte> line, int start, int sample)
    {
        var fields = pattern.Fields;
        for (var index = 0; index < fields.Count; index++)
        {
            var (field, column, unit) = (fields[index], Columns[start + index], units[start + index]);
            var isValue = field.Kind.IsValue()
                && (unit.Length == 0 || field.Kind == CellKind.Clock || UnitAfter(line, field).SequenceEqual(unit));
            column.Set(sample, isValue ? field.Value : double.NaN);
            if (!isValue && column.FirstUnreadable is null)
            {
                var text = source.Decode(
                    [.. line[field.Place], (byte)' ', .. unit is [] ? [] : UnitAfter(line, field)]);
                column.FirstUnreadable = (sample, ChannelNames.Printable(text, 40));
            }
        }
    }
}
