using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Devices;

/// <summary>One kind of rig's own table of the config, and the way to open that rig.</summary>
internal interface IRigSettings
{
    /// <summary>The device files that one process at a time may use.</summary>
    IReadOnlyList<string> Devices { get; }

    ClockSettings Clock => ClockSettings.Exact;

    /// <summary>Opens the device and shakes hands. Nothing moves.</summary>
    /// <exception cref="RigException">With the real cause: no such device, no permission, wrong firmware.</exception>
    IRig Open(CancellationToken stop);
}
