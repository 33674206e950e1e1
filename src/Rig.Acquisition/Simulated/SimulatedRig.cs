using Rig.Acquisition.Devices;
using Rig.Acquisition.Numerics;

namespace Rig.Acquisition.Simulated;

/// <summary>A structure between a DAC and a noisy ADC. The same seed gives the same record, paced or not.</summary>
internal sealed class SimulatedRig(SimulatedSettings settings, IClock clock) : IRig
{
    private const double PaceSeconds = 0.01;

    private double period;

    public string Identity => $"Simulated structure with {settings.Modes.Count} mode{(settings.Modes.Count == 1 ? "" : "s")}";

    public RigPlan Prepare(double periodSeconds)
    {
        period = periodSeconds;

        // Settings that cannot be simulated are refused here, before a record is opened.
        _ = AtRest();
        return new RigPlan(period, ClockKind.Virtual, new double[settings.SensorCount], settings.Dac.Range, settings.Dac.StepVolts, settings.Adc.Range);
    }

    public IReadOnlyList<string> Run(IDrive drive, ITickSink sink, CancellationToken stop)
    {
        var structure = AtRest();

        // An excitation's seed is never negative, so the noise is unrelated to it.
        var random = new SeededRandom(~settings.Seed);
        double[] block = new double[Math.Clamp((int)(PaceSeconds / period), 1, 4096)];
        double[] readings = new double[settings.SensorCount];
        double start = clock.Seconds;
        long tick = 0;
        while (!stop.IsCancellationRequested && drive.Read(block) is > 0 and int count)
        {
            for (int i = 0; i < count && !stop.IsCancellationRequested; i++, tick++)
            {
                structure.Input = settings.Dac.Volts(settings.Dac.Code(block[i]));
                for (int s = 0; s < readings.Length; s++)
                {
                    double volts = Sense(structure, s) + (settings.NoiseVolts * random.Gaussian());
                    readings[s] = settings.Adc.Volts(settings.Adc.Code(volts));
                }

                sink.Add(tick, tick * period, structure.Input, readings);
                structure.Advance(period);
            }

            if (settings.Paced)
            {
                clock.WaitUntil(start + (tick * period), stop);
            }
        }

        return [];
    }

    public void Neutral()
    {
        // The structure lives only as long as a run.
    }

    public void Dispose()
    {
    }

    private IStructure AtRest() =>
        settings.IsLoaded ? new LoadedStructure(settings, period) : new Structure(settings.Modes, settings.Sensor);

    private double Sense(IStructure structure, int sensor) =>
        sensor == settings.ForceSensor ? structure.Force
        : structure.Output(sensor > settings.ForceSensor ? sensor - 1 : sensor);
}
