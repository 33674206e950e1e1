using Rig.Acquisition.Configuration;
using Rig.Acquisition.Excitation;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Capturing;

/// <summary>The orders for one capture. The config's limits, ramps and abort levels hold whatever they are.</summary>
/// <param name="Config">The rig, the rate and the limits.</param>
/// <param name="Stimulus">What to play.</param>
internal sealed record Take(Config Config, Stimulus Stimulus)
{
    /// <summary>
    /// Whether the drive ramps out early when a sensor nears its abort level or the end of its range.
    /// </summary>
    public bool BacksOff { get; init; }

    /// <summary>The index of the point at which one hit is awaited and recorded; null to record every tick.</summary>
    public int? HitPoint { get; init; }

    public bool IsSilent => Stimulus.Signal is null;

    /// <summary>The config's excitation, or silence for its duration if its procedure has no drive.</summary>
    public static Take Of(Config config) =>
        new(config, config.Procedure.Drives ? Stimulus.Of(config) : Stimulus.Silence(config.Experiment.Ticks));

    /// <summary>Waits for one hit.</summary>
    public static Take OfHit(Config config, int point)
    {
        long ticks = (long)(config.Hammer.WaitSeconds * config.Experiment.RateHz) + config.Hammer.RecordTicks;
        return new(config, Stimulus.Silence(ticks)) { HitPoint = point };
    }

    /// <summary>Whether a sensor is what the record gives as the input.</summary>
    public bool IsInput(SensorSettings sensor) =>
        sensor.Role == SensorRole.Force && (!IsSilent || HitPoint is not null);
}
