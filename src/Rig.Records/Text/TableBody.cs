namespace Rig.Records.Text;

/// <summary>
/// Streams the rows of a table into columns, and tells its rows from whatever else stands among them.
/// </summary>
internal sealed class TableBody(TableLayout layout, int headingWidth, TextSource source)
{
    private readonly RowParser parser = new(layout.Dialect, source);
    private readonly Room room = new(source.Length);
    private readonly int expectedRows = source.CountLinesWithDigits(afterRow: layout.FirstRow - 1);
    private readonly int width = Math.Max(layout.Width, headingWidth);
    private int firstStrayRow;
    private int strayRows;
    private int? firstLongRow;

    public List<Column> Columns { get; } = [];

    public RowLog Log { get; } = new();

    public List<string> Notes { get; } = [];

    public Dialect Dialect => parser.Dialect;

    /// <summary>How many samples there are before any rows of totals under the table.</summary>
    public int Length { get; private set; }

    public void Read()
    {
        Limits.Check(layout.Filled.Length, expectedRows);
        var lines = source.Lines();
        var firstFooterRow = 0;
        while (lines.Next(out var line))
        {
            if (lines.Row < layout.FirstRow)
            {
                continue;
            }

            parser.Parse(line, lines.Row);
            var isWhole = IsWhole();
            if (!isWhole && !IsSpoiltRow(line, lines))
            {
                continue;
            }

            var sample = Log.Add(lines.Row);
            if (isWhole || !IsFooter())
            {
                (Length, firstFooterRow) = (Log.Samples, 0);
            }
            else if (firstFooterRow == 0)
            {
                firstFooterRow = lines.Row;
            }

            Store(line, sample, lines.Row, isWhole);
        }

        if (firstFooterRow > 0)
        {
            Notes.Add($"The table is taken to end before row {firstFooterRow}, which is not like its other rows.");
        }

        if (firstLongRow is not null)
        {
            Notes.Add($"Row {firstLongRow} has one value more than the table's other rows. Its last value was taken "
                + "for a note beside the table, and left out.");
        }

        if (strayRows > 0 && Log.Breaks.Exists(place => place.Sample < Length))
        {
            Notes.Add($"Row {firstStrayRow} holds text in place of samples, and was passed over{(strayRows > 1 ? $", as were {strayRows - 1:N0} more" : "")}.");
        }
    }

    private bool IsWhole()
    {
        foreach (var column in layout.Filled)
        {
            if (!parser[column].IsValue())
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a line that lacks some value is still a row. If it is not, it is logged as need be.</summary>
    private bool IsSpoiltRow(ReadOnlySpan<byte> line, LineReader lines)
    {
        if (line.StartsWith("# name: "u8))
        {
            throw new RecordException($"row {lines.Row} starts another variable, as in Octave's own text format. Save them with save('record.mat', '-v7').");
        }

        if (Cells.Trim(line).IsEmpty || SampleLine.StartsComment(line))
        {
            if (Log.TakesBreak && layout.Filled.Length > 1 && parser[layout.Filled[^1]].IsValue())
            {
                Log.Break($"Row {lines.Row} looks like a sample that was commented out.");
            }

            return false;
        }

        if (layout.Filled.Any(column => parser[column] >= CellKind.Missing) || Columns.Index().Any(column => column.Item.IsFull && parser[column.Index].IsValue()))
        {
            if (lines.IsUnended && parser.Width <= layout.Filled[^1] + 1 && !IsFooter() && Columns.TrueForAll(column => column.Length == Log.Samples || 2 * column.Count < Log.Samples))
            {
                Notes.Add($"The file stops in the middle of row {lines.Row}, which was left out.");
                return false;
            }

            return true;
        }

        var isEmpty = layout.Filled.All(column => parser[column] == CellKind.Empty);
        firstStrayRow = !isEmpty && strayRows++ == 0 ? lines.Row : firstStrayRow;
        if (Log.TakesBreak)
        {
            Log.Break($"Row {lines.Row} {(isEmpty ? "has only empty cells" : "holds text in place of samples")}.");
        }

        return false;
    }

    /// <summary>A row that starts with a label, such as "Mean", is no sample if no samples follow it.</summary>
    private bool IsFooter() => parser[layout.Filled[0]] == CellKind.Text || (parser[0] == CellKind.Text && layout.Typical[0] != CellKind.Text && layout.Filled[0] == 1);

    private void Store(ReadOnlySpan<byte> line, int sample, int row, bool isWhole)
    {
        // A cell too many shifts the rest, as when a decimal comma slips in or two rows run together.
        if (parser[width].IsValue() && isWhole && parser[width - 1].IsValue())
        {
            firstLongRow = parser[width + 1].IsValue() || parser.HasWholePair()
                ? throw new RecordException($"row {row} has more values than the {width} that the table's other rows have. Mend or remove that row.")
                : firstLongRow ?? row;
        }

        // With blanks between cells, nothing shows which cell of a short row is the missing one.
        var isShifted = !isWhole && Dialect.Separator == Cells.Blanks && parser.Width <= layout.Filled[^1];
        for (var index = 0; index < parser.Width; index++)
        {
            if (index == Columns.Count)
            {
                Columns.Add(new Column(room, expectedRows));
            }

            if (isShifted)
            {
                Columns[index].Set(sample, double.NaN);
            }
            else
            {
                parser.Store(line, index, Columns[index], sample);
            }
        }
    }
}
