namespace Rig.Identification.Additive.Filtering;

/// <summary>The columns of a regression: the unfiltered signals first, then each bank's.</summary>
internal sealed record Regressors(double[][] Plain, FilterBank[] Banks)
{
    public int Count => FirstColumn(Banks.Length);

    private IEnumerable<double[]> Probes => Plain.Concat(Banks.SelectMany(bank => bank.Signal.Channels));

    public int FirstColumn(int bank) => Plain.Length + Banks.Take(bank).Sum(earlier => earlier.Poles.Order);

    public Regressors With(FilterBank bank) => new(Plain, [.. Banks, bank]);

    /// <summary>
    /// These columns' products with the other's, and with a target: the two sides of the normal equations.
    /// </summary>
    public (double[,] Matrix, double[] Right) Products(Regressors other, double[] target)
    {
        Array.ForEach(Banks, bank => bank.Correlate(other.Probes.Append(target)));
        Array.ForEach(other.Banks, bank => bank.Correlate(Probes));
        double[,] matrix = new double[Count, other.Count];
        for (int plain = 0; plain < Plain.Length; plain++)
        {
            foreach (var (column, product) in other.Products(Plain[plain]).Index())
            {
                matrix[plain, column] = product;
            }
        }

        for (int plain = 0; plain < other.Plain.Length; plain++)
        {
            foreach (var (row, product) in Products(other.Plain[plain]).Index())
            {
                matrix[row, plain] = product;
            }
        }

        foreach (var (mine, bank) in Banks.Index())
        {
            foreach (var (theirs, otherBank) in other.Banks.Index())
            {
                Place(bank.Products(otherBank), matrix, FirstColumn(mine), other.FirstColumn(theirs));
            }
        }

        return (matrix, Products(target));
    }

    private static void Place(double[,] part, double[,] matrix, int top, int left)
    {
        for (int row = 0; row < part.GetLength(0); row++)
        {
            for (int column = 0; column < part.GetLength(1); column++)
            {
                matrix[top + row, left + column] = part[row, column];
            }
        }
    }

    private double[] Products(double[] probe) =>
        [.. Plain.Select(signal => Signals.Dot(signal, probe)), .. Banks.SelectMany(bank => bank.Products(probe))];
}
