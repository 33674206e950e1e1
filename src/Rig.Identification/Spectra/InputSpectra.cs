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
    private readonly double[] powerSums;
    private readonly double[] momentSums;
    private readonly Lazy<(int[], int[])> kinds;

    public InputSpectra(LineGrid lines, SplitComplex[] channels)
    {
        (this.lines, Channels, kinds) = (lines, channels, new(Sort));
        (powerSums, momentSums) = (new double[lines.Count + 1], new double[lines.Count + 1]);
        for (var k = 0; k < lines.Count; k++)
        {
            // The small addend centres a stretch with no input on its middle.
            var power = Power(k) + 1e-6 * lines.Length;
            (powerSums[k + 1], momentSums[k + 1]) = (powerSums[k] + power, momentSums[k] + lines[k] * power);
        }
    }

    public SplitComplex[] Channels { get; }

    /// <summary>
    /// The lines that the inputs excite, and those that a multisine skips. Distortion puts another level of noise on
    /// each kind. Unless a good part of the lines is skipped, all count as excited.
    /// </summary>
    public (int[] Excited, int[] Skipped) Kinds => kinds.Value;

    public SplitComplex this[int input] => Channels[input];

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
    public double Centre(int first, int end) =>
        Math.Clamp(
            (momentSums[end] - momentSums[first]) / (powerSums[end] - powerSums[first]),
            lines[first],
            lines[end - 1]);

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

    private (int[], int[]) Sort()
    {
        List<int> excited = new(lines.Count),
            skipped = [];
        for (var k = 0; k < lines.Count; k++)
        {
            var (power, isDark) = (Power(k), false);
            foreach (var (reach, share) in Darkness)
            {
                int first = Math.Max(k - reach, 0),
                    end = Math.Min(k + reach + 1, lines.Count);
                isDark |= power * (end - first) < share * (powerSums[end] - powerSums[first]);
            }

            (isDark ? skipped : excited).Add(k);
        }

        return 4 * skipped.Count > lines.Count && excited.Count >= FewestExcited
            ? ([.. excited], [.. skipped])
            : ([.. Enumerable.Range(0, lines.Count)], []);
    }
}
