namespace Rig.Records.Text;

/// <summary>Reads one line at a time into values, and adds them to columns when told to.</summary>
internal sealed class RowParser(Dialect dialect, TextSource source)
{
    private double[] values = new double[16];
    private CellKind[] kinds = new CellKind[16];

    /// <summary>Where in the line each cell that is not a plain number lies.</summary>
    private Range[] places = new Range[16];

    public Dialect Dialect { get; private set; } = dialect;

    /// <summary>How many cells the line has.</summary>
    public int Width { get; private set; }

    public CellKind this[int column] => column < Width ? kinds[column] : CellKind.Empty;

    public void Parse(ReadOnlySpan<byte> line, int row)
    {
        var width = 0;
        for (var cells = new Cells(line, Dialect.Separator); !cells.IsDone; width++)
        {
            if (width == values.Length)
            {
                Widen(row);
            }

            if (cells.TryNumber(Dialect.Mark, out values[width]))
            {
                kinds[width] = CellKind.Number;
            }
            else
            {
                var cell = cells.Next();
                kinds[width] = ReadOther(cell, row, out values[width]);
                places[width] = line.Overlaps(cell, out var start) ? start..(start + cell.Length) : default;
            }
        }

        Width = width;
    }

    /// <summary>
    /// Whether two whole numbers stand side by side, as the halves of a number split at its decimal mark do.
    /// </summary>
    public bool HasWholePair() => Enumerable.Range(1, Width - 1).Any(column => double.IsInteger(values[column - 1]) && double.IsInteger(values[column]));

    /// <summary>Adds a cell of the line just parsed to its column.</summary>
    public void Store(ReadOnlySpan<byte> line, int index, Column column, int sample)
    {
        if (kinds[index] == CellKind.Number && column.Kind == CellKind.Number)
        {
            column.Set(sample, values[index]);
        }
        else if (kinds[index] != CellKind.Empty)
        {
            StoreOther(line, index, column, sample);
        }
    }

    private void StoreOther(ReadOnlySpan<byte> line, int index, Column column, int sample)
    {
        var (kind, value) = (kinds[index], values[index]);
        if (kind.IsValue() && column.Kind == CellKind.Empty)
        {
            column.Kind = kind == CellKind.Clock ? kind : CellKind.Number;
        }

        // Among small fractions, 1.234 with the other country's mark is a slip and not a thousand.
        var isSlip = kind == CellKind.Grouped && !double.IsInteger(column.Last) && Math.Abs(column.Last) < Math.Abs(value) / 100;
        var isReadable = kind.IsValue() && !isSlip && (kind == CellKind.Clock) == (column.Kind == CellKind.Clock);
        if (isReadable || kind == CellKind.Missing)
        {
            column.Set(sample, value);
        }

        if (isReadable && kind == CellKind.Quantity)
        {
            column.Unit ??= Quantity.Read(line[places[index]], Dialect.Mark)?.Unit;
        }
        else if (!isReadable)
        {
            // A plain number is unreadable only among clock times, and has no place kept.
            var cell = kind == CellKind.Number ? default : line[places[index]];
            column.FirstUnreadable ??= (sample, cell.IsEmpty ? $"{value}" : ChannelNames.Printable(source.Decode(cell), 40));
            column.Spoilt += kind != CellKind.Missing && LooksLikeNumber(cell) ? 1 : 0;
            if (cell.ContainsAnyInRange((byte)'0', (byte)'9') && !ClockTime.IsDate(cell))
            {
                column.IsWordingChanged |= !cell.SequenceEqual(column.Worded ??= cell.ToArray());
                column.WordedCount++;
            }
        }
    }

    private static bool LooksLikeNumber(ReadOnlySpan<byte> cell) =>
        cell.TrimStart("+-<>~.,"u8) is [>= (byte)'0' and <= (byte)'9', ..] && !ClockTime.IsSpeltDate(cell) && !cell.Contains((byte)':');

    private CellKind ReadOther(ReadOnlySpan<byte> cell, int row, out double value)
    {
        var kind = Numbers.Read(cell, Dialect.Mark, out value);
        if (Dialect.IsMarkOpen && kind is CellKind.Text or CellKind.Grouped && Numbers.ReadPlain(cell, Dialect.Comma, out var fraction) == cell.Length)
        {
            Dialect = kind == CellKind.Grouped ? throw Dialect.AmbiguousComma(row, cell) : new Dialect(Dialect.Separator, Dialect.Comma);
            (kind, value) = (CellKind.Number, fraction);
        }

        return kind;
    }

    private void Widen(int row)
    {
        // A spreadsheet may pad a row with empty cells to its own last column.
        if (values.Length > 4 * Limits.MostChannels)
        {
            throw new RecordException($"row {row} has too many cells: the limit is {Limits.MostChannels:N0} channels.");
        }

        Array.Resize(ref values, 2 * values.Length);
        Array.Resize(ref kinds, values.Length);
        Array.Resize(ref places, values.Length);
    }
}
