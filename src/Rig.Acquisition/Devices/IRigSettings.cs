using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Devices;

/// <summary>One kind of rig's own table of the config, and the way to open that rig.</summary>
internal interface IRigSettings
{
    /// <summary>The device files that one process at a time may use.</summary>
    IReadOnlyList<string> Devices { get; }

    ClockSettings Clock => ClockSettings.Exact;

    /// <summary>False if a run goes as fast as the computer can simulate it, so that nobody can take part.</summary>
    bool IsInRealTime => true;

    /// <summary>
    /// Other rates that the rig may keep, the better first. They differ by enough to move an alias by many error bars,
    /// and by so little that it stays in the band.
    /// </summary>
    IEnumerable<double> RatesNear(double rateHz) => [rateHz * 1.0125, rateHz / 1.0125];

    /// <summary>Opens the device and shakes hands. Nothing moves.</summary>
    /// <exception cref="RigException">With the real cause: no such device, no permission, wrong firmware.</exception>
    IRig Open(CancellationToken stop);
}
