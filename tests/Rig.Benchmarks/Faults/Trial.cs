using Rig.Acquisition.Capturing;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Excitation;
using Rig.Acquisition.Serial;

namespace Rig.Benchmarks.Faults;

/// <summary>One scenario through the real driver and the real firmware, judged by what the emulated pins did.</summary>
internal sealed class Trial
{
    // Long enough for a bootloader and the silence timer, one after the other.
    private const double LongestWaitSeconds = 2;

    private static readonly Converter Adc = new(10, 5);

    private readonly int sensors;

    public Trial(Scenario scenario)
    {
        Scenario = scenario;
        var config = scenario.Config;
        sensors = config.Sensors.Count;
        LockstepBoard.Restart();
        foreach (var fault in scenario.Faults.Where(fault => !fault.IsOnHost))
        {
            LockstepBoard.AddFault($"{fault}");
        }

        using var stop = new CancellationTokenSource();
        var host = new LockstepHost(scenario.Faults, stop);
        using var rig = new SerialRig((SerialSettings)config.Rig, host, host, CancellationToken.None);
        var plan = rig.Prepare(config.Experiment.PeriodSeconds);
        var drive = new Drive(config, plan.DriveStepVolts);
        using var intake = new Intake(config, plan, backingOff: null, stop.Token);
        host.CheckedSeconds = () => Math.Max(0, intake.Queue.Added - 1) * plan.PeriodSeconds;

        var playback = Playback.Start(rig, drive, intake, intake.Halted).Result;
        var pins = AwaitNeutral(host);

        Faults = pins.Faults + host.FaultsInjected;
        Samples = intake.Queue.Added * sensors;
        IsWhole = intake.Queue.Added == drive.Ticks;
        IsExplained = IsWhole || playback.Fault is not null || intake.Halted.IsCancellationRequested;
        WrongSamples = CountWrongSamples(intake.Queue.Peek(), pins) + CountWrongCodes(plan, pins);
        AbortTicks = (pins.AmplifierOff - FirstPastAbortLevel(pins)) / plan.PeriodSeconds;

        double fatalAt = scenario.Faults.Where(fault => fault.MustEndRun).Min(fault => (double?)fault.Seconds)
            ?? double.PositiveInfinity;
        AmplifierSeconds = Math.Max(host.LongestUnwatchedSeconds, pins.AmplifierOff - pins.Started - fatalAt);
        OutputSeconds = AmplifierSeconds + pins.OutputNeutral - pins.AmplifierOff;
    }

    public Scenario Scenario { get; }

    /// <summary>How many of its faults came before the run had ended.</summary>
    public int Faults { get; }

    public long Samples { get; }

    public bool IsWhole { get; }

    /// <summary>Whether the run is whole, or the host knows why it is not.</summary>
    public bool IsExplained { get; }

    /// <summary>Recorded values that differ from the pins', and codes that were played but never sent.</summary>
    public long WrongSamples { get; }

    /// <summary>
    /// From the first reading past the abort level until the amplifier was off; negative if there was none.
    /// </summary>
    public double AbortTicks { get; }

    /// <summary>
    /// How long the amplifier stayed on after a fault that must end a run, or with its samples unseen.
    /// </summary>
    public double AmplifierSeconds { get; }

    /// <summary>The same, until the DAC or the PWM was neutral too.</summary>
    public double OutputSeconds { get; }

    private static Observation AwaitNeutral(LockstepHost host)
    {
        double deadline = host.Seconds + LongestWaitSeconds;
        while (double.IsInfinity(LockstepBoard.Observe().OutputNeutral) && host.Seconds < deadline)
        {
            host.WaitUntil(host.Seconds, CancellationToken.None);
        }

        return LockstepBoard.Observe();
    }

    private static double FirstPastAbortLevel(Observation pins) => Enumerable.Range(0, pins.Conversions)
        .Select(LockstepBoard.ConversionAt)
        .Where(conversion => Math.Abs(Adc.Volts((int)conversion.Code)) >= Scenario.AbortVolts)
        .Select(conversion => conversion.Seconds)
        .FirstOrDefault(double.PositiveInfinity);

    private long CountWrongSamples(ReadOnlySpan<double> rows, Observation pins)
    {
        long wrong = 0;
        for (int index = 0; index < Samples; index++)
        {
            var row = rows.Slice(index / sensors * (1 + sensors), 1 + sensors);
            var truth = LockstepBoard.ConversionAt(index);
            bool isRight = index < pins.Conversions
                && row[0] == truth.DriveVolts
                && row[1 + (index % sensors)] == Adc.Volts((int)truth.Code);
            wrong += isRight ? 0 : 1;
        }

        return wrong;
    }

    // This covers the ticks that the host never got, too.
    private int CountWrongCodes(RigPlan plan, Observation pins)
    {
        double[] intended = new double[pins.Conversions / sensors];
        new Drive(Scenario.Config, plan.DriveStepVolts).Read(intended);
        return intended
            .Select((volts, tick) => Math.Abs(LockstepBoard.ConversionAt(tick * sensors).DriveVolts - volts))
            .Count(error => error > plan.DriveStepVolts / 2);
    }
}
