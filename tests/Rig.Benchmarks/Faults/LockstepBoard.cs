using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Rig.Tests;

namespace Rig.Benchmarks.Faults;

/// <summary>The board's pins, in emulated seconds. What has not happened in this run is at infinity.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct Observation(
    double Seconds, double Started, double AmplifierOff, double OutputNeutral,
    int Running, int Steps, int Faults, int Conversions);

/// <summary>What really happened at an instant at which the ADC held its input.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct Conversion(double Seconds, double DriveVolts, double Code);

/// <summary>The real firmware on the emulator of firmware-bridge/emulator/lockstep.c. A process has one.</summary>
internal static class LockstepBoard
{
    private const string Library = "lockstep";

    public static void Open(string mode, double noiseVolts)
    {
        string folder = EmulatedBoard.InRepository("firmware-bridge");
        using var make = Process.Start("make", ["--silent", "-C", folder, "lockstep"]);
        make.WaitForExit();
        if (make.ExitCode != 0)
        {
            throw new InvalidOperationException("The emulator could not be built. tests/install installs its tools.");
        }

        nint library = NativeLibrary.Load(Path.Combine(folder, "build/lockstep.so"));
        NativeLibrary.SetDllImportResolver(
            typeof(LockstepBoard).Assembly, (name, _, _) => name == Library ? library : 0);
        Open(Text(Path.Combine(folder, "build/bridge.elf")), Text(mode), noiseVolts);
    }

    /// <summary>Takes SECONDS:KIND[:AMOUNT], as `emulate --fault` does.</summary>
    public static void AddFault(string fault) => AddFault(Text(fault));

    public static Observation Observe()
    {
        Observe(out var seen);
        return seen;
    }

    public static Conversion ConversionAt(int index)
    {
        ConversionAt(index, out var conversion);
        return conversion;
    }

    [DllImport(Library, EntryPoint = "lockstep_restart")]
    public static extern void Restart();

    [DllImport(Library, EntryPoint = "lockstep_advance")]
    public static extern void AdvanceOneMillisecond();

    [DllImport(Library, EntryPoint = "lockstep_write")]
    public static extern void Write(ref byte bytes, int count);

    /// <summary>Returns how many bytes have come, or -1 if the cable is out.</summary>
    [DllImport(Library, EntryPoint = "lockstep_read")]
    public static extern int Read(ref byte bytes, int room);

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes($"{text}\0");

    [DllImport(Library, EntryPoint = "lockstep_open")]
    private static extern void Open(byte[] image, byte[] mode, double noiseVolts);

    [DllImport(Library, EntryPoint = "lockstep_add_fault")]
    private static extern void AddFault(byte[] fault);

    [DllImport(Library, EntryPoint = "lockstep_observe")]
    private static extern void Observe(out Observation seen);

    [DllImport(Library, EntryPoint = "lockstep_conversion")]
    private static extern void ConversionAt(int index, out Conversion conversion);
}
