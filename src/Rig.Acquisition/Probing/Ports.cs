using System.IO.Ports;
using Rig.Acquisition.Devices;

namespace Rig.Acquisition.Probing;

/// <summary>A device that a rig could be on.</summary>
/// <param name="Device">Its path, as a config gives it.</param>
/// <param name="Description">What it is, as far as can be told without opening it.</param>
internal sealed record Port(string Device, string Description);

internal static class Ports
{
    /// <summary>The serial ports and SPI devices of this machine. None is opened.</summary>
    /// <param name="named">Serial ports that a user has named, which may be where no system keeps one.</param>
    /// <param name="devices">The folder of device files.</param>
    public static IReadOnlyList<Port> List(IEnumerable<string> named, string devices = "/dev")
    {
        // udev names each USB adapter after its maker and model.
        var models =
            Files(Path.Combine(devices, "serial", "by-id"), "*").ToLookup(DeviceFile.RealPath, Path.GetFileName);
        var serial = SerialPort.GetPortNames().Union(models.Select(model => model.Key))
            .UnionBy(named.Where(port => File.Exists(DeviceFile.RealPath(port))), DeviceFile.RealPath)
            .Order(StringComparer.Ordinal);
        return
        [
            .. serial.Select(port => Describe(port, string.Join(", ", models[port].Prepend("serial port")))),
            .. Files(devices, "spidev*").Order(StringComparer.Ordinal).Select(device => Describe(device, "SPI device")),
        ];
    }

    private static Port Describe(string device, string kind) =>
        new(device, DeviceFile.MayUse(device) ? kind : $"{kind} (no permission)");

    private static string[] Files(string folder, string pattern) =>
        Directory.Exists(folder) ? Directory.GetFiles(folder, pattern) : [];
}
