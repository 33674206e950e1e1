namespace Rig.Acquisition.Capturing;

/// <summary>The latest ticks of one capture, by channel. One thread adds to it, and any may copy from it.</summary>
internal sealed class SampleRing(int channels, int capacity)
{
    private readonly Lock gate = new();
    private readonly double[][] rings = [.. Enumerable.Range(0, channels).Select(_ => new double[capacity])];
    private long ticks;

    /// <summary>How many ticks it has been given.</summary>
    public long Ticks => Volatile.Read(ref ticks);

    /// <param name="rows">Whole rows of the record.</param>
    /// <param name="firstColumn">Where in a row the channels begin.</param>
    public void Add(ReadOnlySpan<double> rows, int firstColumn)
    {
        lock (gate)
        {
            long tick = ticks;
            for (int at = firstColumn; at < rows.Length; at += firstColumn + channels, tick++)
            {
                int place = (int)(tick % capacity);
                for (int c = 0; c < channels; c++)
                {
                    rings[c][place] = rows[at + c];
                }
            }

            Volatile.Write(ref ticks, tick);
        }
    }

    /// <summary>Copies a stretch of one channel. False if some of it is no longer held, or not yet.</summary>
    public bool TryCopy(int channel, long firstTick, Span<double> samples)
    {
        lock (gate)
        {
            if (firstTick < Math.Max(ticks - capacity, 0) || firstTick + samples.Length > ticks)
            {
                return false;
            }

            int start = (int)(firstTick % capacity), straight = Math.Min(samples.Length, capacity - start);
            rings[channel].AsSpan(start, straight).CopyTo(samples);
            rings[channel].AsSpan(0, samples.Length - straight).CopyTo(samples[straight..]);
            return true;
        }
    }
}
