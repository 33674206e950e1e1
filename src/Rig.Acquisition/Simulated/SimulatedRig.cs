using Rig.Acquisition.Devices;
using Rig.Acquisition.Numerics;

namespace Rig.Acquisition.Simulated;

/// <summary>A structure between a DAC and a noisy ADC. The same seed gives the same record, paced or not.</summary>
internal sealed class SimulatedRig(SimulatedSettings settings, IClock clock) : IRig
{
    private const double PaceSeconds = 0.01;

    private double period;
    private double ageSeconds;
    private long runs;
    private int? hitPoint;

    public string Identity =>
        $"Simulated structure with {settings.Modes.Count} mode{(settings.Modes.Count == 1 ? "" : "s")}";

    public RigPlan Prepare(double periodSeconds)
    {
        period = periodSeconds;

        // Settings that cannot be simulated are refused here, before a record is opened.
        _ = AtRest();
        var (dac, lags) = (settings.Dac, new double[settings.SensorCount]);
        return new RigPlan(period, ClockKind.Virtual, lags, dac.Range, dac.StepVolts, settings.Adc.Range);
    }

    public void ExpectHit(int point) => hitPoint = point;

    public IReadOnlyList<string> Run(IDrive drive, ITickSink sink, CancellationToken stop)
    {
        var structure = AtRest();

        // An excitation's seed is never negative, so the noise is unrelated to it. Each run has noise of its own.
        var random = new SeededRandom(~(settings.Seed + (runs++ << 32)));
        var disturbance = drive.IsSilent ? Disturbance(random, drive.Ticks) : null;
        hitPoint = null;
        double[] block = new double[Math.Clamp((int)(PaceSeconds / period), 1, 4096)];
        double[] readings = new double[settings.SensorCount];
        double start = clock.Seconds;
        long tick = 0;
        while (!stop.IsCancellationRequested && drive.Read(block) is > 0 and int count)
        {
            for (int i = 0; i < count && !stop.IsCancellationRequested; i++, tick++)
            {
                double driveVolts = structure.Input = settings.Dac.Volts(settings.Dac.Code(block[i]));
                disturbance?.Apply(structure, tick);
                for (int s = 0; s < readings.Length; s++)
                {
                    double volts = Sense(structure, s) + (settings.NoiseVolts * random.Gaussian());
                    readings[s] = settings.Adc.Volts(settings.Adc.Code(volts));
                }

                sink.Add(tick, tick * period, driveVolts, readings);
                if (disturbance is null)
                {
                    structure.Advance(period);
                }
                else
                {
                    disturbance.Advance(structure, tick, period);
                }
            }

            if (settings.Paced)
            {
                clock.WaitUntil(start + (tick * period), stop);
            }
        }

        // How long a simulation runs on after a hit depends on the computer, so that time does not count.
        ageSeconds += drive.IsSilent ? 0 : tick * period;
        return [];
    }

    public void Neutral()
    {
        // The structure lives only as long as a run.
    }

    public void Dispose()
    {
    }

    private IStructure AtRest()
    {
        SimulatedMode[] modes = [.. settings.Modes.Select(mode => hitPoint is { } point ? mode.HitAt(point) : mode)];
        return settings.IsLoaded
            ? new LoadedStructure(settings, period, modes)
            : new Structure(modes, settings.Sensor, ageSeconds);
    }

    private IDisturbance Disturbance(SeededRandom random, long ticks) =>
        hitPoint is not null ? settings.Hammer.Hit(random, period, settings.HammerTest.LeadTicks)
        : settings.TapSeconds is { } seconds ? settings.Hammer.Taps(random, seconds / period, ticks)
        : new AmbientForce(settings.AmbientVolts, random);

    private double Sense(IStructure structure, int sensor) =>
        sensor == settings.ForceSensor ? structure.Force
        : structure.Output(sensor > settings.ForceSensor ? sensor - 1 : sensor);
}
