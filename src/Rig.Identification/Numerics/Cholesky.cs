using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Rig.Identification.Numerics;

/// <summary>
/// Factors the leading block of a symmetric matrix in place, leaving the Schur complement in the rest. A tiny ridge
/// lets it through columns that the data cannot tell apart, where a library's factorisation would stop.
/// </summary>
internal sealed class Cholesky
{
    private const double Ridge = 1e-12;

    private readonly double[] lower;
    private readonly int stride;

    /// <param name="matrix">Row-major; only the lower triangle is read, and it is overwritten.</param>
    /// <param name="stride">The length of a row.</param>
    /// <param name="leading">How many rows to factor.</param>
    /// <param name="rows">How many rows there are.</param>
    public Cholesky(double[] matrix, int stride, int leading, int rows)
    {
        (lower, this.stride, Size) = (matrix, stride, leading);
        var inverses = new double[leading];
        for (var i = 0; i < rows; i++)
        {
            var row = matrix.AsSpan(i * stride, i + 1);
            var least = Math.Max(Ridge * row[i], 1e-200);
            for (var j = 0; j <= i; j++)
            {
                var known = Math.Min(j, leading);
                row[j] -= Dot(row[..known], matrix.AsSpan(j * stride, known));
                if (j < leading && j < i)
                {
                    row[j] *= inverses[j];
                }
            }

            if (i < leading)
            {
                // A negative pivot is all rounding error, and dividing by less than that error would make it grow.
                row[i] = Math.Sqrt(Math.Max(row[i], -100 * row[i]) + least);
                inverses[i] = 1 / row[i];
            }
        }
    }

    public Cholesky(double[] matrix, int size)
        : this(matrix, size, size, size) { }

    public int Size { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double a = ref MemoryMarshal.GetReference(left),
            b = ref MemoryMarshal.GetReference(right[..left.Length]);
        var sums = Vector<double>.Zero;
        var k = 0;
        for (; k <= left.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            sums = Vector.MultiplyAddEstimate(
                Vector.LoadUnsafe(ref a, (nuint)k),
                Vector.LoadUnsafe(ref b, (nuint)k),
                sums);
        }

        var sum = Vector.Sum(sums);
        for (; k < left.Length; k++)
        {
            sum += Unsafe.Add(ref a, k) * Unsafe.Add(ref b, k);
        }

        return sum;
    }

    /// <summary>L⁻¹ times the column of the matrix that a trailing row mirrors.</summary>
    public ReadOnlySpan<double> Coupling(int row) => lower.AsSpan(row * stride, Size);

    /// <summary>An entry of the Schur complement, by its place in the whole matrix.</summary>
    public double Remainder(int row, int column) => lower[Math.Max(row, column) * stride + Math.Min(row, column)];

    /// <summary>Solves L x = b in place, where b is zero before <paramref name="first"/>.</summary>
    public double[] Forward(double[] values, int first = 0)
    {
        for (var i = first; i < Size; i++)
        {
            values[i] =
                (values[i] - Dot(lower.AsSpan(i * stride + first, i - first), values.AsSpan(first)))
                / lower[i * stride + i];
        }

        return values;
    }

    /// <summary>Solves Lᵀ x = b in place.</summary>
    public double[] Backward(double[] values)
    {
        for (var i = Size - 1; i >= 0; i--)
        {
            var value = values[i] /= lower[i * stride + i];
            var row = lower.AsSpan(i * stride, i);
            for (var j = 0; j < row.Length; j++)
            {
                values[j] -= value * row[j];
            }
        }

        return values;
    }

    public double[] Solve(double[] values) => Backward(Forward([.. values]));

    /// <summary>A column of L⁻¹. The product of two of them is an entry of the inverse of the matrix.</summary>
    public double[] InverseRoot(int index)
    {
        var unit = new double[Size];
        unit[index] = 1;
        return Forward(unit, index);
    }
}
