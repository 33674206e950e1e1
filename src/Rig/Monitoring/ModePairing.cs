using System.Numerics;
using Rig.Results;

namespace Rig.Monitoring;

/// <summary>
/// Says which mode of one result is which of another. Taking the nearest would mistake close modes that moved
/// together, so the two lists are aligned as wholes, at the least total cost.
/// </summary>
internal static class ModePairing
{
    /// <summary>Modes of like shape that are further apart than this, in log frequency, are different modes.</summary>
    private const double WidestShift = 0.25;

    /// <summary>Modes at one frequency are different modes if their shapes are less alike than this.</summary>
    private const double LeastMac = 0.4;

    /// <summary>For each mode before, the index of the same mode after, or null.</summary>
    public static int?[] Pair(IReadOnlyList<ModeEntry> before, IReadOnlyList<ModeEntry> after, bool sameOutputs)
    {
        var partners = new int?[before.Count];

        // An alignment keeps the order of frequency. Modes that crossed are left over, and the next one pairs them.
        while (true)
        {
            int[] rows =
            [
                .. Enumerable.Range(0, before.Count).Where(k => partners[k] is null)
                    .OrderBy(k => before[k].FrequencyHz),
            ];
            int[] columns =
            [
                .. Enumerable.Range(0, after.Count).Where(k => !partners.Contains(k))
                    .OrderBy(k => after[k].FrequencyHz),
            ];
            var pairs = Align(
                rows.Length,
                columns.Length,
                (row, column) => Likeness(before[rows[row]], after[columns[column]], sameOutputs));
            if (pairs.Count == 0)
            {
                return partners;
            }

            pairs.ForEach(pair => partners[rows[pair.Row]] = columns[pair.Column]);
        }
    }

    /// <summary>The modal assurance criterion: 1 for shapes that differ only in scale, 0 for orthogonal ones.</summary>
    public static double Mac(ComplexList first, ComplexList second)
    {
        double sizes = Product(first, first).Real * Product(second, second).Real;
        return sizes > 0 ? Math.Min(1, Math.Pow(Product(first, second).Magnitude, 2) / sizes) : 0;
    }

    private static Complex Product(ComplexList first, ComplexList second) => Enumerable.Range(0, first.Real.Count)
        .Aggregate(
            Complex.Zero,
            (sum, k) => sum + (
                new Complex(first.Real[k], -first.Imaginary[k]) * new Complex(second.Real[k], second.Imaginary[k])));

    /// <summary>1 for the same mode, and not above 0 for modes that are better left unpaired.</summary>
    private static double Likeness(ModeEntry before, ModeEntry after, bool sameOutputs)
    {
        double shift = Math.Log(after.FrequencyHz / before.FrequencyHz) / WidestShift;
        return 1 - (shift * shift) - (sameOutputs ? (1 - Mac(before.Shape, after.Shape)) / (1 - LeastMac) : 0);
    }

    /// <summary>The order-keeping pairs of greatest total likeness (Needleman and Wunsch's alignment).</summary>
    private static List<(int Row, int Column)> Align(int rows, int columns, Func<int, int, double> likeness)
    {
        var best = new double[rows + 1, columns + 1];
        for (int row = 1; row <= rows; row++)
        {
            for (int column = 1; column <= columns; column++)
            {
                double skipped = Math.Max(best[row - 1, column], best[row, column - 1]);
                best[row, column] = Math.Max(skipped, best[row - 1, column - 1] + likeness(row - 1, column - 1));
            }
        }

        List<(int, int)> pairs = [];
        while (rows > 0 && columns > 0)
        {
            if (best[rows, columns] == best[rows - 1, columns])
            {
                rows--;
            }
            else if (best[rows, columns] == best[rows, columns - 1])
            {
                columns--;
            }
            else
            {
                pairs.Add((--rows, --columns));
            }
        }

        return pairs;
    }
}
