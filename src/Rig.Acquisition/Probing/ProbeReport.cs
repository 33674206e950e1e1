using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Probing;

/// <summary>What one sensor reads with the output at neutral.</summary>
/// <param name="Name">The sensor's name.</param>
/// <param name="Channel">The converter's input.</param>
/// <param name="LevelVolts">The mean, about mid-scale: the value for its zero_v.</param>
/// <param name="NoiseVolts">The standard deviation.</param>
/// <param name="Remark">What looks wrong, and what to check; null if nothing does.</param>
internal sealed record SensorReading(string Name, int Channel, double LevelVolts, double NoiseVolts, string? Remark);

/// <summary>What a rig says about itself and what its sensors read at rest.</summary>
/// <param name="Identity">What answered.</param>
/// <param name="RateHz">The rate that its clock really gives for this config.</param>
/// <param name="Sensors">In the order of the config.</param>
/// <param name="Warnings">The rig's own, and how late a software clock was.</param>
internal sealed record ProbeReport(
    string Identity, double RateHz, IReadOnlyList<SensorReading> Sensors, IReadOnlyList<string> Warnings)
{
    /// <summary>The rig's clock against the host's, if that was asked for.</summary>
    public ClockSettings? Clock { get; init; }
}
