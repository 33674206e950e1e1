namespace Rig.Identification.Tests.Study;

/// <summary>A record with a bench's physics, for which no bound is known, and what the user states about it.</summary>
/// <param name="Measurement">The record.</param>
/// <param name="Modes">The structure's modes in the band; for a nonlinear one, those with its joint loose.</param>
internal sealed record BenchTrial(Measurement Measurement, TrueMode[] Modes)
{
    public IdentificationOptions Options { get; init; } =
        new() { Sensor = Sensor.Acceleration, Hold = Hold.BandLimited, Band = Frame.Band };

    /// <summary>The same test done again, where no one damping is true.</summary>
    public Measurement? Repeat { get; init; }

    public IdentificationResult Identify() => Identifier.Identify(Measurement, Options);
}
