using Rig.Acquisition.Devices;

namespace Rig.Acquisition.Tests.Capturing;

/// <summary>A rig with its own clock, whose one sensor reads the drive unless a test says otherwise.</summary>
internal sealed class ScriptedRig : IRig
{
    public Action<long> BeforeTick { get; init; } = _ => { };

    public Func<long, double, double> Reading { get; init; } = (_, drive) => drive;

    public Func<long, long> Numbering { get; init; } = tick => tick;

    public Action OnNeutral { get; init; } = () => { };

    public long Played { get; private set; }

    public bool IsNeutral { get; private set; } = true;

    public string Identity => "Scripted";

    public RigPlan Prepare(double periodSeconds) =>
        new(periodSeconds * 1.001, ClockKind.Hardware, [2e-5], new(-1.2, 1.2), 1e-3, new(-2.5, 2.5));

    public IReadOnlyList<string> Run(IDrive drive, ITickSink sink, CancellationToken stop)
    {
        Span<double> volts = stackalloc double[1];
        for (; !stop.IsCancellationRequested && drive.Read(volts) == 1; Played++)
        {
            IsNeutral = false;
            BeforeTick(Played);
            sink.Add(Numbering(Played), 0, volts[0], [Reading(Played, volts[0])]);
        }

        return [];
    }

    public void Neutral()
    {
        OnNeutral();
        IsNeutral = true;
    }

    public void Dispose()
    {
    }
}
