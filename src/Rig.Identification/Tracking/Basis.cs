using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Tracking;

/// <summary>Orthonormal columns that grow one at a time, by the modified Gram-Schmidt method.</summary>
internal sealed class Basis
{
    /// <summary>A column with less than this share of its length left is rounding error, and is left out.</summary>
    private const double Dependent = 1e-7;

    private readonly List<Complex[]> columns = [];

    /// <summary>A copy of the column that was added last.</summary>
    public Complex[] Last => [.. columns[^1]];

    /// <summary>Σ conj(left) · right.</summary>
    public static Complex Product(Complex[] left, Complex[] right)
    {
        var sum = Complex.Zero;
        for (var k = 0; k < left.Length; k++)
        {
            sum += Complex.Conjugate(left[k]) * right[k];
        }

        return sum;
    }

    public static void Subtract(Complex[] values, Complex factor, Complex[] column)
    {
        for (var k = 0; k < values.Length; k++)
        {
            values[k] -= factor * column[k];
        }
    }

    /// <summary>Takes over a column, and returns its coordinates. The last is the length that was new.</summary>
    public Complex[] Add(Complex[] column)
    {
        var before = Product(column, column).Real;
        var along = Remove(column);
        var after = Product(column, column).Real;
        var length = after > Dependent * Dependent * before ? Math.Sqrt(after) : 0;
        columns.Add(Array.ConvertAll(column, value => length > 0 ? value / length : 0));
        return [.. along, length];
    }

    /// <summary>
    /// Leaves in some values only what the columns cannot give, and returns the coordinates of the rest.
    /// </summary>
    public Complex[] Remove(Complex[] values)
    {
        var along = new Complex[columns.Count];
        for (var c = 0; c < along.Length; c++)
        {
            Subtract(values, along[c] = Product(columns[c], values), columns[c]);
        }

        return along;
    }

    /// <summary>The share of one row's own value in what a fit gives there.</summary>
    public double Leverage(int row) => columns.Sum(column => column[row].Power());
}
