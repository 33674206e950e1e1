using System.Diagnostics;

namespace Rig.Acquisition.Serial;

/// <summary>What to check when a serial port is missing, or goes away.</summary>
internal static class LostPort
{
    public static string Advice() => Advice(IsRunning);

    /// <param name="isRunning">Whether a program of that name is running.</param>
    public static string Advice(Func<string, bool> isRunning) => isRunning("brltty")
        ? "brltty is running, and before version 6.5 it takes the ports of CH340 and FT232R boards away. If nobody "
            + "here uses a braille display, run 'sudo apt remove brltty' and plug the board in again."
        : "Check the cable, and see 'rig probe' for the ports that there are.";

    private static bool IsRunning(string name)
    {
        var processes = Process.GetProcessesByName(name);
        Array.ForEach(processes, process => process.Dispose());
        return processes.Length > 0;
    }
}
