using System.Numerics;
using System.Runtime.InteropServices;

namespace Rig.Identification.Numerics;

/// <summary>Plain loops over long arrays, in the processor's vectors.</summary>
internal static class Vectors
{
    public static double Sum(ReadOnlySpan<double> values)
    {
        var whole = MemoryMarshal.Cast<double, Vector<double>>(values);
        var sums = Vector<double>.Zero;
        foreach (var vector in whole)
        {
            sums += vector;
        }

        var sum = Vector.Sum(sums);
        foreach (var value in values[(whole.Length * Vector<double>.Count)..])
        {
            sum += value;
        }

        return sum;
    }

    /// <summary>Adds a multiple of some values to the first as many sums.</summary>
    public static void AddMultiple(Span<double> sums, double factor, ReadOnlySpan<double> values)
    {
        var from = MemoryMarshal.Cast<double, Vector<double>>(values);
        var to = MemoryMarshal.Cast<double, Vector<double>>(sums[..values.Length]);
        for (var k = 0; k < from.Length; k++)
        {
            to[k] += from[k] * factor;
        }

        for (var k = from.Length * Vector<double>.Count; k < values.Length; k++)
        {
            sums[k] += values[k] * factor;
        }
    }

    /// <summary>Adds factor · (value − centre)² to each sum, from the first as many values.</summary>
    public static void AddSquaredDistances(Span<double> sums, double factor, ReadOnlySpan<double> values, double centre)
    {
        var from = MemoryMarshal.Cast<double, Vector<double>>(values[..sums.Length]);
        var to = MemoryMarshal.Cast<double, Vector<double>>(sums);
        for (var k = 0; k < from.Length; k++)
        {
            var distance = from[k] - new Vector<double>(centre);
            to[k] += distance * distance * factor;
        }

        for (var k = from.Length * Vector<double>.Count; k < sums.Length; k++)
        {
            sums[k] += (values[k] - centre) * (values[k] - centre) * factor;
        }
    }

    /// <summary>Σ conj(left) · right, over the length of the left.</summary>
    public static Complex Product(ReadOnlySpan<Complex> left, ReadOnlySpan<Complex> right)
    {
        // With the parts side by side, Re = Σ a·b, and Im takes a's neighbour on one side less that on the other.
        var a = MemoryMarshal.Cast<Complex, double>(left);
        var b = MemoryMarshal.Cast<Complex, double>(right[..left.Length]);
        ref double a0 = ref MemoryMarshal.GetReference(a), b0 = ref MemoryMarshal.GetReference(b);
        Vector<double> along = default, across = default;
        var k = 0;
        for (; k < a.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            Vector<double> x = Vector.LoadUnsafe(ref a0, (nuint)k), y = Vector.LoadUnsafe(ref b0, (nuint)k);
            along = Vector.MultiplyAddEstimate(x, y, along);
            across += x * Vector.LoadUnsafe(ref b0, (nuint)k + 1) - Vector.LoadUnsafe(ref a0, (nuint)k + 1) * y;
        }

        var isRealPart = Vector.Equals(Vector<long>.Indices & Vector<long>.One, Vector<long>.Zero);
        var sum = new Complex(Vector.Sum(along), Vector.Sum(across & Vector.AsVectorDouble(isRealPart)));
        for (k /= 2; k < left.Length; k++)
        {
            sum += Complex.Conjugate(left[k]) * right[k];
        }

        return sum;
    }
}
