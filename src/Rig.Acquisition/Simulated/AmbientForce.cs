using Rig.Acquisition.Numerics;

namespace Rig.Acquisition.Simulated;

/// <summary>Wind or traffic: white noise that is held for a tick.</summary>
internal sealed class AmbientForce(double volts, SeededRandom random) : IDisturbance
{
    public void Apply(IStructure structure, long tick) => structure.Input = volts * random.Gaussian();

    public void Advance(IStructure structure, long tick, double periodSeconds) => structure.Advance(periodSeconds);
}
