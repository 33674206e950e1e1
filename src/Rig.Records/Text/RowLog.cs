namespace Rig.Records.Text;

/// <summary>
/// Counts a table's samples, and keeps the row that each came from and the places where they may not join.
/// </summary>
internal sealed class RowLog
{
    /// <summary>Each break holds a sentence, and the log should stay small beside the samples.</summary>
    private const int MostBreaks = 100_000;

    private int lastRow = -1;

    public int Samples { get; private set; }

    public List<(int Sample, int Row)> Jumps { get; } = [];

    public List<(int Sample, string Cause)> Breaks { get; } = [];

    /// <summary>Returns the index of the sample that this row gives.</summary>
    public int Add(int row)
    {
        if (row != lastRow + 1)
        {
            Jumps.Add((Samples, row));
        }

        lastRow = row;
        return Samples++;
    }

    /// <summary>Whether a break before the next sample would be news.</summary>
    public bool TakesBreak => Samples > 0 && Breaks.Count < MostBreaks && (Breaks.Count == 0 || Breaks[^1].Sample != Samples);

    public void Break(string cause)
    {
        if (TakesBreak)
        {
            Breaks.Add((Samples, cause));
        }
    }
}
