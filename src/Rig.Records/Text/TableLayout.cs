namespace Rig.Records.Text;

/// <summary>Where the table starts among a file's first lines, and which of its columns are usually filled.</summary>
internal sealed class TableLayout
{
    /// <summary>A shorter run of figures before a longer one is a block of settings.</summary>
    private const int LeastRun = 8;

    private readonly List<SampleLine> lines;
    private readonly CellKind[][] kinds;

    public TableLayout(List<SampleLine> lines, Parsing parsing)
    {
        this.lines = lines;
        kinds = parsing.Kinds;
        Dialect = parsing.Dialect;
        Typical = kinds[parsing.Typical];
        Filled = [.. Enumerable.Range(0, Typical.Length).Where(column => Typical[column].IsValue())];
        First = FindFirst();
    }

    public Dialect Dialect { get; }

    /// <summary>What the cells of an ordinary row hold.</summary>
    public CellKind[] Typical { get; }

    /// <summary>The columns in which an ordinary row has values.</summary>
    public int[] Filled { get; }

    /// <summary>The index of the table's first line.</summary>
    public int First { get; }

    public int FirstRow => lines[First].Row;

    /// <summary>The most cells that a row is expected to have.</summary>
    public int Width => Math.Max(Typical.Length, kinds[First].Length);

    /// <summary>Says so if rows like the table's stand above its heading, where they are not read.</summary>
    public IEnumerable<string> Notes =>
        Enumerable.Range(0, First).Where(line => Filled.Length > 1 && kinds[line].AsSpan().SequenceEqual(Typical) && !IsNumberedHeading(line)).Take(1)
            .Select(line => $"The table is taken to start at row {FirstRow}. The numbers in row {lines[line].Row} are not part of it.");

    private int FindFirst()
    {
        var starts = new List<int>();
        int start = -1, count = 0, longest = 0;
        var counts = new List<int>();
        for (var line = 0; line <= lines.Count; line++)
        {
            if (line < lines.Count && IsRow(line) && (count > 0 || MayStartTable(line)))
            {
                start = count++ == 0 ? line : start;
            }
            else if (count > 0 && (line == lines.Count || !IsInterruption(line, start)))
            {
                starts.Add(start);
                counts.Add(count);
                longest = Math.Max(longest, count);
                count = 0;
            }
        }

        return starts.Count > 0
            ? starts[counts.FindIndex(length => length >= Math.Min(LeastRun, longest))]
            : throw new RecordException($"no rows of numbers follow the heading in row {lines[^1].Row}.");
    }

    /// <summary>A row has values of the usual kinds, though some may be missing or spoilt.</summary>
    private bool IsRow(int line)
    {
        var cells = kinds[line];
        int values = 0, words = 0;
        foreach (var column in Filled)
        {
            var kind = column < cells.Length ? cells[column] : CellKind.Empty;
            var isValue = kind.IsValue() && (kind == CellKind.Clock) == (Typical[column] == CellKind.Clock);
            var isWord = !isValue && kind is not (CellKind.Empty or CellKind.Missing);
            if (isWord && column == Filled[0] && !IsSpoiltFirstRow(line))
            {
                return false;
            }

            values += isValue ? 1 : 0;
            words += isWord ? 1 : 0;
        }

        return values > 0 && values >= words && (cells.Length > Filled[^1] || (values > 1 && 2 * values > Filled.Length));
    }

    /// <summary>
    /// A short line of numbers is a count of rows or the like, and a labelled one a setting, unless a heading stands
    /// over it.
    /// </summary>
    private bool MayStartTable(int line)
    {
        var isUnderHeading = line > 0 && IsHeading(line - 1);
        var isSetting = IsLabelled(line) && !(isUnderHeading && line + 1 < lines.Count && IsRow(line + 1) && !IsLabelled(line + 1));
        return !isSetting && !IsNumberedHeading(line) && (kinds[line].Length > Filled[^1] || isUnderHeading);
    }

    private bool IsLabelled(int line) => Filled[0] == 1 && Typical[0] == CellKind.Empty && kinds[line] is [CellKind.Text, ..];

    /// <summary>
    /// Right under the heading, a first cell such as "ca. 0" is a spoilt value and not the label of a setting.
    /// </summary>
    private bool IsSpoiltFirstRow(int line) =>
        line > 0 && IsHeading(line - 1) && Filled[0] == 0 && Filled.Skip(1).All(column => kinds[line].ElementAtOrDefault(column).IsValue()) && Filled.Length > 1
        && new Cells(lines[line].Text, Dialect.Separator).Next().ContainsAnyInRange((byte)'0', (byte)'9');

    /// <summary>Whether the rows before a line that is no row still belong with those after it.</summary>
    private bool IsInterruption(int line, int runStart)
    {
        if (lines[line].IsComment || lines.FindIndex(0, Math.Min(runStart, 100), earlier => earlier.Text.AsSpan().SequenceEqual(lines[line].Text)) >= 0)
        {
            return true;
        }

        // One stray line, unless it is the first heading in the file.
        return line + 1 < lines.Count && IsRow(line + 1) && (!IsHeading(line) || (runStart > 0 && IsHeading(runStart - 1) && line - runStart > 1));
    }

    private bool IsHeading(int line) => Array.TrueForAll(Filled, column => column < kinds[line].Length && kinds[line][column] == CellKind.Text);

    /// <summary>
    /// A data frame with no names is saved under the heading 0, 1, 2, which time does not run on from.
    /// </summary>
    private bool IsNumberedHeading(int line)
    {
        if (line + 2 >= lines.Count || (line > 0 && IsHeading(line - 1)) || !lines[line + 1].Text.Contains(Dialect.Mark))
        {
            return false;
        }

        var words = System.Text.Encoding.Latin1.GetString(lines[line].Text).Trim((char)Dialect.Separator).Split((char)Dialect.Separator);
        if (words is not ["0" or "1", _, ..] || !words.SequenceEqual(Enumerable.Range(words[0][0] - '0', words.Length).Select(number => $"{number}")))
        {
            return false;
        }

        var step = FirstValue(line + 2) - FirstValue(line + 1);
        return !(Math.Abs(FirstValue(line + 1) - FirstValue(line) - step) < step / 2);
    }

    private double FirstValue(int line)
    {
        Numbers.Read(new Cells(lines[line].Text, Dialect.Separator).Next(), Dialect.Mark, out var value);
        return value;
    }
}
