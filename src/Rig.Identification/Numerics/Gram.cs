using System.Runtime.CompilerServices;

namespace Rig.Identification.Numerics;

/// <summary>The products of every two columns of a matrix.</summary>
internal static class Gram
{
    /// <summary>How many columns one tile takes; the column count must be a multiple of it.</summary>
    public const int Tile = 4;

    /// <summary>
    /// The rows are taken in stretches of about this many values, which stay in the second-level cache.
    /// </summary>
    private const int CachedValues = 1 << 16;

    /// <summary>
    /// Adds to the lower triangle of <paramref name="products"/>. Column c is zero from <paramref name="lengths"/>[c]
    /// on, and the lengths do not fall, so the shorter of two columns bounds their sum.
    /// </summary>
    public static void Lower<T>(double[] columns, int stride, int[] lengths, double[] products)
        where T : struct, ILanes<T>
    {
        var size = lengths.Length;
        var stretch = Math.Max(256, Lane.Padded(CachedValues / size));
        for (var start = 0; start < lengths[^1]; start += stretch)
        {
            var first = Array.FindIndex(lengths, length => length > start) & -2;
            for (var row = first & -Tile; row < size; row += Tile)
            {
                for (var column = first; column < row + Tile; column += 2)
                {
                    var length = (nuint)Math.Min(stretch, lengths[column + 1] - start);
                    FourByTwo<T>(
                        ref columns[row * stride + start],
                        ref columns[column * stride + start],
                        (nuint)stride,
                        length,
                        ref products[row * size + column],
                        size);
                }
            }
        }
    }

    private static void FourByTwo<T>(
        ref double four,
        ref double two,
        nuint stride,
        nuint length,
        ref double result,
        int size)
        where T : struct, ILanes<T>
    {
        ref double second = ref Unsafe.Add(ref four, stride),
            third = ref Unsafe.Add(ref second, stride),
            fourth = ref Unsafe.Add(ref third, stride);
        ref var other = ref Unsafe.Add(ref two, stride);
        T s00 = default,
            s01 = default,
            s10 = default,
            s11 = default,
            s20 = default,
            s21 = default,
            s30 = default,
            s31 = default;
        for (nuint k = 0; k < length; k += (nuint)T.Count)
        {
            T left = T.Load(ref two, k),
                right = T.Load(ref other, k),
                value = T.Load(ref four, k);
            s00 = T.MultiplyAdd(value, left, s00);
            s01 = T.MultiplyAdd(value, right, s01);
            value = T.Load(ref second, k);
            s10 = T.MultiplyAdd(value, left, s10);
            s11 = T.MultiplyAdd(value, right, s11);
            value = T.Load(ref third, k);
            s20 = T.MultiplyAdd(value, left, s20);
            s21 = T.MultiplyAdd(value, right, s21);
            value = T.Load(ref fourth, k);
            s30 = T.MultiplyAdd(value, left, s30);
            s31 = T.MultiplyAdd(value, right, s31);
        }

        AddPair(ref result, s00, s01);
        AddPair(ref Unsafe.Add(ref result, size), s10, s11);
        AddPair(ref Unsafe.Add(ref result, 2 * size), s20, s21);
        AddPair(ref Unsafe.Add(ref result, 3 * size), s30, s31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddPair<T>(ref double destination, T first, T second)
        where T : struct, ILanes<T>
    {
        destination += T.Sum(first);
        Unsafe.Add(ref destination, 1) += T.Sum(second);
    }
}
