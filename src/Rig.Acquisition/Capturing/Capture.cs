using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Excitation;
using Rig.Acquisition.Hits;
using Rig.Acquisition.Settings;
using Rig.Records.Native;

namespace Rig.Acquisition.Capturing;

/// <summary>
/// One experiment on an open rig. The rig plays on its own thread into a queue, and the calling thread moves the
/// queue to the record and the live view, so the rig never waits for either.
/// </summary>
internal sealed class Capture
{
    private static readonly TimeSpan DrainInterval = TimeSpan.FromMilliseconds(20);

    private readonly Take take;
    private readonly Config config;
    private readonly IRig rig;
    private readonly RigPlan plan;
    private readonly Drive drive;

    public Capture(Config config, IRig rig)
        : this(Take.Of(config), rig)
    {
    }

    /// <exception cref="SettingsException">The rig cannot do what the config asks.</exception>
    public Capture(Take take, IRig rig)
    {
        (this.take, config, this.rig) = (take, take.Config, rig);
        plan = rig.Prepare(config.Experiment.PeriodSeconds);
        if (!take.IsSilent)
        {
            plan.Require(take.Stimulus.PeakVolts);
        }

        drive = new Drive(config, plan.DriveStepVolts, take.Stimulus);
    }

    private long RecordTicks => take.HitPoint is null ? drive.Ticks : config.Hammer.RecordTicks;

    public CaptureResult Run(string recordPath, LiveView? live, CancellationToken stop) =>
        Run(header => RecordFile.Create(recordPath, header, RecordTicks), live, stop);

    public CaptureResult Run(Func<RecordHeader, RecordWriter> createRecord, LiveView? live, CancellationToken stop)
    {
        using var intake = new Intake(config, plan, take.BacksOff ? drive : null, stop);
        using var record = createRecord(RecordFile.Header(take, plan, DateTimeOffset.Now));
        var trigger = Arm(intake);
        live?.Begin(new LiveSnapshot(0, drive.Ticks, plan, Traces()));
        var playing = Playback.Start(rig, drive, intake, intake.Halted);
        string? diskFault;
        try
        {
            diskFault = RecordFile.FaultOf(() => Drain(intake, playing, record, trigger, live));
        }
        finally
        {
            // However the draining ended, the rig must not play on unrecorded.
            intake.Close();
            playing.Wait(CancellationToken.None);
        }

        var result = Conclude(intake, playing.Result, trigger, diskFault: null, stop.IsCancellationRequested);
        var ending = RecordFile.Ending(result, intake.Lateness, plan) with
        {
            Channels = RecordFile.Channels(take, rig.Revise(plan)),
        };
        diskFault ??= RecordFile.FaultOf(() => record.Finish(ending));
        bool stopped = stop.IsCancellationRequested;
        return diskFault is null
            ? result
            : Conclude(intake, playing.Result, trigger, diskFault, stopped) with { Ticks = record.WrittenTicks };
    }

    private static void Drain(Intake intake, Task playing, RecordWriter record, Trigger? trigger, LiveView? live)
    {
        Action<ReadOnlySpan<double>> append = row => record.Append(row[intake.DriveColumn..], row[0]);
        for (bool last = false; !last;)
        {
            intake.AwaitRows(playing, DrainInterval);
            last = playing.IsCompleted;
            for (var rows = intake.Queue.Peek(); !rows.IsEmpty; rows = intake.Queue.Peek())
            {
                live?.Add(rows, intake.DriveColumn, intake.ClippedTicks);
                for (int at = 0; at < rows.Length; at += intake.Queue.Width)
                {
                    var row = rows.Slice(at, intake.Queue.Width);
                    if (trigger is null)
                    {
                        append(row);
                    }
                    else
                    {
                        trigger.Take(row, append);
                    }
                }

                intake.Queue.Release(rows);
                if (trigger is { Passed: > 0 })
                {
                    live?.MarkTriggered();
                }

                if (trigger is { IsComplete: true })
                {
                    intake.Close();
                }
            }
        }
    }

    private Trigger? Arm(Intake intake)
    {
        if (take.HitPoint is not { } point)
        {
            return null;
        }

        rig.ExpectHit(point);
        var (index, hammer) = config.Sensors.Index().First(sensor => take.IsInput(sensor.Item));
        double room = Headroom.Volts(hammer, plan.SensorRange);
        return new(config.Hammer, hammer, room, intake.DriveColumn + 1 + index, intake.Queue.Width);
    }

    private CaptureResult Conclude(Intake intake, Playback playback, Trigger? trigger, string? diskFault, bool stopped)
    {
        long ticks = intake.Queue.Added;
        string[] faults = [.. new[] { diskFault, playback.Fault }.OfType<string>()];
        var end = faults.Length > 0
            ? new CaptureEnd(Outcome.Failed, string.Join(' ', faults.Prepend(intake.End?.Cause)).Trim())
            : intake.End is { } found ? found
            : ticks >= drive.EndTick || trigger is { IsComplete: true } ? null
            : stopped ? new CaptureEnd(Outcome.Stopped, "It was stopped on request.")
            : new CaptureEnd(Outcome.Failed, $"The rig gave {ticks} of {drive.Ticks} samples.");
        string[] warnings = [.. plan.Warnings, .. playback.Warnings, .. Warnings(intake)];
        var (fullest, used) = config.Sensors.Zip(intake.UsedShares).MaxBy(sensor => sensor.Second);
        return new CaptureResult(end?.Outcome ?? Outcome.Done, end?.Cause, trigger?.Passed ?? ticks, warnings)
        {
            UsedShare = used,
            FullestSensor = fullest.Name,
            IsClipped = intake.ClippedTicks.Any(count => count > 0),
            BackedOff = drive.EndTick < drive.Ticks,
            Hit = trigger?.Hit(plan.PeriodSeconds),
        };
    }

    private IEnumerable<string> Warnings(Intake intake)
    {
        if (intake.Lateness.MissedAny)
        {
            yield return $"{intake.Lateness.Describe(plan.PeriodSeconds)} The record holds the true instants, "
                + "and the model uses them.";
        }

        foreach (var (sensor, clipped) in config.Sensors.Zip(intake.ClippedTicks).Where(pair => pair.Second > 0))
        {
            yield return $"{sensor.Name} was at the end of the converter's range in {clipped} of {intake.Queue.Added} "
                + $"samples. Lower {(take.IsSilent ? "" : "excitation.peak_v or ")}the sensor's gain.";
        }

        double gridHz = 1 / config.Excitation.PeriodSeconds;
        double[] moved =
            [.. (config.Excitation.TonesHz ?? []).Where(hz => Math.Abs(Math.IEEERemainder(hz, gridHz)) > 1e-3 * hz)];
        if (moved.Length > 0 && !take.IsSilent)
        {
            yield return $"Tones were rounded to multiples of {gridHz:G6} Hz to fit whole periods: "
                + $"{moved[0]} Hz became {Math.Round(moved[0] / gridHz) * gridHz:G6} Hz. "
                + "Choose excitation.period_s so that they fit.";
        }
    }

    private LiveTrace[] Traces() =>
    [
        new(config.Drive.Name, config.Drive.Unit, config.Drive.LimitVolts * Math.Abs(config.Drive.UnitsPerVolt)),
        .. config.Sensors.Select(sensor => new LiveTrace(
            sensor.Name,
            sensor.Unit,
            Math.Max(plan.SensorRange.High - sensor.ZeroVolts, sensor.ZeroVolts - plan.SensorRange.Low)
                * Math.Abs(sensor.UnitsPerVolt))),
    ];
}
