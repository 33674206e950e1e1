using System.Runtime.InteropServices;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Serial;

namespace Rig.Benchmarks.Faults;

/// <summary>
/// The serial port and the clock of a host that lives in the emulator's time, and that host's own faults.
/// </summary>
internal sealed class LockstepHost(IEnumerable<Fault> faults, CancellationTokenSource userStop) : ISerialLink, IClock
{
    private readonly Queue<Fault> due = new(faults.Where(fault => fault.IsOnHost).OrderBy(fault => fault.Seconds));
    private Observation seen = LockstepBoard.Observe();
    private double pausedUntil;
    private bool hasCrashed;

    public string Name => "the emulator";

    public double Seconds => seen.Seconds;

    /// <summary>How much of the run the host has checked against the abort levels so far.</summary>
    public Func<double> CheckedSeconds { get; set; } = () => 0;

    /// <summary>The furthest that the enabled amplifier has been ahead of that.</summary>
    public double LongestUnwatchedSeconds { get; private set; }

    public int FaultsInjected { get; private set; }

    public void Write(ArraySegment<byte> bytes)
    {
        if (!hasCrashed)
        {
            LockstepBoard.Write(ref MemoryMarshal.GetReference(bytes.AsSpan()), bytes.Count);
        }
    }

    public int Read(Span<byte> bytes, double waitSeconds)
    {
        double deadline = Seconds + waitSeconds;
        int count;
        do
        {
            WaitUntil(Seconds, CancellationToken.None);
            count = hasCrashed ? -1 : LockstepBoard.Read(ref bytes[0], bytes.Length);
        }
        while (count == 0 && Seconds < deadline);
        return count >= 0 ? count : throw new RigException("The host or its port has gone.");
    }

    /// <summary>Always lets some time pass.</summary>
    public void WaitUntil(double seconds, CancellationToken stop)
    {
        do
        {
            Advance();
        }
        while (Seconds < Math.Max(seconds, pausedUntil));
    }

    public void Dispose()
    {
    }

    private void Advance()
    {
        bool wasRunning = seen.Running != 0;
        LockstepBoard.AdvanceOneMillisecond();
        seen = LockstepBoard.Observe();
        double runSeconds = Math.Min(seen.Seconds, seen.AmplifierOff) - seen.Started;
        if (wasRunning)
        {
            LongestUnwatchedSeconds = Math.Max(LongestUnwatchedSeconds, runSeconds - CheckedSeconds());
        }

        while (seen.Running != 0 && due.TryPeek(out var fault) && runSeconds >= fault.Seconds)
        {
            Inject(due.Dequeue());
        }
    }

    private void Inject(Fault fault)
    {
        FaultsInjected++;
        hasCrashed |= fault.Kind == Fault.HostCrash;
        pausedUntil = Math.Max(pausedUntil, Seconds + (fault.Amount ?? 0));
        if (fault.Kind == Fault.UserStop)
        {
            userStop.Cancel();
        }
    }
}
