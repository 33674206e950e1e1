using System.Runtime.CompilerServices;

namespace Rig.Identification.Numerics;

/// <summary>
/// The products AᵀA of every two columns of a matrix. With many modes this is where an identification spends most of
/// its time. Tiles of four columns by three keep twelve sums in registers, which is the most that fit beside their
/// operands in sixteen.
/// </summary>
internal static class Gram
{
    /// <summary>A column is read as far as the one this many places after it is long.</summary>
    public const int Overreach = TileRows + TileColumns - 2;

    private const int TileRows = 4, TileColumns = 3;

    /// <summary>The rows are taken in stretches of about this many values, which stay in the second cache.</summary>
    private const int CachedValues = 96_000;

    /// <summary>A stretch is at least this long, since each tile ends by summing its lanes.</summary>
    private const int ShortestStretch = 384;

    /// <summary>The bytes in a cache line. A vector that lies across two takes twice as long to load.</summary>
    private const int LineBytes = 64;

    /// <summary>How many columns there must be room for, since the last tiles reach beyond the real ones.</summary>
    public static int Padded(int columns) => (columns + TileRows - 1) / TileRows * TileRows + TileColumns - 1;

    /// <summary>The first index at which an array's values begin a cache line. It is under the widest vector.</summary>
    public static int AlignedStart(double[] values) =>
        (int)(-Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref values[0]) & (LineBytes - 1)) / sizeof(double);

    /// <summary>Adds to the lower triangle of a square matrix. Some entries just above it change too.</summary>
    /// <param name="columns">The columns, one after another, as many as are <see cref="Padded"/>.</param>
    /// <param name="stride">The distance between their starts.</param>
    /// <param name="lengths">Each is zero from here on. These are whole vectors, and do not fall.</param>
    /// <param name="products">The matrix, with a row and a column for each length.</param>
    public static void Lower<T>(Span<double> columns, int stride, ReadOnlySpan<int> lengths, Span<double> products)
        where T : struct, ILanes<T>
    {
        var size = lengths.Length;
        var stretches = (lengths[^1] - 1) / Math.Max(ShortestStretch, CachedValues / size) + 1;
        var stretch = Lane.Padded((lengths[^1] - 1) / stretches + 1);
        for (int start = 0, first = 0; start < lengths[^1]; start += stretch)
        {
            while (lengths[first] <= start)
            {
                first++;
            }

            for (var row = first & -TileRows; row + TileRows + TileColumns - 1 <= size; row += TileRows)
            {
                for (var column = first; column < row + TileRows; column += TileColumns)
                {
                    Tile<T>(
                        ref columns[row * stride + start],
                        ref columns[column * stride + start],
                        (nuint)stride,
                        (nuint)Math.Min(stretch, lengths[column + TileColumns - 1] - start),
                        ref products[row * size + column],
                        size);
                }
            }
        }
    }

    private static void Tile<T>(ref double r0, ref double c0, nuint stride, nuint length, ref double result, int size)
        where T : struct, ILanes<T>
    {
        ref double r1 = ref Unsafe.Add(ref r0, stride), r2 = ref Unsafe.Add(ref r1, stride);
        ref var r3 = ref Unsafe.Add(ref r2, stride);
        ref double c1 = ref Unsafe.Add(ref c0, stride), c2 = ref Unsafe.Add(ref c1, stride);
        T s00 = default, s01 = default, s02 = default, s10 = default, s11 = default, s12 = default;
        T s20 = default, s21 = default, s22 = default, s30 = default, s31 = default, s32 = default;
        for (nuint k = 0; k < length; k += (nuint)T.Count)
        {
            T a = T.Load(ref c0, k), b = T.Load(ref c1, k), c = T.Load(ref c2, k);
            Accumulate(T.Load(ref r0, k), a, b, c, ref s00, ref s01, ref s02);
            Accumulate(T.Load(ref r1, k), a, b, c, ref s10, ref s11, ref s12);
            Accumulate(T.Load(ref r2, k), a, b, c, ref s20, ref s21, ref s22);
            Accumulate(T.Load(ref r3, k), a, b, c, ref s30, ref s31, ref s32);
        }

        AddSums(ref result, s00, s01, s02);
        AddSums(ref Unsafe.Add(ref result, size), s10, s11, s12);
        AddSums(ref Unsafe.Add(ref result, 2 * size), s20, s21, s22);
        AddSums(ref Unsafe.Add(ref result, 3 * size), s30, s31, s32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate<T>(T value, T a, T b, T c, ref T byA, ref T byB, ref T byC)
        where T : struct, ILanes<T>
    {
        byA = T.MultiplyAdd(value, a, byA);
        byB = T.MultiplyAdd(value, b, byB);
        byC = T.MultiplyAdd(value, c, byC);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddSums<T>(ref double destination, T first, T second, T third)
        where T : struct, ILanes<T>
    {
        destination += T.Sum(first);
        Unsafe.Add(ref destination, 1) += T.Sum(second);
        Unsafe.Add(ref destination, 2) += T.Sum(third);
    }
}
