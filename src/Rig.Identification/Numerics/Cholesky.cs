using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Rig.Identification.Numerics;

/// <summary>
/// Factors the leading block of a symmetric matrix as L·Lᵀ, by Lᵢⱼ = (Aᵢⱼ − Σ Lᵢₖ·Lⱼₖ) / Lⱼⱼ over k &lt; j, and leaves
/// the Schur complement in the rest. A tiny ridge lets it through columns that the data cannot tell apart, where a
/// library's factorisation would stop.
/// </summary>
internal sealed class Cholesky
{
    private const double Ridge = 1e-12;

    /// <summary>Rows are worked this many at once, so that their sums do not wait for each other.</summary>
    private const int Together = 4;

    /// <summary>The lower triangle, row after row.</summary>
    private readonly double[] lower;

    /// <param name="matrix">Row-major. Only the lower triangle is read.</param>
    /// <param name="stride">The length of a row.</param>
    /// <param name="leading">How many rows to factor.</param>
    /// <param name="rows">How many rows there are.</param>
    public Cholesky(ReadOnlySpan<double> matrix, int stride, int leading, int rows)
    {
        (lower, Size) = (GC.AllocateUninitializedArray<double>(Start(rows)), leading);
        for (var i = 0; i < rows; i++)
        {
            matrix.Slice(i * stride, i + 1).CopyTo(lower.AsSpan(Start(i)));
        }

        Span<double> inverses = stackalloc double[leading];
        for (var top = 0; top < rows; top += Together)
        {
            var done = top + Together <= rows ? top : 0;
            for (var j = 0; j < done; j++)
            {
                Eliminate(top, j, j < leading ? inverses[j] : 1);
            }

            for (var i = top; i < Math.Min(top + Together, rows); i++)
            {
                Finish(i, done, inverses);
            }
        }
    }

    public Cholesky(ReadOnlySpan<double> matrix, int size)
        : this(matrix, size, size, size)
    {
    }

    public int Size { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref var a = ref MemoryMarshal.GetReference(left);
        ref var b = ref MemoryMarshal.GetReference(right[..left.Length]);
        var (sums, k) = (Vector<double>.Zero, 0);
        for (; k <= left.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            sums = Vector.MultiplyAddEstimate(Load(ref a, k), Load(ref b, k), sums);
        }

        var sum = Vector.Sum(sums);
        for (; k < left.Length; k++)
        {
            sum += Unsafe.Add(ref a, k) * Unsafe.Add(ref b, k);
        }

        return sum;
    }

    /// <summary>L⁻¹ times the column of the matrix that a trailing row mirrors.</summary>
    public ReadOnlySpan<double> Coupling(int row) => lower.AsSpan(Start(row), Size);

    /// <summary>An entry of the Schur complement, by its place in the whole matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Remainder(int row, int column) => lower[Start(Math.Max(row, column)) + Math.Min(row, column)];

    /// <summary>Solves L x = b in place, where b is zero before <paramref name="first"/>.</summary>
    public double[] Forward(double[] values, int first = 0)
    {
        for (var i = first; i < Size; i++)
        {
            var known = Dot(lower.AsSpan(Start(i) + first, i - first), values.AsSpan(first));
            values[i] = (values[i] - known) / lower[Start(i) + i];
        }

        return values;
    }

    /// <summary>Solves Lᵀ x = b in place.</summary>
    public double[] Backward(double[] values)
    {
        for (var i = Size - 1; i >= 0; i--)
        {
            values[i] /= lower[Start(i) + i];
            Vectors.AddMultiple(values, -values[i], lower.AsSpan(Start(i), i));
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Start(int row) => row * (row + 1) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(ref double values, int index) => Vector.LoadUnsafe(ref values, (nuint)index);

    /// <summary>Works out column j of the four rows from <paramref name="top"/>, which all lie below row j.</summary>
    private void Eliminate(int top, int j, double scale)
    {
        ref double pivot = ref lower[Start(j)], r0 = ref lower[Start(top)], r1 = ref lower[Start(top + 1)];
        ref double r2 = ref lower[Start(top + 2)], r3 = ref lower[Start(top + 3)];
        Vector<double> v0 = default, v1 = default, v2 = default, v3 = default;
        var (known, k) = (Math.Min(j, Size), 0);
        for (; k <= known - Vector<double>.Count; k += Vector<double>.Count)
        {
            var value = Load(ref pivot, k);
            v0 = Vector.MultiplyAddEstimate(value, Load(ref r0, k), v0);
            v1 = Vector.MultiplyAddEstimate(value, Load(ref r1, k), v1);
            v2 = Vector.MultiplyAddEstimate(value, Load(ref r2, k), v2);
            v3 = Vector.MultiplyAddEstimate(value, Load(ref r3, k), v3);
        }

        double s0 = Vector.Sum(v0), s1 = Vector.Sum(v1), s2 = Vector.Sum(v2), s3 = Vector.Sum(v3);
        for (; k < known; k++)
        {
            var value = Unsafe.Add(ref pivot, k);
            s0 += value * Unsafe.Add(ref r0, k);
            s1 += value * Unsafe.Add(ref r1, k);
            s2 += value * Unsafe.Add(ref r2, k);
            s3 += value * Unsafe.Add(ref r3, k);
        }

        Unsafe.Add(ref r0, j) = (Unsafe.Add(ref r0, j) - s0) * scale;
        Unsafe.Add(ref r1, j) = (Unsafe.Add(ref r1, j) - s1) * scale;
        Unsafe.Add(ref r2, j) = (Unsafe.Add(ref r2, j) - s2) * scale;
        Unsafe.Add(ref r3, j) = (Unsafe.Add(ref r3, j) - s3) * scale;
    }

    /// <summary>Works out one row from column <paramref name="done"/> to the diagonal.</summary>
    private void Finish(int i, int done, Span<double> inverses)
    {
        var row = lower.AsSpan(Start(i), i + 1);
        var least = Math.Max(Ridge * row[i], 1e-200);
        for (var j = done; j <= i; j++)
        {
            var known = Math.Min(j, Size);
            row[j] = (row[j] - Dot(row[..known], lower.AsSpan(Start(j), known)))
                * (j < Size && j < i ? inverses[j] : 1);
        }

        if (i < Size)
        {
            // A negative pivot is all rounding error, and dividing by less than that error would make it grow.
            row[i] = Math.Sqrt(Math.Max(row[i], -100 * row[i]) + least);
            inverses[i] = 1 / row[i];
        }
    }
}
