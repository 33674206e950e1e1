using System.Runtime.InteropServices;

namespace Rig.Acquisition.Devices;

/// <summary>The system's libraries that only one rig needs, and that the rest of the program works without.</summary>
internal static class NativeLibraries
{
    public static bool Has(string name) => OperatingSystem.IsLinux() && NativeLibrary.TryLoad(name, out _);
}
