using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Excitation;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Capturing;

/// <summary>
/// The rig's side of a capture. It checks each tick for a gap and for the abort levels, calibrates it and queues
/// it as a row: the true instant if the clock is in software, then the drive, then the sensors.
/// </summary>
internal sealed class Intake : ITickSink, IDisposable
{
    // How long the disk may stall before a real run is lost.
    private const double QueueSeconds = 30;
    private const int FewestRows = 1 << 14;
    private const int MostRows = 1 << 19;

    private readonly RigPlan plan;
    private readonly DriveSettings drive;
    private readonly SensorSettings[] sensors;
    private readonly Drive? backingOff;
    private readonly double[] rooms;
    private readonly double[] usedShares;
    private readonly long[] clipped;
    private readonly long[] lastClippedTicks;
    private readonly CancellationTokenSource halt;
    private readonly AutoResetEvent filled = new(false);
    private readonly AutoResetEvent emptied = new(false);
    private volatile bool closed;

    /// <param name="config">The channels and their abort levels.</param>
    /// <param name="plan">What the rig will do.</param>
    /// <param name="backingOff">The drive, if it is to be cut short when a sensor has little room left.</param>
    /// <param name="stop">Stops the rig.</param>
    public Intake(Config config, RigPlan plan, Drive? backingOff, CancellationToken stop)
    {
        (this.plan, this.backingOff) = (plan, backingOff);
        drive = config.Drive;
        sensors = [.. config.Sensors];
        rooms = Array.ConvertAll(sensors, sensor => Headroom.Volts(sensor, plan.SensorRange));
        usedShares = new double[sensors.Length];
        clipped = new long[sensors.Length];
        lastClippedTicks = [.. sensors.Select(_ => -1L)];
        halt = CancellationTokenSource.CreateLinkedTokenSource(stop);
        DriveColumn = plan.Clock == ClockKind.Software ? 1 : 0;
        double rows = plan.Clock == ClockKind.Virtual
            ? FewestRows
            : Math.Clamp(QueueSeconds / plan.PeriodSeconds, FewestRows, MostRows);
        Queue = new TickQueue((int)rows, DriveColumn + 1 + sensors.Length);
    }

    public TickQueue Queue { get; }

    public int DriveColumn { get; }

    /// <summary>Tells the rig to stop, for whichever reason.</summary>
    public CancellationToken Halted => halt.Token;

    /// <summary>The first reason found here to end the run. Read it once the rig is done.</summary>
    public CaptureEnd? End { get; private set; }

    /// <summary>For each sensor, how many readings were at an end of its range.</summary>
    public IReadOnlyList<long> ClippedTicks => clipped;

    /// <summary>For each sensor, the largest share of its <see cref="Headroom"/> that it has used.</summary>
    public IReadOnlyList<double> UsedShares => usedShares;

    public Lateness Lateness { get; } = new();

    public void Add(long tick, double seconds, double driveVolts, ReadOnlySpan<double> sensorVolts)
    {
        if (!Admit(tick))
        {
            return;
        }

        var row = Queue.NextRow;
        if (plan.Clock == ClockKind.Software)
        {
            row[0] = seconds;
            Lateness.Add((seconds / plan.PeriodSeconds) - tick);
        }

        row[DriveColumn] = driveVolts * drive.UnitsPerVolt;
        for (int s = 0; s < sensors.Length; s++)
        {
            row[DriveColumn + 1 + s] = (sensorVolts[s] - sensors[s].ZeroVolts) * sensors[s].UnitsPerVolt;
            if (!plan.IsBandLimited)
            {
                Sense(tick, s, sensorVolts[s]);
            }
        }

        Queue.Publish();
        if (backingOff is { } cut && cut.EndTick < cut.Ticks && Queue.Added >= cut.EndTick)
        {
            Close();
        }
    }

    // A clipped reading may hide any level, so it counts as past an abort level that lies outside the range.
    public bool Allows(int sensor, double volts) =>
        sensors[sensor].AbortVolts is not { } level
        || (!plan.SensorRange.Clips(volts) && Math.Abs(volts - sensors[sensor].ZeroVolts) < level);

    public void Sense(long tick, int sensor, double volts)
    {
        usedShares[sensor] = Math.Max(usedShares[sensor], Math.Abs(volts - sensors[sensor].ZeroVolts) / rooms[sensor]);
        if (usedShares[sensor] >= Headroom.BackOffShare)
        {
            backingOff?.CutShort();
        }

        if (plan.SensorRange.Clips(volts) && tick > lastClippedTicks[sensor])
        {
            lastClippedTicks[sensor] = tick;
            clipped[sensor]++;
        }

        if (!Allows(sensor, volts) && End is null)
        {
            Abort(sensors[sensor], volts - sensors[sensor].ZeroVolts, tick);
        }
    }

    /// <summary>Stops the rig, and takes no more ticks.</summary>
    public void Close()
    {
        closed = true;
        halt.Cancel();
        emptied.Set();
    }

    /// <summary>
    /// For the reader: tells a simulation that there is room, and waits until it has used it or the rig is done.
    /// </summary>
    public void AwaitRows(Task rig, TimeSpan longest)
    {
        emptied.Set();
        WaitHandle.WaitAny([filled, ((IAsyncResult)rig).AsyncWaitHandle], longest);
    }

    public void Dispose()
    {
        halt.Dispose();
        filled.Dispose();
        emptied.Dispose();
    }

    private bool Admit(long tick)
    {
        while (Queue.IsFull && plan.Clock == ClockKind.Virtual && !closed)
        {
            filled.Set();
            emptied.WaitOne();
        }

        if (closed)
        {
            return false;
        }

        if (tick != Queue.Added)
        {
            Fail($"Samples were lost: sample {tick} came where {Queue.Added} was due. The record ends before the gap.");
        }
        else if (Queue.IsFull)
        {
            Fail(
                $"The disk fell too far behind the rig at {tick * plan.PeriodSeconds:F1} s. "
                + "The record ends before the gap; use a faster disk or a lower rate.");
        }

        return !closed;
    }

    private void Fail(string cause)
    {
        End ??= new CaptureEnd(Outcome.Failed, cause);
        Close();
    }

    private void Abort(SensorSettings sensor, double volts, long tick)
    {
        string how = Math.Abs(volts) >= sensor.AbortVolts ? "past" : "the end of its range, which hides";
        End = new CaptureEnd(
            Outcome.Aborted,
            $"{sensor.Name} read {volts:G4} V at {tick * plan.PeriodSeconds:F3} s, "
            + $"{how} its abort level of {sensor.AbortVolts} V. Check the sensor, or lower excitation.peak_v.");
        halt.Cancel();
    }
}

/// <summary>A reason to end a run early.</summary>
internal sealed record CaptureEnd(Outcome Outcome, string Cause);
