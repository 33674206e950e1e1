using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Rig.Identification.Numerics;

/// <summary>Complex values with their parts in separate arrays, padded so that a vector may run past the end.</summary>
internal readonly struct SplitComplex(double[] re, double[] im)
{
    public const int WidestVector = 8;

    public SplitComplex(int count)
        : this(new double[count + WidestVector], new double[count + WidestVector]) { }

    public double[] Re { get; } = re;

    public double[] Im { get; } = im;

    public Complex this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Re[index], Im[index]);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => (Re[index], Im[index]) = (value.Real, value.Imaginary);
    }

    public static SplitComplex Of(int count, Func<int, Complex> value)
    {
        var values = new SplitComplex(count);
        for (var k = 0; k < count; k++)
        {
            values[k] = value(k);
        }

        return values;
    }

    /// <summary>Scratch space that holds anything, to be given back with <see cref="Return"/>.</summary>
    public static SplitComplex Rent(int count) =>
        new(ArrayPool<double>.Shared.Rent(count + WidestVector), ArrayPool<double>.Shared.Rent(count + WidestVector));

    public void Return()
    {
        ArrayPool<double>.Shared.Return(Re);
        ArrayPool<double>.Shared.Return(Im);
    }

    public SplitComplex Slice(int first, int count)
    {
        var slice = new SplitComplex(count);
        Array.Copy(Re, first, slice.Re, 0, count);
        Array.Copy(Im, first, slice.Im, 0, count);
        return slice;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Power(int index) => Re[index] * Re[index] + Im[index] * Im[index];

    /// <summary>The sum of the powers from one index to just before another.</summary>
    public double Energy(int first, int end) => end <= first ? 0
        : Cholesky.Dot(Re.AsSpan(first..end), Re.AsSpan(first)) + Cholesky.Dot(Im.AsSpan(first..end), Im.AsSpan(first));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes<T> Load<T>(int index)
        where T : struct, ILanes<T> => new(Lane.Load<T>(Re, index), Lane.Load<T>(Im, index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store<T>(int index, ComplexLanes<T> value)
        where T : struct, ILanes<T>
    {
        Lane.Store(value.Re, Re, index);
        Lane.Store(value.Im, Im, index);
    }
}
