using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Rig.Identification.Numerics;

/// <summary>
/// The fast Fourier transform in Stockham's self-sorting form, for lengths with no factor above 5. A pass of radix r
/// splits each transform into r shorter ones: to[r·g·s + l·s + k] = w^(l·g·s) · Σⱼ e^(−2πj·jl/r) · from[g·s + k +
/// j·N/r] for each group g and each k under the stride s, with w = e^(−2πj/N).
/// </summary>
internal sealed class Stockham(int length)
{
    private readonly RootsOfUnity roots = new(length);

    public void Transform(Span<Complex> values)
    {
        using var scratch = new Scratch(2 * length);
        Span<Complex> from = values[..length], to = scratch.Pairs;
        for (var stride = 1; stride < length;)
        {
            var rest = length / stride;
            var radix = rest % 4 == 0 ? 4 : rest % 2 == 0 ? 2 : rest % 3 == 0 ? 3 : 5;
            if (radix == 4)
            {
                PassOfFour(Packed(from), Packed(to), stride);
            }
            else if (radix == 5)
            {
                PassOfFive(Packed(from), Packed(to), stride);
            }
            else
            {
                Pass(Packed(from), Packed(to), radix, stride);
            }

            stride *= radix;
            var spare = from;
            from = to;
            to = spare;
        }

        from.CopyTo(values);
    }

    /// <summary>One complex number fills the narrowest vector.</summary>
    private static Span<Vector128<double>> Packed(Span<Complex> values) =>
        MemoryMarshal.Cast<Complex, Vector128<double>>(values);

    /// <summary>Times −j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Turned(Vector128<double> value) =>
        Factor.Swapped(value) * Vector128.Create(1.0, -1.0);

    private void PassOfFour(ReadOnlySpan<Vector128<double>> from, Span<Vector128<double>> to, int stride)
    {
        var quarter = length / 4;
        for (var first = 0; first < quarter; first += stride)
        {
            Factor w1 = new(roots[first]), w2 = new(roots[2 * first]), w3 = new(roots[3 * first]);
            for (int k = first, target = 4 * first; k < first + stride; k++, target++)
            {
                Vector128<double> a = from[k], b = from[k + quarter];
                Vector128<double> c = from[k + 2 * quarter], d = from[k + 3 * quarter];
                Vector128<double> even = a + c, odd = b + d, difference = a - c;
                var turned = Turned(b - d);
                to[target] = even + odd;
                to[target + stride] = w1.Times(difference + turned);
                to[target + 2 * stride] = w2.Times(even - odd);
                to[target + 3 * stride] = w3.Times(difference - turned);
            }
        }
    }

    /// <summary>Round counts of samples are mostly fives. Lines l and 5 − l share their sums.</summary>
    private void PassOfFive(ReadOnlySpan<Vector128<double>> from, Span<Vector128<double>> to, int stride)
    {
        var fifth = length / 5;
        var ((sin1, cos1), (sin2, cos2)) = (Math.SinCos(Math.Tau / 5), Math.SinCos(2 * Math.Tau / 5));
        for (var first = 0; first < fifth; first += stride)
        {
            Factor w1 = new(roots[first]), w2 = new(roots[2 * first]);
            Factor w3 = new(roots[3 * first]), w4 = new(roots[4 * first]);
            for (int k = first, target = 5 * first; k < first + stride; k++, target++)
            {
                Vector128<double> a = from[k], b = from[k + fifth], c = from[k + 2 * fifth];
                Vector128<double> d = from[k + 3 * fifth], e = from[k + 4 * fifth];
                Vector128<double> outer = b + e, inner = c + d, outerOdd = Turned(b - e), innerOdd = Turned(c - d);
                Vector128<double> even1 = a + outer * cos1 + inner * cos2, odd1 = outerOdd * sin1 + innerOdd * sin2;
                Vector128<double> even2 = a + outer * cos2 + inner * cos1, odd2 = outerOdd * sin2 - innerOdd * sin1;
                to[target] = a + outer + inner;
                to[target + stride] = w1.Times(even1 + odd1);
                to[target + 2 * stride] = w2.Times(even2 + odd2);
                to[target + 3 * stride] = w3.Times(even2 - odd2);
                to[target + 4 * stride] = w4.Times(even1 - odd1);
            }
        }
    }

    private void Pass(ReadOnlySpan<Vector128<double>> from, Span<Vector128<double>> to, int radix, int stride)
    {
        var part = length / radix;
        Span<Factor> turns = stackalloc Factor[radix * radix];
        for (var n = 0; n < turns.Length; n++)
        {
            turns[n] = new(roots[n / radix * (n % radix) % radix * part]);
        }

        for (var first = 0; first < part; first += stride)
        {
            for (var line = 0; line < radix; line++)
            {
                var twiddle = new Factor(roots[line * first]);
                var own = turns.Slice(line * radix, radix);
                for (int k = first, target = radix * first + line * stride; k < first + stride; k++, target++)
                {
                    var sum = from[k];
                    for (var j = 1; j < own.Length; j++)
                    {
                        sum += own[j].Times(from[k + j * part]);
                    }

                    to[target] = twiddle.Times(sum);
                }
            }
        }
    }

    /// <summary>A complex number laid out for multiplying many others.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Factor(Complex value)
    {
        private readonly Vector128<double> re = Vector128.Create(value.Real);
        private readonly Vector128<double> im = Vector128.Create(-value.Imaginary, value.Imaginary);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector128<double> Swapped(Vector128<double> parts) =>
            Vector128.Shuffle(parts, Vector128.Create(1, 0));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<double> Times(Vector128<double> other) =>
            Vector128.MultiplyAddEstimate(other, re, Swapped(other) * im);
    }
}
