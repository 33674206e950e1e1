using Rig.Identification.Numerics;

namespace Rig.Identification.Scoring;

/// <summary>The broad shape of some lines' powers, with stray lines left out. White noise gets one level.</summary>
internal static class NoiseFloor
{
    private const int NarrowestBlock = 24;

    /// <summary>A block spans at most this share of its frequency, and this share of the lines.</summary>
    private const double ShareOfFrequency = 0.08,
        ShareOfLines = 1.0 / 24;

    /// <summary>Broad blocks are this many times as wide: half an octave.</summary>
    private const double BroadFactor = 5;

    /// <summary>Twice the log-likelihood that a change of level must gain.</summary>
    private const double StepCost = 12;

    /// <summary>Writes the level at each line.</summary>
    /// <param name="powers">The lines' powers.</param>
    /// <param name="linesBelow">How many more such lines there would be down to zero frequency.</param>
    /// <param name="broad">Whether to take blocks that are too wide to follow any mode's peak.</param>
    /// <param name="levels">The levels.</param>
    public static void Measure(ReadOnlySpan<double> powers, double linesBelow, bool broad, Span<double> levels)
    {
        var blocks = new List<LineBlock>();
        for (int first = 0, end; first < powers.Length; first = end)
        {
            var widest = Math.Min(ShareOfFrequency * (linesBelow + first), ShareOfLines * powers.Length);
            var width = Math.Max(NarrowestBlock, (int)(widest * (broad ? BroadFactor : 1)));
            end = powers.Length - first < 1.5 * width ? powers.Length : first + width;
            blocks.Add(new(first, end, TrimmedMean(powers[first..end]) + 1e-300));
        }

        Merge(blocks);

        // Between the blocks' centres the level runs geometrically.
        levels[..blocks[0].Centre].Fill(blocks[0].Level);
        levels[blocks[^1].Centre..].Fill(blocks[^1].Level);
        for (var b = 0; b + 1 < blocks.Count; b++)
        {
            LineBlock left = blocks[b],
                right = blocks[b + 1];

            // A long flat stretch keeps its level up to near its neighbour.
            var reach = Math.Min(left.Count, right.Count);
            int from = Math.Max(left.Centre, left.End - reach),
                to = Math.Min(right.Centre, right.First + reach);
            levels[left.Centre..from].Fill(left.Level);
            levels[to..right.Centre].Fill(right.Level);
            double level = left.Level,
                ratio = Math.Pow(right.Level / left.Level, 1.0 / (to - from));
            for (var k = from; k < to; k++, level *= ratio)
            {
                levels[k] = level;
            }
        }
    }

    /// <summary>
    /// The mean of exponentially distributed powers, leaving out those that are too large to be noise.
    /// </summary>
    private static double TrimmedMean(ReadOnlySpan<double> powers)
    {
        const double Cut = 6,
            MeanBelowCut = 0.985;
        var stride = Math.Max(1, powers.Length / 48);
        var some = new double[powers.Length / stride];
        for (var k = 0; k < some.Length; k++)
        {
            some[k] = powers[k * stride];
        }

        var limit = Cut * Statistics.Median(some) / Math.Log(2);
        double sum = 0,
            count = 0;
        foreach (var power in powers)
        {
            if (power <= limit)
            {
                (sum, count) = (sum + power, count + 1);
            }
        }

        return sum / count / MeanBelowCut;
    }

    /// <summary>Joins neighbours whose levels differ by no more than chance.</summary>
    private static void Merge(List<LineBlock> blocks)
    {
        var losses = Enumerable.Range(0, blocks.Count - 1).Select(Loss).ToList();
        while (losses.Count > 0 && losses.Min() is < StepCost and var least)
        {
            var b = losses.IndexOf(least);
            blocks[b] = blocks[b].Join(blocks[b + 1]);
            blocks.RemoveAt(b + 1);
            losses.RemoveAt(b);
            for (var near = Math.Max(b - 1, 0); near <= b && near < losses.Count; near++)
            {
                losses[near] = Loss(near);
            }
        }

        double Loss(int b)
        {
            var (left, right, level) = (blocks[b], blocks[b + 1], blocks[b].Join(blocks[b + 1]).Level);
            return 2 * (left.Count * Math.Log(level / left.Level) + right.Count * Math.Log(level / right.Level));
        }
    }

    private readonly record struct LineBlock(int First, int End, double Level)
    {
        public int Centre => (First + End) / 2;

        public int Count => End - First;

        public LineBlock Join(LineBlock next) =>
            new(First, next.End, (Count * Level + next.Count * next.Level) / (Count + next.Count));
    }
}
