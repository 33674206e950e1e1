using System.Numerics;
using System.Runtime.InteropServices;

namespace Rig.Identification.Numerics;

/// <summary>
/// Complex least squares by Cholesky's factorisation of the normal equations. One factorisation answers for every
/// leading set of the columns, and a tiny ridge lets it through columns that the data cannot tell apart.
/// </summary>
internal sealed class ComplexRegression
{
    private const double Ridge = 1e-13;

    private readonly IReadOnlyList<Complex[]> columns;
    private readonly Complex[][] lower;
    private readonly double targetPower;

    public ComplexRegression(IReadOnlyList<Complex[]> columns, Complex[] target)
    {
        this.columns = columns;
        lower = new Complex[columns.Count + 1][];
        var turned = new Complex[target.Length];
        for (var i = 0; i <= columns.Count; i++)
        {
            var own = i < columns.Count ? columns[i] : target;
            for (var k = 0; k < own.Length; k++)
            {
                turned[k] = new(own[k].Imaginary, -own[k].Real);
            }

            // Row i holds conj(L[i][j]), so that the last row is L⁻¹ times the right-hand side.
            var row = lower[i] = new Complex[i + 1];
            var power = Dot(own, own);
            var left = power;
            for (var j = 0; j < i; j++)
            {
                var value = new Complex(Dot(columns[j], own), Dot(columns[j], turned));
                for (var m = 0; m < j; m++)
                {
                    value -= Complex.Conjugate(lower[j][m]) * row[m];
                }

                row[j] = value / lower[j][j].Real;
                left -= row[j].Power();
            }

            row[i] = Math.Sqrt(Math.Max(left, -100 * left) + Ridge * power + 1e-300);
            targetPower = power;
        }
    }

    /// <summary>The sum of squares that the first <paramref name="count"/> columns leave.</summary>
    public double Misfit(int count) => Math.Max(targetPower - lower[^1].Take(count).Sum(value => value.Power()), 0);

    /// <summary>The coefficients of the first <paramref name="count"/> columns, fitted alone.</summary>
    public Complex[] Solve(int count)
    {
        var values = lower[^1][..count];
        for (var i = count - 1; i >= 0; i--)
        {
            values[i] /= lower[i][i].Real;
            for (var j = 0; j < i; j++)
            {
                values[j] -= lower[i][j] * values[i];
            }
        }

        return values;
    }

    /// <summary>The sum of some columns, each times its coefficient.</summary>
    public Complex[] Combine(Complex[] coefficients, int first = 0)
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

    /// <summary>The variance of Σ share · coefficient over the leading columns, for rows of unit variance.</summary>
    public double Variance(ReadOnlySpan<Complex> shares)
    {
        Span<Complex> values = stackalloc Complex[shares.Length];
        var variance = 0.0;
        for (var i = 0; i < shares.Length; i++)
        {
            var value = shares[i];
            for (var j = 0; j < i; j++)
            {
                value -= lower[i][j] * values[j];
            }

            values[i] = value / lower[i][i].Real;
            variance += values[i].Power();
        }

        return variance;
    }

    private static double Dot(ReadOnlySpan<Complex> left, ReadOnlySpan<Complex> right) =>
        Cholesky.Dot(MemoryMarshal.Cast<Complex, double>(left), MemoryMarshal.Cast<Complex, double>(right));
}
