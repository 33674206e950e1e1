using System.Text;
using Rig.Records.Timing;

namespace Rig.Records.Text;

/// <summary>The name and the unit of each column, from the lines above a table.</summary>
internal sealed class Headings
{
    private const string UnitKeys = " unit units verticalunit verticalunits vunit yunit yunits yunitlabel einheit ";
    private const string NameKeys = " name names channel channels channelname source tracename signal label ";
    private const int MostHeadingRows = 40;
    private const int MostRowsUnderNames = 3;

    private readonly int[] filled;
    private readonly string[] names;
    private readonly List<string[]> unitRows;

    /// <param name="above">The cells of each line above the table.</param>
    /// <param name="filled">The columns that hold values.</param>
    public Headings(List<string[]> above, int[] filled)
    {
        this.filled = filled;
        var rows = above.TakeLast(MostHeadingRows).Where(row => Spans(row) && row.Any(cell => cell.Any(char.IsLetterOrDigit)) && !IsTimeUnitKey(ChannelNames.Key(row[0]))).ToList();
        unitRows = [.. rows.Where((row, index) => IsUnitRow(row, isUnderAnother: index > 0))];
        var lowest = FindNames([.. rows.Intersect(above.TakeLast(MostRowsUnderNames + 1))]);
        var isHeading = filled[0] == 0 && lowest is not null && (Spans(above[^1]) || TimeNames.SuggestsTime(lowest[0])) && !IsAllLabels(lowest, rows);
        names = (isHeading ? null : FindLabelledNames(rows)) ?? lowest ?? [];
        unitRows.Remove(names);

        // Above the names, a row such as "Mode,Voltage,Voltage" has a label where the first column's unit would be.
        unitRows = unitRows.ConvertAll(row => rows.IndexOf(row) < rows.IndexOf(names) && !Units.IsUnit(row[0]) ? ["", .. row[1..]] : row);
        unitRows.Reverse();

        // "Source,CH1,CH2" names the channels, but not the time column that its label stands over.
        if (names.Length > 0 && HasKey(names[0], NameKeys) && unitRows.Count > 0 && Units.Seconds(Units.Unbracketed(unitRows[0][0])) is not null)
        {
            names = ["", .. names[1..]];
        }
    }

    /// <summary>How many cells the row of names has, or zero if there is none.</summary>
    public int Count => names.Length;

    public (string Name, string? Unit) this[int column]
    {
        get
        {
            var (name, unit) = Units.Split(names.ElementAtOrDefault(column) ?? "");
            unit ??= unitRows.Select(row => Units.Unbracketed(row.ElementAtOrDefault(column) ?? ""))
                .Select(cell => cell.StartsWith("CH", StringComparison.Ordinal) ? cell[(cell.IndexOf(':') + 1)..] : cell)
                .FirstOrDefault(cell => cell is not ("-" or "Value") && !cell.All(char.IsAsciiDigit) && !HasKey(cell, UnitKeys));

            // A name that is a number would be mistaken for the channel of that number.
            return (name.Length > 0 && name.All(char.IsAsciiDigit) ? "CH" + name : name, unit);
        }
    }

    /// <summary>Whether a setting gives the unit of the time axis, however many channels it is repeated for.</summary>
    public static bool IsTimeUnitKey(string key) => key.TrimEnd('s') is "horizontalunit" or "hunit" or "timeunit" or "xunit";

    /// <summary>Whether a cell may be a name, as a number, a date or a setting is not.</summary>
    public static bool IsWord(string cell) =>
        Encoding.UTF8.GetBytes(cell) is var bytes && Numbers.Read(bytes, Dialect.Point, out _) == CellKind.Text
        && Numbers.Read(bytes, Dialect.Comma, out _) == CellKind.Text && !ClockTime.IsDate(bytes) && !cell.Contains('=')
        && !(cell.Contains(':') && (char.IsAsciiDigit(cell[^1]) || cell[^1] == ':'));

    private static bool HasKey(string label, string keys) => label != "" && keys.Contains($" {ChannelNames.Key(label)} ", StringComparison.Ordinal);

    /// <summary>
    /// Among rows of settings, one may be labelled as the names. A label stands over a time column, or over its own
    /// trace.
    /// </summary>
    private string[]? FindLabelledNames(List<string[]> rows)
    {
        if (rows.FindLast(row => HasKey(row[0], NameKeys) && IsWordy(row)) is not { } labelled)
        {
            return null;
        }

        string[] cells = [.. labelled.Select(cell => cell == labelled[0] ? "" : cell), ""];
        foreach (var column in filled.Where(column => labelled[column] == labelled[0] && !filled.Contains(column + 1)))
        {
            (cells[column], cells[column + 1]) = (cells[column + 1], "");
        }

        return cells[..^1];
    }

    /// <summary>
    /// Where each trace brings its own labels and values, the table's columns may all lie under the labels.
    /// </summary>
    private bool IsAllLabels(string[] row, List<string[]> rows) =>
        filled.Length > 1 && rows.Count > 1 && Array.TrueForAll(filled, column => row[column] == row[0] && rows[^2][column] == rows[^2][0]);

    /// <summary>The lowest row that is not units.</summary>
    private string[]? FindNames(List<string[]> rows)
    {
        // Some loggers put a row of notes, blank over the time, under the units.
        var last = rows.Count > 2 && rows[^1][filled[0]] == "" && unitRows.Contains(rows[^2]) && IsWordy(rows[^3]) ? rows.Count - 2 : rows.Count - 1;
        if (last >= 0 && unitRows.Contains(rows[last]))
        {
            return last > 0 && MayBeNames(rows[last - 1]) && !HasKey(rows[last - 1][0], UnitKeys) ? rows[last - 1]
                : HasKey(rows[last][0], UnitKeys) || Units.Seconds(Units.Unbracketed(rows[last][filled[0]])) is not null ? null
                : rows[last];
        }

        return last >= 0 && MayBeNames(rows[last]) ? rows[last] : rows.FindLast(row => filled.Length > 2 && IsWordy(row) && !unitRows.Contains(row));
    }

    /// <summary>Whether a row has something over most columns, as a title has not.</summary>
    private bool Spans(string[] row) =>
        row.Length > filled[^1] && filled.Count(column => row[column] != "") is var count
        && (2 * count > filled.Length || (count == 1 && row[0] == "" && filled.Length == 2) || Units.Seconds(Units.Unbracketed(row[filled[0]])) is not null);

    private bool IsWordy(string[] row) => 2 * filled.Count(column => IsWord(row[column])) > filled.Length;

    /// <summary>Channels may go by their numbers, so words are not needed after the heading of a time column.</summary>
    private bool MayBeNames(string[] row)
    {
        var first = Units.Split(row[filled[0]]).Name;
        var areNumbered = filled.Skip(1).All(column => row[column].All(char.IsAsciiDigit));
        return IsWordy(row) || ChannelNames.Key(first) is "" or "x" or "xaxis" || HasKey(first, NameKeys) || (areNumbered && (first is "0" or "1" || TimeNames.SuggestsTime(first)));
    }

    private bool IsUnitRow(string[] row, bool isUnderAnother)
    {
        if (HasKey(row[0], UnitKeys) || (filled[0] > 0 && row[0] != ""))
        {
            return HasKey(row[0], UnitKeys);
        }

        var first = row[filled[0]];
        var units = filled.Count(column => Units.IsUnit(row[column]));
        var isLikely = units > 1 && 2 * units >= filled.Length || (filled.Length > 1 && Units.Seconds(Units.Unbracketed(first)) is not null);
        return !TimeNames.SuggestsTime(first) && (2 * units > filled.Length || (isUnderAnother && isLikely));
    }
}
