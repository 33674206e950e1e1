using System.Numerics;
using System.Runtime.CompilerServices;
using Rig.Identification.Numerics;

namespace Rig.Identification.Fitting;

/// <summary>
/// One output's data, reduced to a few numbers a cell. With carriers C = (1, U₁, U₂, …) and residual E, a cell has the
/// triangular root R of Σ w CᴴC, and e = R⁻ᴴ Σ w CᴴE. A column Σ C·g, with g constant on the cell, then has the rows
/// R·g.
/// </summary>
internal sealed class CellSums : IDisposable
{
    private static readonly double[] Masks = [1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0];

    private readonly int carriers;
    private readonly SplitComplex[] roots;

    private CellSums(int carriers, int cells)
    {
        this.carriers = carriers;
        roots = new SplitComplex[(carriers + 1) * (carriers + 2) / 2 - 1];
        for (var i = 0; i < roots.Length; i++)
        {
            roots[i] = SplitComplex.Rent(cells);
            Array.Clear(roots[i].Re, 0, cells);
            Array.Clear(roots[i].Im, 0, cells);
        }
    }

    /// <summary>An entry of R, for row ≤ column.</summary>
    public SplitComplex Root(int row, int column) => roots[column * (column + 1) / 2 + row];

    /// <summary>An entry of e.</summary>
    public SplitComplex Residual(int row) => Root(row, carriers);

    public static CellSums Of<T>(Objective objective, SplitComplex[] residuals, Cells cells, int output)
        where T : struct, ILanes<T>
    {
        var sums = new CellSums(objective.Data.Inputs + 1, cells.Count);
        for (var r = 0; r < objective.Data.Records.Length; r++)
        {
            var record = objective.Data.Records[r];
            SplitComplex[] signals = [.. record.Inputs.Channels, residuals[r]];
            var (weights, edges, offset) = (objective.Weights[r][output], cells.Edges[r], cells.Offsets[r]);
            var (count, lines) = (edges.Length - 1, record.Lines.Count);

            // A cell stays in the cache for all of its sums. Several outputs have the threads busy already.
            var parts = objective.Data.Outputs == 1 ? Math.Clamp(lines / ResidualPass.StretchLines, 1, count) : 1;
            objective.Data.Source.Workload.ForEach(parts, lines / parts, part =>
            {
                for (var c = part * count / parts; c < (part + 1) * count / parts; c++)
                {
                    sums.Fill<T>(offset + c, weights, signals, edges[c], edges[c + 1]);
                }

                return part;
            });
        }

        sums.TakeRoots<T>(cells.Count);
        return sums;
    }

    public void Dispose() => Array.ForEach(roots, root => root.Return());

    /// <summary>Σ w · conj(left) · right over some lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Product<T>(double[] weights, SplitComplex left, SplitComplex right, int first, int end)
        where T : struct, ILanes<T>
    {
        T re = default,
            im = default;
        for (var k = first; k < end; k += T.Count)
        {
            ComplexLanes<T> a = left.Load<T>(k),
                b = right.Load<T>(k);
            var weight = Weight<T>(weights, k, end);
            re = T.MultiplyAdd(weight, T.MultiplyAdd(a.Re, b.Re, a.Im * b.Im), re);
            im = T.MultiplyAdd(weight, a.Re * b.Im - a.Im * b.Re, im);
        }

        return new(T.Sum(re), T.Sum(im));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Total<T>(double[] weights, SplitComplex values, int first, int end)
        where T : struct, ILanes<T>
    {
        T re = default,
            im = default;
        for (var k = first; k < end; k += T.Count)
        {
            var value = values.Load<T>(k);
            var weight = Weight<T>(weights, k, end);
            re = T.MultiplyAdd(weight, value.Re, re);
            im = T.MultiplyAdd(weight, value.Im, im);
        }

        return new(T.Sum(re), T.Sum(im));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total<T>(double[] weights, int first, int end)
        where T : struct, ILanes<T>
    {
        T sum = default;
        for (var k = first; k < end; k += T.Count)
        {
            sum += Weight<T>(weights, k, end);
        }

        return T.Sum(sum);
    }

    /// <summary>A vector of weights, zero in the lanes past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Weight<T>(double[] weights, int line, int end)
        where T : struct, ILanes<T> =>
        Lane.Load<T>(weights, line) * Lane.Load<T>(Masks, Math.Max(SplitComplex.WidestVector - (end - line), 0));

    private void Fill<T>(int cell, double[] weights, SplitComplex[] signals, int first, int end)
        where T : struct, ILanes<T>
    {
        for (var column = 0; column <= carriers; column++)
        {
            for (var row = 0; row <= Math.Min(column, carriers - 1); row++)
            {
                var target = Root(row, column);
                target[cell] = column == 0 ? Total<T>(weights, first, end)
                    : row == 0 ? Total<T>(weights, signals[column - 1], first, end)
                    : Product<T>(weights, signals[row - 1], signals[column - 1], first, end);
            }
        }
    }

    /// <summary>
    /// Cholesky's factorisation of every cell at once. A cell of one line has rank one, hence the ridge.
    /// </summary>
    private void TakeRoots<T>(int cells)
        where T : struct, ILanes<T>
    {
        using var scratch = new Scratch(cells);
        var inverses = scratch.Array;
        for (var row = 0; row < carriers; row++)
        {
            var diagonal = Root(row, row);
            for (var c = 0; c < cells; c++)
            {
                var pivot = diagonal.Re[c];
                var least = 1e-12 * pivot;
                for (var above = 0; above < row; above++)
                {
                    pivot -= Root(above, row).Power(c);
                }

                diagonal[c] = pivot > least ? Math.Sqrt(pivot) : 0;
                inverses[c] = pivot > least ? 1 / diagonal.Re[c] : 0;
            }

            for (var column = row + 1; column <= carriers; column++)
            {
                var target = Root(row, column);
                for (var c = 0; c < cells; c += T.Count)
                {
                    var value = target.Load<T>(c);
                    for (var above = 0; above < row; above++)
                    {
                        var left = Root(above, row).Load<T>(c);
                        value -= new ComplexLanes<T>(left.Re, default(T) - left.Im) * Root(above, column).Load<T>(c);
                    }

                    var inverse = Lane.Load<T>(inverses, c);
                    target.Store(c, new ComplexLanes<T>(value.Re * inverse, value.Im * inverse));
                }
            }
        }
    }
}
