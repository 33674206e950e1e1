using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Rig.Identification.Numerics;

namespace Rig.Identification.Additive.Filtering;

/// <summary>
/// The hot loop. For every decay p it runs s[k] = p·s[k−1] + drive[k] from rest and sums s[k] against two signals.
/// The decays sit in the vector lanes and the states never leave the registers.
/// </summary>
/// <param name="First">Σ s[k]·first[k] for each decay.</param>
/// <param name="Second">Σ s[k]·second[k] for each decay.</param>
/// <param name="Last">The state at the last sample.</param>
internal sealed record CorrelationPass(Complex[] First, Complex[] Second, Complex[] Last)
{
    /// <summary>
    /// Between two flushes only a decay below ¼ can reach the denormals, and it passes straight through them.
    /// </summary>
    public const int FlushInterval = 256;

    /// <summary>Adding and subtracting this zeroes a state that has rung down, and changes no other.</summary>
    public const double FlushLevel = 1e-100;

    private const int MostLanes = SplitComplex.WidestVector;

    public static CorrelationPass Run(Complex[] decays, double[] drive, double[] first, double[] second) =>
        Widths.Best >= Lanes512.Count && decays.Length > Lanes256.Count ? Run<Lanes512>(decays, drive, first, second)
        : Widths.Best >= Lanes256.Count && decays.Length > Lanes128.Count ? Run<Lanes256>(decays, drive, first, second)
        : Run<Lanes128>(decays, drive, first, second);

    public static CorrelationPass Run<T>(Complex[] decays, double[] drive, double[] first, double[] second)
        where T : struct, ILanes<T>
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(first.Length, drive.Length);
        ArgumentOutOfRangeException.ThrowIfNotEqual(second.Length, drive.Length);
        var pass = new CorrelationPass(new Complex[decays.Length], new Complex[decays.Length], new Complex[decays.Length]);

        // Rows of real and imaginary parts: the decays, the states, and the two sums.
        Span<double> rows = stackalloc double[8 * MostLanes];
        for (int group = 0; group < decays.Length; group += T.Count)
        {
            int used = Math.Min(T.Count, decays.Length - group);
            rows.Clear();
            for (int lane = 0; lane < used; lane++)
            {
                rows[lane] = decays[group + lane].Real;
                rows[MostLanes + lane] = decays[group + lane].Imaginary;
            }

            Sweep<T>(ref rows[0], drive, ref MemoryMarshal.GetArrayDataReference(first), ref MemoryMarshal.GetArrayDataReference(second));
            for (int lane = 0; lane < used; lane++)
            {
                pass.Last[group + lane] = new(rows[(2 * MostLanes) + lane], rows[(3 * MostLanes) + lane]);
                pass.First[group + lane] = new(rows[(4 * MostLanes) + lane], rows[(5 * MostLanes) + lane]);
                pass.Second[group + lane] = new(rows[(6 * MostLanes) + lane], rows[(7 * MostLanes) + lane]);
            }
        }

        return pass;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Sweep<T>(ref double rows, double[] drive, ref double first, ref double second)
        where T : struct, ILanes<T>
    {
        T decayRe = T.Load(ref rows, 0), decayIm = T.Load(ref rows, MostLanes), minusDecayIm = default(T) - decayIm;
        T re = default, im = default, firstRe = default, firstIm = default, secondRe = default, secondIm = default;
        T flush = T.Broadcast(FlushLevel);
        ref double input = ref MemoryMarshal.GetArrayDataReference(drive);
        for (nint k = 0; k < drive.Length;)
        {
            for (nint end = Math.Min(k + FlushInterval, drive.Length); k < end; k++)
            {
                T next = T.MultiplyAdd(decayRe, re, T.MultiplyAdd(minusDecayIm, im, T.Broadcast(Unsafe.Add(ref input, k))));
                im = T.MultiplyAdd(decayIm, re, decayRe * im);
                re = next;
                T a = T.Broadcast(Unsafe.Add(ref first, k)), b = T.Broadcast(Unsafe.Add(ref second, k));
                firstRe = T.MultiplyAdd(re, a, firstRe);
                firstIm = T.MultiplyAdd(im, a, firstIm);
                secondRe = T.MultiplyAdd(re, b, secondRe);
                secondIm = T.MultiplyAdd(im, b, secondIm);
            }

            re = re + flush - flush;
            im = im + flush - flush;
        }

        T.Store(re, ref rows, 2 * MostLanes);
        T.Store(im, ref rows, 3 * MostLanes);
        T.Store(firstRe, ref rows, 4 * MostLanes);
        T.Store(firstIm, ref rows, 5 * MostLanes);
        T.Store(secondRe, ref rows, 6 * MostLanes);
        T.Store(secondIm, ref rows, 7 * MostLanes);
    }
}
