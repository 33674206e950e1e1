namespace Rig.Acquisition.Simulated;

/// <summary>
/// What lies between the simulated DAC and the sensors. It starts at rest, and allocates nothing as it moves.
/// </summary>
internal interface IStructure
{
    /// <summary>The drive, which is held until it is set again.</summary>
    double Input { get; set; }

    /// <summary>The force that reaches the structure now.</summary>
    double Force { get; }

    void Advance(double seconds);

    /// <summary>What a response sensor reads now.</summary>
    double Output(int index);
}
