using System.Numerics;

namespace Rig.Identification.Numerics;

/// <summary>
/// Complex least squares by Cholesky's factorisation of the normal equations AᴴA·c = Aᴴy. One factorisation answers for
/// every leading set of the columns, and a tiny ridge lets it through columns that the data cannot tell apart.
/// </summary>
internal sealed class ComplexRegression
{
    private const double Ridge = 1e-13;

    /// <summary>Row i holds conj(Lᵢⱼ) for j ≤ i, so the last row, the target's, is L⁻¹·Aᴴy.</summary>
    private readonly Complex[] lower;
    private readonly int targetRow;
    private readonly double targetPower;

    /// <param name="matrix">The columns one after another, and then the target.</param>
    /// <param name="rows">The length of each.</param>
    public ComplexRegression(ReadOnlySpan<Complex> matrix, int rows)
    {
        targetRow = matrix.Length / rows - 1;
        lower = new Complex[(targetRow + 1) * (targetRow + 2) / 2];
        for (var i = 0; i <= targetRow; i++)
        {
            var own = matrix.Slice(i * rows, rows);
            var row = Row(i);
            var left = targetPower = Vectors.Product(own, own).Real;
            for (var j = 0; j < i; j++)
            {
                var value = Vectors.Product(matrix.Slice(j * rows, rows), own);
                var above = Row(j);
                for (var m = 0; m < j; m++)
                {
                    value -= Complex.Conjugate(above[m]) * row[m];
                }

                row[j] = value * (1 / above[j].Real);
                left -= row[j].Power();
            }

            row[i] = Math.Sqrt(Math.Max(left, -100 * left) + Ridge * targetPower + 1e-300);
        }
    }

    public static ComplexRegression Of(IReadOnlyList<Complex[]> columns, Complex[] target)
    {
        using var scratch = new Scratch(2 * (columns.Count + 1) * target.Length);
        for (var c = 0; c <= columns.Count; c++)
        {
            (c < columns.Count ? columns[c] : target).CopyTo(scratch.Pairs[(c * target.Length)..]);
        }

        return new(scratch.Pairs, target.Length);
    }

    /// <summary>The sum of the columns from <paramref name="first"/> on, each times its coefficient.</summary>
    public static Complex[] Combine(IReadOnlyList<Complex[]> columns, Complex[] coefficients, int first = 0)
    {
        var sum = new Complex[columns[0].Length];
        for (var c = first; c < coefficients.Length; c++)
        {
            var (column, coefficient) = (columns[c], coefficients[c]);
            for (var k = 0; k < sum.Length; k++)
            {
                sum[k] += coefficient * column[k];
            }
        }

        return sum;
    }

    /// <summary>The sum of squares that the first <paramref name="count"/> columns leave.</summary>
    public double Misfit(int count)
    {
        var explained = Row(targetRow)[..count];
        return Math.Max(targetPower - Vectors.Product(explained, explained).Real, 0);
    }

    /// <summary>The coefficients of the first <paramref name="count"/> columns, fitted alone.</summary>
    public Complex[] Solve(int count)
    {
        var values = Row(targetRow)[..count].ToArray();
        for (var i = count - 1; i >= 0; i--)
        {
            var row = Row(i);
            var value = values[i] *= 1 / row[i].Real;
            for (var j = 0; j < i; j++)
            {
                values[j] -= row[j] * value;
            }
        }

        return values;
    }

    /// <summary>The variance of Σ share · coefficient over the leading columns, for rows of unit variance.</summary>
    public double Variance(ReadOnlySpan<Complex> shares)
    {
        Span<Complex> values = stackalloc Complex[shares.Length];
        var variance = 0.0;
        for (var i = 0; i < shares.Length; i++)
        {
            var row = Row(i);
            var value = shares[i];
            for (var j = 0; j < i; j++)
            {
                value -= row[j] * values[j];
            }

            values[i] = value * (1 / row[i].Real);
            variance += values[i].Power();
        }

        return variance;
    }

    private Span<Complex> Row(int i) => lower.AsSpan(i * (i + 1) / 2, i + 1);
}
