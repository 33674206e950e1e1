using System.Runtime.InteropServices;

namespace Rig.Acquisition.PiDaq;

internal static partial class RealTime
{
    private const int ThisThread = 0;
    private const int FirstInFirstOut = 1;

    /// <summary>Puts this thread ahead of all ordinary ones for the rest of its life, if the user may.</summary>
    public static bool TryEnter(int priority) =>
        OperatingSystem.IsLinux() && SetScheduler(ThisThread, FirstInFirstOut, priority) == 0;

    [LibraryImport("libc", EntryPoint = "sched_setscheduler")]
    private static partial int SetScheduler(int thread, int policy, in int priority);
}
