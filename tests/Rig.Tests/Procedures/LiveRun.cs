using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Excitation;
using Rig.Identification.Tracking;
using Rig.Procedures.Watching;
using Rig.Results;

namespace Rig.Tests.Procedures;

/// <summary>
/// A simulated capture that waits for its live estimate, so that the updates fall as they would in real time.
/// </summary>
internal sealed class LiveRun : ITickSink
{
    private readonly SampleRing ring;
    private readonly double[] row;
    private readonly long ticksPerUpdate;
    private readonly double periodSeconds;
    private readonly Func<CancellationToken, Estimate> estimate;
    private readonly Action<double, Func<List<ModeEntry>>> due;

    private LiveRun(Take take, RigPlan plan, Action<double, Func<List<ModeEntry>>> due)
    {
        row = new double[take.Config.Sensors.Count + 1];
        (ring, periodSeconds, this.due) = (new(row.Length, ModeTracker.NeededTicks), plan.PeriodSeconds, due);
        ticksPerUpdate = (long)Math.Round(Estimator.Interval.TotalSeconds / periodSeconds);
        estimate = LiveModes.For(take, plan, ring, Estimate.None);
    }

    /// <param name="config">A simulated rig.</param>
    /// <param name="due">Told the time of each update, and given the means to make it.</param>
    public static void Play(Config config, Action<double, Func<List<ModeEntry>>> due)
    {
        using var rig = config.Rig.Open(CancellationToken.None);
        var (take, plan) = (Take.Of(config), rig.Prepare(config.Experiment.PeriodSeconds));
        rig.Run(new Drive(config, plan.DriveStepVolts, take.Stimulus), new LiveRun(take, plan, due), default);
    }

    public void Add(long tick, double seconds, double driveVolts, ReadOnlySpan<double> sensorVolts)
    {
        row[0] = driveVolts;
        sensorVolts.CopyTo(row.AsSpan(1));
        ring.Add(row, 0);
        if ((tick + 1) % ticksPerUpdate == 0)
        {
            due((tick + 1) * periodSeconds, () => [.. estimate(CancellationToken.None).Modes.Select(ModeEntry.Of)]);
        }
    }
}
