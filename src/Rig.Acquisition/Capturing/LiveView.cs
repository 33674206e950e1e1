namespace Rig.Acquisition.Capturing;

/// <summary>One channel of a run so far, in its own unit.</summary>
/// <param name="Name">The channel's name.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="FullScale">The drive's limit, or the size at which a sensor clips.</param>
internal sealed record LiveTrace(string Name, string Unit, double FullScale)
{
    /// <summary>The latest samples, oldest first.</summary>
    public double[] Samples { get; init; } = [];

    /// <summary>The largest size since the run began.</summary>
    public double Peak { get; init; }

    public long ClippedTicks { get; init; }
}

/// <summary>A run so far. The drive's trace comes first.</summary>
internal sealed record LiveSnapshot(long Ticks, long TotalTicks, double PeriodSeconds, IReadOnlyList<LiveTrace> Traces);

/// <summary>
/// A window on one capture that any thread may look through at its own pace. It calls nobody and is fed by the
/// thread that writes the record, so no watcher can hold up the rig.
/// </summary>
internal sealed class LiveView
{
    /// <summary>How many of the latest ticks are kept.</summary>
    public const int Capacity = 1 << 14;

    private readonly Lock gate = new();
    private LiveSnapshot? start;
    private double[][] rings = [];
    private double[] peaks = [];
    private long[] clipped = [];
    private long ticks;

    /// <summary>From 0 to 1.</summary>
    public double Progress
    {
        get
        {
            lock (gate)
            {
                return start is null ? 0 : (double)ticks / start.TotalTicks;
            }
        }
    }

    /// <summary>The run so far with up to this many of its latest ticks; null until the rig has started.</summary>
    public LiveSnapshot? Snapshot(int mostTicks)
    {
        lock (gate)
        {
            int count = (int)Math.Min(Math.Clamp(mostTicks, 0, Capacity), ticks);
            return start is null ? null : start with
            {
                Ticks = ticks,
                Traces =
                [
                    .. start.Traces.Select(
                        (trace, c) => trace with
                        {
                            Samples = Latest(rings[c], count),
                            Peak = peaks[c],
                            ClippedTicks = clipped[c],
                        }),
                ],
            };
        }
    }

    public void Begin(LiveSnapshot empty)
    {
        lock (gate)
        {
            start = empty;
            rings = [.. empty.Traces.Select(_ => new double[Capacity])];
            peaks = new double[rings.Length];
            clipped = new long[rings.Length];
            ticks = 0;
        }
    }

    /// <param name="rows">Whole rows of the record.</param>
    /// <param name="driveColumn">Where in a row the traces begin.</param>
    /// <param name="sensorsClipped">Each sensor's count so far.</param>
    public void Add(ReadOnlySpan<double> rows, int driveColumn, IReadOnlyList<long> sensorsClipped)
    {
        lock (gate)
        {
            for (int at = driveColumn; at < rows.Length; at += driveColumn + rings.Length, ticks++)
            {
                for (int c = 0; c < rings.Length; c++)
                {
                    rings[c][ticks % Capacity] = rows[at + c];
                    peaks[c] = Math.Max(peaks[c], Math.Abs(rows[at + c]));
                }
            }

            for (int s = 0; s < sensorsClipped.Count; s++)
            {
                clipped[s + 1] = sensorsClipped[s];
            }
        }
    }

    private double[] Latest(double[] ring, int count)
    {
        double[] samples = new double[count];
        for (int i = 0; i < count; i++)
        {
            samples[i] = ring[(ticks - count + i) % Capacity];
        }

        return samples;
    }
}
