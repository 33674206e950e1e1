using System.IO.Hashing;
using System.Net.Sockets;
using System.Text;

namespace Rig.Acquisition.Devices;

/// <summary>
/// Keeps other processes off some devices. Each lock is a name in Linux's abstract socket namespace: all users share
/// it, it needs no writable folder, and the kernel frees it however its holder dies. Nothing listens on it.
/// Other systems have no SPI here, and open a serial port for one process by themselves.
/// </summary>
internal sealed class DeviceLocks : IDisposable
{
    private readonly Dictionary<string, Socket> held = [];

    /// <exception cref="RigException">Another process has the device.</exception>
    public void Take(string device)
    {
        string path = Identity(DeviceFile.RealPath(device));
        if (!OperatingSystem.IsLinux() || held.ContainsKey(path))
        {
            return;
        }

        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            socket.Bind(
                new UnixDomainSocketEndPoint(
                    $"\0rig-device-{XxHash64.HashToUInt64(Encoding.UTF8.GetBytes(path)):x16}"));
            held.Add(path, socket);
        }
        catch (SocketException error)
        {
            socket.Dispose();
            throw new RigException(
                error.SocketErrorCode == SocketError.AddressAlreadyInUse
                    ? $"{device} is in use by another rig process. Stop that run, or the daemon, first."
                    : $"Cannot lock {device}: {error.Message}.",
                error);
        }
    }

    public void Dispose()
    {
        foreach (var socket in held.Values)
        {
            socket.Dispose();
        }

        held.Clear();
    }

    // The number of a pseudo-terminal that has gone is at once given to the next, which is another device.
    private static string Identity(string path) =>
        path.StartsWith("/dev/pts/", StringComparison.Ordinal) ? $"{path} {File.GetCreationTimeUtc(path).Ticks}" : path;
}
