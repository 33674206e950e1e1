using MathNet.Numerics.Statistics;
using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Probing;

/// <summary>Listens to the sensors for a moment, at the experiment's rate, with the output at neutral.</summary>
internal sealed class Probe : IDrive, ITickSink
{
    private const double ListenSeconds = 0.5;

    private readonly RigPlan plan;
    private readonly IClock clock;
    private readonly RunningStatistics[] readings;
    private readonly ClockMeter meter;
    private readonly Lateness lateness = new();
    private long played;

    private Probe(RigPlan plan, int sensorCount, double seconds, IClock clock)
    {
        this.plan = plan;
        this.clock = clock;
        readings = [.. Enumerable.Range(0, sensorCount).Select(_ => new RunningStatistics())];
        Ticks = (long)Math.Max(4, seconds / plan.PeriodSeconds);
        meter = new ClockMeter(plan.PeriodSeconds, Ticks);
    }

    public long Ticks { get; }

    public static ProbeReport Run(Config config, IRig rig, CancellationToken stop) =>
        Run(config, rig, clockSeconds: null, new SystemClock(), stop);

    /// <param name="config">The rig's config.</param>
    /// <param name="rig">The open rig.</param>
    /// <param name="clockSeconds">How long to measure the rig's clock for; null not to.</param>
    /// <param name="host">The clock to measure it against.</param>
    /// <param name="stop">Ends the probe with no report.</param>
    public static ProbeReport Run(Config config, IRig rig, double? clockSeconds, IClock host, CancellationToken stop)
    {
        var plan = rig.Prepare(config.Experiment.PeriodSeconds);
        if (clockSeconds is not null && plan.Clock != ClockKind.Hardware)
        {
            throw new SettingsException(
                $"The {Spelling.Of(config.Kind)} rig has no clock of its own to measure against the host's.");
        }

        var probe = new Probe(plan, config.Sensors.Count, clockSeconds ?? ListenSeconds, host);
        var playback = Playback.Start(rig, probe, probe, stop).Result;
        if (playback.Fault is { } fault)
        {
            throw new RigException(fault);
        }

        stop.ThrowIfCancellationRequested();
        string[] timing = plan.Clock == ClockKind.Software ? [probe.lateness.Describe(plan.PeriodSeconds)] : [];
        return new ProbeReport(
            rig.Identity,
            1 / plan.PeriodSeconds,
            [.. config.Sensors.Zip(probe.readings, probe.Judge)],
            [.. plan.Warnings, .. playback.Warnings, .. timing])
        {
            Clock = clockSeconds is null ? null : probe.Measured(config.Rig.Clock),
        };
    }

    public int Read(Span<double> volts)
    {
        int count = (int)Math.Min(volts.Length, Ticks - played);
        volts[..count].Clear();
        played += count;
        return count;
    }

    public void Add(long tick, double seconds, double driveVolts, ReadOnlySpan<double> sensorVolts)
    {
        meter.Add(tick, clock.Seconds);
        lateness.Add((seconds / plan.PeriodSeconds) - tick);
        for (int s = 0; s < readings.Length; s++)
        {
            readings[s].Push(sensorVolts[s]);
        }
    }

    private ClockSettings Measured(ClockSettings configured)
    {
        var (ratio, error) = meter.Result();

        // The host's own crystal is no better known than any other.
        double uncertaintyPpm = double.Hypot(error * 1e6, ClockSettings.CrystalPpm);
        return new ClockSettings(
            Math.Round(((configured.Ratio * ratio) - 1) * 1e6) + 0.0, Math.Ceiling(uncertaintyPpm));
    }

    private SensorReading Judge(SensorSettings sensor, RunningStatistics reading)
    {
        var range = plan.SensorRange;
        double furthest = Math.Max(reading.Maximum - sensor.ZeroVolts, sensor.ZeroVolts - reading.Minimum);
        string? remark =
            range.Clips(reading.Minimum) && reading.Minimum == reading.Maximum
                ? "It is stuck at an end of its range. Check the converter's power and wiring, and the sensor's."
            : range.Clips(reading.Minimum) || range.Clips(reading.Maximum)
                ? "It clips at rest. Bias the sensor to mid-scale, or lower its gain."
            : furthest >= sensor.AbortVolts
                ? $"It is past its abort level at rest. If the level is right, set zero_v = {reading.Mean:F3}."
            : Math.Abs(reading.Mean) > range.High / 2
                ? "It rests far from mid-scale, which leaves little room to move. Bias the sensor to mid-scale."
            : reading.StandardDeviation > range.High / 20
                ? "It is very noisy. Check for an open input or a missing ground."
            : null;
        return new SensorReading(sensor.Name, sensor.Channel, reading.Mean, reading.StandardDeviation, remark);
    }
}
