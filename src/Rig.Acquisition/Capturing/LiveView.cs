using Rig.Acquisition.Devices;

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
internal sealed record LiveSnapshot(long Ticks, long TotalTicks, RigPlan Plan, IReadOnlyList<LiveTrace> Traces)
{
    public double PeriodSeconds => Plan.PeriodSeconds;

    /// <summary>Whether the hit that the capture waits for has come.</summary>
    public bool IsTriggered { get; init; }
}

/// <summary>
/// A window on the latest capture that any thread may look through at its own pace. It calls nobody and is fed by the
/// thread that writes the record, so no watcher can hold up the rig.
/// </summary>
/// <param name="keptTicks">How many of the latest ticks are kept.</param>
internal sealed class LiveView(int keptTicks = LiveView.Capacity)
{
    /// <summary>The most ticks in a snapshot.</summary>
    public const int Capacity = 1 << 14;

    private readonly Lock gate = new();
    private LiveSnapshot? start;
    private volatile SampleRing? ring;
    private double[] peaks = [];
    private long[] clipped = [];
    private long ticks;

    /// <summary>
    /// The samples of the latest capture, in the order of the traces; null until the rig has started.
    /// </summary>
    public SampleRing? Samples => ring;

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
            int count = (int)Math.Min(Math.Clamp(mostTicks, 0, Math.Min(Capacity, keptTicks)), ticks);
            return start is null ? null : start with
            {
                Ticks = ticks,
                Traces =
                [
                    .. start.Traces.Select(
                        (trace, c) => trace with
                        {
                            Samples = Latest(c, count),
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
            ring = new SampleRing(empty.Traces.Count, (int)Math.Min(keptTicks, empty.TotalTicks));
            peaks = new double[empty.Traces.Count];
            clipped = new long[peaks.Length];
            ticks = 0;
        }
    }

    public void MarkTriggered()
    {
        lock (gate)
        {
            start = start is { IsTriggered: false } ? start with { IsTriggered = true } : start;
        }
    }

    /// <param name="rows">Whole rows of the record.</param>
    /// <param name="driveColumn">Where in a row the traces begin.</param>
    /// <param name="sensorsClipped">Each sensor's count so far.</param>
    public void Add(ReadOnlySpan<double> rows, int driveColumn, IReadOnlyList<long> sensorsClipped)
    {
        lock (gate)
        {
            ring!.Add(rows, driveColumn);
            for (int at = driveColumn; at < rows.Length; at += driveColumn + peaks.Length, ticks++)
            {
                for (int c = 0; c < peaks.Length; c++)
                {
                    peaks[c] = Math.Max(peaks[c], Math.Abs(rows[at + c]));
                }
            }

            for (int s = 0; s < sensorsClipped.Count; s++)
            {
                clipped[s + 1] = sensorsClipped[s];
            }
        }
    }

    private double[] Latest(int channel, int count)
    {
        double[] samples = new double[count];
        ring!.TryCopy(channel, ticks - count, samples);
        return samples;
    }
}
