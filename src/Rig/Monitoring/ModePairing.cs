namespace Rig.Monitoring;

/// <summary>
/// Says which mode of one result is which of another. Taking the nearest would mistake close modes that moved
/// together, so the two lists are paired as wholes, for the greatest total likeness.
/// </summary>
internal static class ModePairing
{
    /// <summary>Modes of like shape that are further apart than this, in log frequency, are different modes.</summary>
    private const double WidestShift = 0.25;

    /// <summary>Each shared entry past two makes a like shape less of a chance, and allows that much again.</summary>
    private const int MostWidenings = 3;

    /// <summary>Modes at one frequency are different modes if their shapes are less alike than this.</summary>
    private const double LeastMac = 0.4;

    /// <summary>For each mode before, the index of the same mode after, or null.</summary>
    /// <param name="before">The modes before.</param>
    /// <param name="after">The modes after.</param>
    /// <param name="mac">By [before][after]; null if the shapes cannot be compared.</param>
    /// <param name="entries">How many entries the shapes share.</param>
    public static int?[] Pair(
        IReadOnlyList<ComparedMode> before, IReadOnlyList<ComparedMode> after, double[][]? mac, int entries)
    {
        var widest = WidestShift * (mac is null ? 1 : Math.Clamp(entries - 1, 1, MostWidenings));

        // 1 for the same mode, and 0 for modes that are better left unpaired. Squared shifts favour keeping the order.
        double Likeness(int row, int column)
        {
            var shift = Math.Log(after[column].Estimate.FrequencyHz / before[row].Estimate.FrequencyHz) / widest;
            var likeness = 1 - (shift * shift) - ((1 - (mac?[row][column] ?? 1)) / (1 - LeastMac));
            return likeness > 0 ? likeness : 0;
        }

        var columns = Assignment.Cheapest(
            before.Count,
            Math.Max(before.Count, after.Count),
            (row, column) => column < after.Count ? -Likeness(row, column) : 0);
        return [.. columns.Select((column, row) =>
            column < after.Count && Likeness(row, column) > 0 ? column : (int?)null)];
    }
}
