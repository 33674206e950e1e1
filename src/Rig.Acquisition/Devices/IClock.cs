using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Rig.Acquisition.Devices;

/// <summary>A clock that never goes back.</summary>
internal interface IClock
{
    double Seconds { get; }

    /// <summary>Returns at that time or later, or sooner if stopped.</summary>
    void WaitUntil(double seconds, CancellationToken stop);
}

/// <summary>
/// The machine's monotonic clock. It sleeps and never spins, as Linux suspends a real-time thread that does.
/// </summary>
internal sealed partial class SystemClock : IClock
{
    private const int Monotonic = 1;
    private const int Absolute = 1;
    private const double LongestSleepSeconds = 0.005;

    // On Linux, Stopwatch reads CLOCK_MONOTONIC, so its times can be handed to clock_nanosleep.
    public double Seconds => Stopwatch.GetTimestamp() / (double)Stopwatch.Frequency;

    public void WaitUntil(double seconds, CancellationToken stop)
    {
        for (double now = Seconds; now < seconds && !stop.IsCancellationRequested; now = Seconds)
        {
            if (OperatingSystem.IsLinux())
            {
                double wake = Math.Min(seconds, now + LongestSleepSeconds);
                _ = Sleep(Monotonic, Absolute, new Timespec((nint)wake, (nint)(wake % 1 * 1e9)), 0);
            }
            else
            {
                Thread.Sleep(1);
            }
        }
    }

    [LibraryImport("libc", EntryPoint = "clock_nanosleep")]
    private static partial int Sleep(int clock, int flags, in Timespec until, nint remaining);

    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct Timespec(nint Seconds, nint Nanoseconds);
}
