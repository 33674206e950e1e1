namespace Rig.Daemon;

/// <summary>
/// Notices a device that is unplugged between runs. It only looks for the device's file, because opening a serial
/// port would reset the board.
/// </summary>
internal sealed class RigWatch(IEnumerable<string> devices)
{
    // A name such as COM3 is no file, so only a run can tell that it is gone.
    private readonly Dictionary<string, bool> present =
        devices.Where(Path.IsPathRooted).Distinct().ToDictionary(device => device, IsPresent);

    /// <summary>The devices that went or came since the last look.</summary>
    public List<(string Device, bool IsPresent)> Look()
    {
        lock (present)
        {
            List<(string Device, bool IsPresent)> changes = [.. present.Keys
                .Select(device => (Device: device, IsPresent: IsPresent(device)))
                .Where(now => now.IsPresent != present[now.Device])];
            changes.ForEach(change => present[change.Device] = change.IsPresent);
            return changes;
        }
    }

    private static bool IsPresent(string device)
    {
        try
        {
            // A link that leads nowhere still exists.
            return File.Exists(device) && (File.ResolveLinkTarget(device, returnFinalTarget: true)?.Exists ?? true);
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            return false;
        }
    }
}
