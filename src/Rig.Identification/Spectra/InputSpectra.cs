using System.Runtime.CompilerServices;
using Rig.Identification.Numerics;

namespace Rig.Identification.Spectra;

/// <summary>The transforms of a record's inputs, and how their power is spread over the lines.</summary>
internal sealed class InputSpectra
{
    /// <summary>
    /// A line is skipped under some share of the mean power within some reach. Noise leaves only a few in a hundred so.
    /// The share falls as the reach grows, since a force that drops out at a resonance is weak there and still excites.
    /// </summary>
    private static readonly (int Reach, double Share)[] Darkness = [(4, 3e-2), (32, 3e-3), (256, 1e-3)];

    /// <summary>Fewer excited lines than this cannot show a noise level of their own.</summary>
    private const int FewestExcited = 32;

    private readonly LineGrid lines;
    private readonly Lazy<(double[] Power, double[] Moment)> runningSums;
    private readonly Lazy<(int[], int[])> kinds;

    public InputSpectra(LineGrid lines, SplitComplex[] channels)
    {
        (this.lines, Channels, kinds, runningSums) = (lines, channels, new(Sort), new(Accumulate));
    }

    public SplitComplex[] Channels { get; }

    /// <summary>
    /// The lines that the inputs excite, and those that a multisine skips. Distortion puts another level of noise on
    /// each kind. Unless a good part of the lines is skipped, all count as excited.
    /// </summary>
    public (int[] Excited, int[] Skipped) Kinds => kinds.Value;

    public SplitComplex this[int input] => Channels[input];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Power(int line)
    {
        var power = 0.0;
        foreach (var channel in Channels)
        {
            power += channel.Power(line);
        }

        return power;
    }

    /// <summary>The frequency at which the power over some lines is centred.</summary>
    public double Centre(int first, int end)
    {
        var (powers, moments) = runningSums.Value;
        var centre = (moments[end] - moments[first]) / (powers[end] - powers[first]);
        return Math.Clamp(centre, lines[first], lines[end - 1]);
    }

    /// <summary>How many lines of equal power would spread the inputs as evenly.</summary>
    public double EffectiveLines()
    {
        double sum = 0,
            squares = 1e-300;
        for (var k = 0; k < lines.Count; k++)
        {
            var power = Power(k);
            (sum, squares) = (sum + power, squares + power * power);
        }

        // A shaker's force has a few tall peaks too, but it is not dark between them.
        var bright = 0;
        for (var k = 0; k < lines.Count; k++)
        {
            bright += Power(k) > 1e-3 * squares / sum ? 1 : 0;
        }

        return Math.Max(sum * sum / squares, bright / 8.0);
    }

    private (double[], double[]) Accumulate()
    {
        var (powers, moments) = (new double[lines.Count + 1], new double[lines.Count + 1]);
        for (var k = 0; k < lines.Count; k++)
        {
            // The small addend centres a stretch with no input on its middle.
            var power = Power(k) + 1e-6 * lines.Length;
            (powers[k + 1], moments[k + 1]) = (powers[k] + power, moments[k] + lines[k] * power);
        }

        return (powers, moments);
    }

    private (int[], int[]) Sort()
    {
        var (powerSums, skipped) = (runningSums.Value.Power, new List<int>());
        for (var k = 0; k < lines.Count; k++)
        {
            var (power, isDark) = (Power(k), false);
            foreach (var (reach, share) in Darkness)
            {
                int first = Math.Max(k - reach, 0),
                    end = Math.Min(k + reach + 1, lines.Count);
                isDark |= power * (end - first) < share * (powerSums[end] - powerSums[first]);
            }

            if (isDark)
            {
                skipped.Add(k);
            }
        }

        var all = Enumerable.Range(0, lines.Count);
        return 4 * skipped.Count > lines.Count && lines.Count - skipped.Count >= FewestExcited
            ? ([.. all.Where(k => skipped.BinarySearch(k) < 0)], [.. skipped])
            : (all.ToArray(), []);
    }
}
