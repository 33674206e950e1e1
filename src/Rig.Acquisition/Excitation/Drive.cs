using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;

namespace Rig.Acquisition.Excitation;

/// <summary>
/// The excitation as a rig plays it: a ramp in, the time at full level, and a ramp out, all within the limit.
/// </summary>
internal sealed class Drive : IDrive
{
    // Far finer than any DAC, and far coarser than the last digits in which platforms' sines and logarithms differ.
    private const double Levels = 1 << 24;

    private readonly ISignal? signal;
    private readonly double peakVolts;
    private readonly double limitVolts;
    private long tick;

    /// <param name="config">The experiment.</param>
    /// <param name="stepVolts">One code of the DAC, or zero.</param>
    /// <param name="stimulus">What to play in place of the config's excitation, whose peak still bounds it.</param>
    public Drive(Config config, double stepVolts, Stimulus? stimulus = null)
    {
        stimulus ??= Stimulus.Of(config);
        signal = stimulus.Signal;
        peakVolts = Math.Min(stimulus.PeakVolts, config.Excitation.PeakVolts);
        limitVolts = config.Drive.LimitVolts - (stepVolts > 0 ? config.Drive.LimitVolts % stepVolts : 0);
        RampTicks = IsSilent ? 0 : RampTicksOf(config);
        EndTick = Ticks = stimulus.SteadyTicks + (2 * RampTicks);
    }

    public long Ticks { get; }

    public long RampTicks { get; }

    /// <summary>
    /// The tick from which the output is neutral: sooner than <see cref="Ticks"/> if it was cut short.
    /// </summary>
    public long EndTick { get; private set; }

    public bool IsSilent => signal is null;

    public static long RampTicksOf(Config config) =>
        (long)Math.Round(config.Drive.RampSeconds * config.Experiment.RateHz);

    /// <summary>Begins the ramp out with the next tick that is read. Only the thread that reads may call it.</summary>
    public void CutShort() => EndTick = Math.Min(EndTick, tick + Math.Min(tick, RampTicks));

    public int Read(Span<double> volts)
    {
        int count = (int)Math.Min(volts.Length, Ticks - tick);
        for (int i = 0; i < count; i++, tick++)
        {
            long fromEdge = Math.Min(tick, EndTick - 1 - tick);
            double envelope = fromEdge < 0 ? 0
                : fromEdge >= RampTicks ? 1
                : (1 - double.CosPi((double)fromEdge / RampTicks)) / 2;
            double value = peakVolts * Math.Round(envelope * (signal?.Next() ?? 0) * Levels) / Levels;

            // Adding zero makes a negative zero positive.
            volts[i] = Math.Clamp(value, -limitVolts, limitVolts) + 0.0;
        }

        return count;
    }
}
