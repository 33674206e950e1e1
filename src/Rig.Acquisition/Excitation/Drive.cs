using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Excitation;

/// <summary>
/// The excitation as a rig plays it: a ramp in, the time at full level, and a ramp out, all within the limit.
/// </summary>
internal sealed class Drive : IDrive
{
    // Far finer than any DAC, and far coarser than the last digits in which platforms' sines and logarithms differ.
    private const double Levels = 1 << 24;

    private readonly ISignal signal;
    private readonly double peakVolts;
    private readonly double limitVolts;
    private long tick;

    /// <param name="config">The experiment.</param>
    /// <param name="stepVolts">One code of the DAC, or zero.</param>
    public Drive(Config config, double stepVolts)
    {
        var excitation = config.Excitation;
        bool periodic = excitation.Kind == ExcitationKind.Multisine;
        signal = periodic ? new Multisine(excitation) : new Noise(excitation, config.Experiment.RateHz);
        peakVolts = excitation.PeakVolts;
        limitVolts = config.Drive.LimitVolts - (stepVolts > 0 ? config.Drive.LimitVolts % stepVolts : 0);
        RampTicks = (long)Math.Round(config.Drive.RampSeconds * config.Experiment.RateHz);
        long partPeriodTicks = periodic ? config.Experiment.Ticks % excitation.PeriodTicks : 0;
        Ticks = config.Experiment.Ticks - partPeriodTicks + (2 * RampTicks);
    }

    public long Ticks { get; }

    public long RampTicks { get; }

    public int Read(Span<double> volts)
    {
        int count = (int)Math.Min(volts.Length, Ticks - tick);
        for (int i = 0; i < count; i++, tick++)
        {
            long fromEdge = Math.Min(tick, Ticks - 1 - tick);
            double envelope = fromEdge >= RampTicks ? 1 : (1 - double.CosPi((double)fromEdge / RampTicks)) / 2;
            double value = peakVolts * Math.Round(envelope * signal.Next() * Levels) / Levels;

            // Adding zero makes a negative zero positive.
            volts[i] = Math.Clamp(value, -limitVolts, limitVolts) + 0.0;
        }

        return count;
    }
}
