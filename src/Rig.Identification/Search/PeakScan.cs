using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Rig.Identification.Numerics;
using Rig.Identification.Scoring;

namespace Rig.Identification.Search;

/// <summary>A place for a new pole, and the χ² that it would gain if nothing else moved.</summary>
internal readonly record struct Peak(Complex Lambda, double Gain);

/// <summary>
/// Matches the residual against a resonance at every frequency and every width, dying and growing. Each level of a
/// pyramid halves the lines and so doubles the width, which makes the whole scan linear in the record's length.
/// </summary>
internal static class PeakScan
{
    /// <summary>The template is 1 / (±HalfWidth + j·m) for m up to this many cells on either side.</summary>
    private const int Taps = 5;

    private const double HalfWidth = 0.8;

    /// <summary>
    /// A peak is taken as growing if that gains this many times as much: a dying template still gets some of it.
    /// </summary>
    private const double GrowingFactor = 4;

    /// <summary>A pole that grows faster than this damping ratio would only imitate an output that leads.</summary>
    private const double MostGrowth = 0.1;

    /// <summary>The template's power at each m.</summary>
    private static readonly double[] Sizes =
        [.. Enumerable.Range(0, Taps + 1).Select(m => 1 / (HalfWidth * HalfWidth + m * m))];

    /// <summary>The gain from which a peak is too strong to be left in a residual: twice a mode's charge.</summary>
    public static double StrongGain(Assessment state) =>
        2 * Statistics.ChiSquareLimit(2 * state.Data.Inputs * state.Data.Outputs, Score.SigmasForAMode);

    /// <summary>The peaks that gain more than <paramref name="limit"/>, the best first.</summary>
    public static List<Peak> Run(Assessment state, double limit)
    {
        var data = state.Data;
        var bins = data.Longest.Lines.Bins;
        var (firstBin, counts) = (bins[0], new List<int> { bins[^1] - bins[0] + 1 });
        while (counts[^1] > 4)
        {
            counts.Add((counts[^1] + 1) / 2);
        }

        var starts = new int[counts.Count + 1];
        for (var level = 0; level < counts.Count; level++)
        {
            starts[level + 1] = starts[level] + Lane.Padded(counts[level]);
        }

        var all = data.ForEachOutput(output => Gains(state, output, counts, starts));
        var (gains, growing) = (all[0], starts[^1]);
        foreach (var more in all.Skip(1))
        {
            Vectors.AddMultiple(gains, 1, more.AsSpan(0, 2 * growing));
        }

        for (var k = 0; k < growing; k++)
        {
            // After a hit, growth is only a way to fit the record's end.
            var grows = !data.IsImpact && gains[growing + k] > GrowingFactor * Math.Max(gains[k], limit);
            (gains[k], gains[growing + k]) = grows ? (gains[growing + k], 1) : (gains[k], -1);
        }

        var peaks = new List<Peak>();
        for (var level = 0; level < counts.Count; level++)
        {
            for (var k = 0; k < counts[level]; k++)
            {
                var gain = gains[starts[level] + k];
                if (gain > limit
                    && gain >= Most(level, k - 1, k + 1)
                    && gain >= Most(level - 1, 2 * k, 2 * k + 1)
                    && gain >= Most(level + 1, k / 2, k / 2))
                {
                    double width = 1 << level,
                        bin = firstBin + (k + 0.5) * width - 0.5,
                        sign = gains[growing + starts[level] + k];
                    sign = HalfWidth * width > MostGrowth * bin ? -1 : sign;
                    peaks.Add(
                        new(
                            new Complex(sign * HalfWidth * width, bin < HalfWidth * width ? 0 : bin) * data.Spacing,
                            gain));
                }
            }
        }

        Array.ForEach(all, array => ArrayPool<double>.Shared.Return(array));
        peaks.Sort((a, b) => b.Gain.CompareTo(a.Gain));
        return peaks;

        double Most(int level, int first, int last)
        {
            var most = 0.0;
            for (var k = Math.Max(first, 0); level >= 0 && level < counts.Count && k <= last && k < counts[level]; k++)
            {
                most = Math.Max(most, gains[starts[level] + k]);
            }

            return most;
        }
    }

    /// <summary>Every level's gains for a dying resonance, and then for a growing one.</summary>
    private static double[] Gains(Assessment state, int output, List<int> counts, int[] starts)
    {
        var gains = ArrayPool<double>.Shared.Rent(2 * starts[^1]);
        Array.Clear(gains, 0, 2 * starts[^1]);
        var length = Lane.Padded(counts[0]) + 2 * Taps + 2;
        double[][] sums = [.. Enumerable.Range(0, 3).Select(_ => ArrayPool<double>.Shared.Rent(length))];
        for (var input = 0; input < state.Data.Inputs; input++)
        {
            Array.ForEach(sums, array => Array.Clear(array, 0, length));
            Gather(state, output, input, sums[0], sums[1], sums[2]);
            for (var level = 0; level < counts.Count; level++)
            {
                var cells = starts[level]..starts[level + 1];
                Match(sums[0], sums[1], sums[2], gains.AsSpan(cells), gains.AsSpan(starts[^1])[cells]);
                foreach (var array in sums)
                {
                    var half = (counts[level] + 1) / 2;
                    for (var k = 0; k < half; k++)
                    {
                        array[Taps + k] = array[Taps + 2 * k] + array[Taps + 2 * k + 1];
                    }

                    Array.Clear(array, Taps + half, counts[level] - half);
                }
            }
        }

        // Where a mode rings on from before the record, its line stands out whatever the input has there.
        var r = Array.IndexOf(state.Data.Records, state.Data.Longest);
        var bins = state.Data.Longest.Lines.Bins;
        for (var k = 0; k < bins.Length; k++)
        {
            ref var gain = ref gains[bins[k] - bins[0]];
            gain = Math.Max(gain, state.Objective.Weights[r][output][k] * state.Residual[r][output].Power(k));
        }

        Array.ForEach(sums, array => ArrayPool<double>.Shared.Return(array));
        return gains;
    }

    /// <summary>Sums w·Ū·E and w·|U|² over the records, on the bins of the longest.</summary>
    private static void Gather(Assessment state, int output, int input, double[] re, double[] im, double[] power)
    {
        var data = state.Objective.Data;
        var (first, last) = (data.Longest.Lines.Bins[0], data.Longest.Lines.Bins[^1]);
        foreach (var (r, record) in data.Records.Index())
        {
            var (u, e, weights) = (record.Inputs[input], state.Residual[r][output], state.Objective.Weights[r][output]);
            var stretch = record.Lines.Spacing / data.Spacing;
            var bins = record.Lines.Bins;
            for (var k = 0; k < bins.Length; k++)
            {
                var place = Math.Min(Math.Max((int)(bins[k] * stretch + 0.5), first), last) - first + Taps;
                re[place] += weights[k] * (u.Re[k] * e.Re[k] + u.Im[k] * e.Im[k]);
                im[place] += weights[k] * (u.Re[k] * e.Im[k] - u.Im[k] * e.Re[k]);
                power[place] += weights[k] * u.Power(k);
            }
        }
    }

    private static void Match(double[] re, double[] im, double[] power, Span<double> dying, Span<double> growing)
    {
        for (var k = 0; k < dying.Length; k += Vector<double>.Count)
        {
            // The template's real part is even in m and its imaginary part odd, so the taps go in pairs.
            var centre = k + Taps;
            Vector<double> evenRe = Load(re, centre) * Sizes[0], evenIm = Load(im, centre) * Sizes[0];
            Vector<double> oddRe = default, oddIm = default;
            var norm = Load(power, centre) * Sizes[0] + new Vector<double>(1e-300);
            for (var m = 1; m <= Taps; m++)
            {
                var (even, odd) = (new Vector<double>(Sizes[m]), new Vector<double>(m * Sizes[m]));
                Vector<double> reAbove = Load(re, centre + m), reBelow = Load(re, centre - m);
                Vector<double> imAbove = Load(im, centre + m), imBelow = Load(im, centre - m);
                (evenRe, evenIm) = (evenRe + (reAbove + reBelow) * even, evenIm + (imAbove + imBelow) * even);
                (oddRe, oddIm) = (oddRe - (imAbove - imBelow) * odd, oddIm + (reAbove - reBelow) * odd);
                norm += (Load(power, centre + m) + Load(power, centre - m)) * even;
            }

            (evenRe, evenIm) = (evenRe * HalfWidth, evenIm * HalfWidth);

            Add(dying[k..], oddRe + evenRe, oddIm + evenIm, norm);
            Add(growing[k..], oddRe - evenRe, oddIm - evenIm, norm);
        }

        static Vector<double> Load(double[] values, int index) =>
            Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)index);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Add(Span<double> gains, Vector<double> sumRe, Vector<double> sumIm, Vector<double> norm) =>
            (new Vector<double>(gains) + (sumRe * sumRe + sumIm * sumIm) / norm).CopyTo(gains);
    }
}
