namespace Rig.Daemon.Viewing;

/// <summary>The least and greatest sample of any stretch of a channel, found without reading all of it.</summary>
internal sealed class Envelope
{
    /// <summary>At ten million samples, this evens out the blocks and the loose samples that a plot reads.</summary>
    private const int Block = 128;

    private readonly (double Low, double High)[] blocks;

    public Envelope(double[] samples)
    {
        Samples = samples;
        blocks = new (double, double)[samples.Length / Block];
        for (int block = 0; block < blocks.Length; block++)
        {
            blocks[block] = Widened(Empty, samples.AsSpan(block * Block, Block));
        }
    }

    public double[] Samples { get; }

    private static (double Low, double High) Empty => (double.PositiveInfinity, double.NegativeInfinity);

    /// <summary>Null if the stretch holds no number.</summary>
    public (double Low, double High)? Of(int start, int end)
    {
        int first = (start + Block - 1) / Block, last = end / Block;
        var range = first > last
            ? Widened(Empty, Samples.AsSpan(start..end))
            : Widened(Widened(Empty, Samples.AsSpan(start..(first * Block))), Samples.AsSpan((last * Block)..end));
        for (int block = first; block < last; block++)
        {
            range = (Math.Min(range.Low, blocks[block].Low), Math.Max(range.High, blocks[block].High));
        }

        return range.Low <= range.High ? range : null;
    }

    private static (double Low, double High) Widened((double, double) range, ReadOnlySpan<double> samples)
    {
        var (low, high) = range;
        foreach (double sample in samples)
        {
            if (double.IsFinite(sample))
            {
                low = sample < low ? sample : low;
                high = sample > high ? sample : high;
            }
        }

        return (low, high);
    }
}
