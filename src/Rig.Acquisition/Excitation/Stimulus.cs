using Rig.Acquisition.Configuration;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Excitation;

/// <summary>What one capture plays, short of its ramps and its limit. It can be played once.</summary>
/// <param name="Signal">Null for silence, which has no ramps.</param>
/// <param name="PeakVolts">The size of the signal's peak.</param>
/// <param name="SteadyTicks">How long it lasts at that level.</param>
internal sealed record Stimulus(ISignal? Signal, double PeakVolts, long SteadyTicks)
{
    /// <summary>The config's own excitation, in whole periods.</summary>
    public static Stimulus Of(Config config)
    {
        var (excitation, ticks) = (config.Excitation, config.Experiment.Ticks);
        return excitation.Kind == ExcitationKind.Multisine
            ? new(Multisine.Of(excitation), excitation.PeakVolts, ticks - (ticks % excitation.PeriodTicks))
            : new(new Noise(excitation, config.Experiment.RateHz), excitation.PeakVolts, ticks);
    }

    public static Stimulus Silence(long ticks) => new(null, 0, ticks);
}
