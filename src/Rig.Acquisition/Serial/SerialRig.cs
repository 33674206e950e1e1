using NLog;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Serial;

/// <summary>A board that runs firmware-bridge. It owns the clock; the host only keeps it fed.</summary>
internal sealed class SerialRig : IRig
{
    // Opening the port resets an Uno or a Nano, whose bootloader then listens for up to two seconds.
    private const double HandshakeSeconds = 4;
    private const double RetrySeconds = 0.1;
    private const double LastTrySeconds = 0.1;
    private const string FlashAdvice = "Flash it with 'make -C firmware-bridge flash'.";

    private static readonly Logger Log = LogManager.GetLogger("serial");

    private readonly SerialSettings settings;
    private readonly Connection connection;
    private readonly IClock clock;
    private readonly BoardInfo info;
    private readonly double neutralSince;
    private BoardRequest? request;
    private byte tag;
    private bool isKnownNeutral = true;
    private bool hasFailed;

    /// <summary>
    /// Shakes hands, which also stops any run that the board is in. The link is closed with the rig, or on failure.
    /// </summary>
    public SerialRig(SerialSettings settings, ISerialLink link, IClock clock, CancellationToken stop)
    {
        this.settings = settings;
        this.clock = clock;
        connection = new Connection(link, clock);
        try
        {
            info = ShakeHands(stop);
            neutralSince = clock.Seconds;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    public string Identity =>
        $"Serial bridge on {connection.Name}: protocol {info.Version}, {info.ClockHz / 1e6:G6} MHz, "
        + $"up to {info.MostChannels} channels of {info.AdcBits} bits, {info.BufferBytes} bytes of buffer";

    private double ClockHz => info.ClockHz * settings.Clock.Ratio;

    private Converter Adc => new(info.AdcBits, settings.SupplyVolts);

    public RigPlan Prepare(double periodSeconds)
    {
        uint cycles = (uint)Math.Clamp(Math.Round(periodSeconds * ClockHz), 1, uint.MaxValue);
        request = new BoardRequest(cycles, settings.Output, settings.Pins);
        var plan = Configure(request);
        var dac = Dac(plan);
        double[] lags = [.. settings.Pins.Select((_, channel) => plan.LagCycles(channel) / ClockHz)];
        Log.Debug("{0} cycles a tick and {1} ticks of buffer", plan.PeriodCycles, plan.Slots);
        var reach = dac.Range with { Low = dac.Volts(TickStream.LowestCode) };
        return new RigPlan(plan.PeriodCycles / ClockHz, ClockKind.Hardware, lags, reach, dac.StepVolts, Adc.Range)
        {
            Warnings = info.HasGuard ? [] :
            [
                "The board's firmware is old, and lacks the guard that enforces the abort levels on the board itself. "
                + $"On a bad line the drive can run on past them. {FlashAdvice}",
            ],
        };
    }

    public IReadOnlyList<string> Run(IDrive drive, ITickSink sink, CancellationToken stop)
    {
        var prepared = request ?? throw new InvalidOperationException("A run must be prepared first.");
        clock.WaitUntil(neutralSince + settings.SettleSeconds, stop);

        // Configuring again empties the board's buffer, and drains whatever an earlier run left on the line.
        var plan = Configure(prepared with
        {
            Allowed = info.HasGuard ? [.. settings.Pins.Select((_, sensor) => Allowed(sink, sensor))] : null,
        });
        long badFramesBefore = connection.BadFrames;
        double periodSeconds = plan.PeriodCycles / ClockHz;
        var stream = new TickStream(plan.Slots, settings.Pins.Count, Dac(plan), Adc, drive, sink)
        {
            IsSummed = info.HasGuard,
        };
        var status = Play(new SerialRun(connection, stream, clock, periodSeconds, settings), stop);

        List<string> warnings = [];
        long damaged = connection.BadFrames - badFramesBefore + (status?.BadFrames ?? 0);
        if (damaged + stream.Repeats + (status?.Overruns ?? 0) > 0)
        {
            warnings.Add(
                $"The serial line had faults (damaged frames: {damaged}, requests to repeat: {stream.Repeats}, "
                + $"overruns: {status?.Overruns ?? 0}).{(stream.IsFinished ? " No sample was lost." : "")}");
        }

        if (!info.HasGuard && !stream.IsFinished && status is { State: not BoardState.Reset } ended)
        {
            warnings.Add($"The drive ran on until {stream.Unwrap(ended.Sampled) * periodSeconds:0.000} s.");
        }

        return warnings;
    }

    public void Neutral()
    {
        if (!isKnownNeutral && TryStop() is null)
        {
            throw new RigException(
                $"The board on {connection.Name} did not confirm a neutral output. If it has power, "
                + "it goes to neutral by itself within 250 ms.");
        }
    }

    public void Dispose() => connection.Dispose();

    private Converter Dac(BoardPlan plan) => new(plan.OutputBits, settings.SupplyVolts);

    /// <summary>
    /// Returns what the board said as it stopped. One that is lost by then is left for Neutral to report.
    /// </summary>
    private BoardStatus? Play(SerialRun run, CancellationToken stop)
    {
        hasFailed = true;
        try
        {
            run.Play(stop);
        }
        finally
        {
            isKnownNeutral = run.Ending is not null;
        }

        hasFailed = false;
        return run.Ending ?? TryStop();
    }

    private BoardInfo ShakeHands(CancellationToken stop)
    {
        var answer = connection.Ask([(byte)MessageType.Hello], BoardInfo.Read, (RetrySeconds, HandshakeSeconds), stop);
        stop.ThrowIfCancellationRequested();
        return answer switch
        {
            { Version: BoardInfo.KnownVersion } known => known,
            { Version: var version } => throw new RigException(
                $"The board on {connection.Name} has the wrong firmware: it speaks protocol {version}, "
                + $"and this program {BoardInfo.KnownVersion}. {FlashAdvice}"),
            null when connection.HasHeardBytes => throw new RigException(
                $"The device on {connection.Name} has the wrong firmware: it sends bytes, "
                + $"but not the bridge's protocol. {FlashAdvice}"),
            null => throw new RigException(
                $"Nothing on {connection.Name} answered in {HandshakeSeconds} s. If the board has worked before, cut "
                + "its power for a moment: an old Nano's bootloader can loop, with its LED flickering, until then. "
                + $"Otherwise, if it is the right port, the board has the wrong firmware or none. {FlashAdvice}"),
        };
    }

    private CodeRange Allowed(ITickSink sink, int sensor)
    {
        int[] codes = [.. Enumerable.Range(0, Adc.HighestCode + 1).Where(code => sink.Allows(sensor, Adc.Volts(code)))];
        return codes.Length == 0 ? CodeRange.None : new((ushort)codes[0], (ushort)codes[^1]);
    }

    private BoardPlan Configure(BoardRequest wanted)
    {
        byte[] message = wanted.ToMessage(++tag);
        var timing = (RetrySeconds, HandshakeSeconds);
        var plan = connection.Ask(message, answer => BoardPlan.Read(answer, tag), timing, CancellationToken.None)
            ?? throw new RigException(
                $"The board on {connection.Name} stopped answering. Check its power and its cable.");
        return plan.Refusal == Refusal.None ? plan : throw new SettingsException(Explain(plan, wanted));
    }

    private string Explain(BoardPlan plan, BoardRequest refused)
    {
        double limitHz = ClockHz / plan.PeriodCycles;
        string sensors = refused.Pins.Count == 1 ? "one sensor" : $"{refused.Pins.Count} sensors";
        string rate = $"A rate of {ClockHz / refused.PeriodCycles:G5} Hz is";
        string TooFast(string part) =>
            $"{rate} too fast for {part} with {sensors}. Set experiment.rate_hz to {Math.Floor(limitHz)} or less.";
        return plan.Refusal switch
        {
            Refusal.Slow =>
                $"{rate} too slow for the board's timer. Set experiment.rate_hz to {Math.Ceiling(limitHz)} or more.",
            Refusal.Adc => TooFast("the board's ADC"),
            Refusal.Link => TooFast("the serial link"),
            Refusal.Buffer => TooFast("the board's buffer to ride out a host stall of 50 ms"),
            _ => "The board cannot take this output or these sensors: "
                + $"it reads up to {info.MostChannels} of the channels 0 to {info.PinCount - 1}.",
        };
    }

    private BoardStatus? TryStop()
    {
        BoardStatus? status = null;
        try
        {
            status = connection.Ask(
                [(byte)MessageType.Stop],
                message => BoardStatus.Read(message) is { HasEnded: true } ended ? ended : (BoardStatus?)null,
                (SerialRun.StopRetrySeconds, hasFailed ? LastTrySeconds : settings.AnswerSeconds),
                CancellationToken.None);
        }
        catch (RigException error)
        {
            Log.Debug("Could not stop the board: {0}", error.Message);
        }

        isKnownNeutral = status is not null;
        hasFailed = !isKnownNeutral;
        return status;
    }
}
