using System.Runtime.InteropServices;

namespace Rig.Acquisition.Devices;

/// <summary>Finds out why a device cannot be opened, since the libraries give one message for every cause.</summary>
internal static partial class DeviceFile
{
    private const int ReadAndWrite = 6;

    /// <summary>Throws unless this user may open the device. It is not opened, as that would reset a board.</summary>
    /// <param name="path">The device file.</param>
    /// <param name="group">The group that usually owns it.</param>
    /// <param name="adviceIfMissing">What to do when there is no such file.</param>
    public static void Check(string path, string group, Func<string> adviceIfMissing)
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        if (!File.Exists(RealPath(path)))
        {
            throw new RigException($"There is no such device as {path}. {adviceIfMissing()}");
        }

        if (!MayUse(path))
        {
            throw NoPermission(path, group);
        }
    }

    public static RigException NoPermission(string device, string group) =>
        new($"No permission to use {device}. "
            + $"Run 'sudo usermod -aG {group} {Environment.UserName}', then log in again.");

    public static bool MayUse(string path) => OperatingSystem.IsWindows() || Access(path, ReadAndWrite) == 0;

    /// <summary>The file that a name leads to through any links, so that one device has one name.</summary>
    public static string RealPath(string path)
    {
        try
        {
            var file = new FileInfo(path);
            return file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        }
        catch (IOException)
        {
            return Path.GetFullPath(path);
        }
    }

    [LibraryImport("libc", EntryPoint = "access", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Access(string path, int mode);
}
