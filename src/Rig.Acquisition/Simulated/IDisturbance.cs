namespace Rig.Acquisition.Simulated;

/// <summary>What moves the simulated structure while the drive is silent, in volts of drive.</summary>
internal interface IDisturbance
{
    /// <summary>Sets the structure's input to the force at a tick.</summary>
    void Apply(IStructure structure, long tick);

    /// <summary>Moves the structure on to the next tick.</summary>
    void Advance(IStructure structure, long tick, double periodSeconds);
}
