using Rig.Acquisition.Devices;

namespace Rig.Acquisition.Tests;

/// <summary>A clock that moves only when it is waited on or told to.</summary>
internal sealed class VirtualClock : IClock
{
    public double Seconds { get; set; } = 100;

    /// <summary>How long after its deadline each wait returns.</summary>
    public Func<double> Oversleep { get; set; } = () => 0;

    public void WaitUntil(double seconds, CancellationToken stop) =>
        Seconds = seconds > Seconds ? seconds + Oversleep() : Seconds;
}
