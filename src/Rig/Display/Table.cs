namespace Rig.Display;

/// <summary>Rows of text in aligned columns. A column with no text at all is left out.</summary>
/// <param name="headings">One for each column. A heading that starts with &gt; aligns its column to the right.</param>
internal sealed class Table(params string[] headings)
{
    private readonly List<string[]> rows =
    [
        Array.ConvertAll(headings, heading => heading.StartsWith('>') ? heading[1..] : heading),
    ];

    public void Add(params string[] cells) => rows.Add(cells);

    public void Print(Terminal terminal)
    {
        foreach (var line in Lines())
        {
            terminal.Line(line);
        }
    }

    public IEnumerable<string> Lines()
    {
        var widths = headings.Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        foreach (var row in rows)
        {
            var cells = row.Select(
                (cell, column) =>
                    headings[column].StartsWith('>') ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]));
            yield return ("  " + string.Join("   ", cells.Where(cell => cell.Length > 0))).TrimEnd();
        }
    }
}
