using System.Device.Spi;
using Iot.Device.Adc;
using MathNet.Numerics.Statistics;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Enabling;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.PiDaq;

/// <summary>
/// A DAC and an ADC on an SPI bus, ticked by a thread. Deadlines are absolute, so lateness never adds up: after a
/// stall the ticks follow each other closely until they are on time again, and each reports when it really fell.
/// It owns both SPI devices and the enable line.
/// </summary>
internal sealed class PiDaqRig(
    PiDaqSettings settings, SpiDevice adcSpi, SpiDevice dacSpi, IEnableLine? enable, IClock clock) : IRig
{
    private const int TrialTicks = 33;
    private const double LongestTrialPauseSeconds = 0.005;

    // The rest of each period is for catching up, and for the other threads.
    private const double MostBusyShare = 0.7;

    // A sample this share of a period from its usual lag is off by a few per cent of a tone at a fifth of the rate.
    private const double LagTolerance = 0.05;

    // When every sample strays, by this share of a period rms, the noise is one per cent of such a tone.
    private const double SpreadTolerance = 0.008;

    private readonly Mcp3xxx adc = settings.AdcChip == AdcChip.Mcp3208 ? new Mcp3208(adcSpi) : new Mcp3008(adcSpi);
    private readonly IDac dac = settings.DacChip == DacChip.Ad5328
        ? new Ad5328(dacSpi, settings.DacChannel)
        : new Mcp492x(dacSpi, settings.DacChannel);
    private readonly int[] channels = [.. settings.AdcChannels];
    private readonly double[] readings = new double[settings.AdcChannels.Count];
    private readonly double[] returnSeconds = new double[settings.AdcChannels.Count];
    private double period;
    private double neutralSince;
    private LagTally? lags;

    public string Identity =>
        $"{settings.AdcChip.ToString().ToUpperInvariant()} on {settings.Devices[0]}, "
        + $"{settings.DacChip.ToString().ToUpperInvariant()} on {settings.Devices[1]}";

    /// <summary>
    /// Times some ticks at neutral. Their lags serve only a record whose run never gets to revise them.
    /// </summary>
    public RigPlan Prepare(double periodSeconds)
    {
        Neutral();
        var trial = new LagTally(settings);
        double[] busySeconds = new double[TrialTicks];
        for (int i = 0; i < TrialTicks; i++)
        {
            // With pauses as in a run, so that the core clock is where a run will leave it.
            clock.WaitUntil(clock.Seconds + Math.Min(periodSeconds, LongestTrialPauseSeconds), CancellationToken.None);
            double start = clock.Seconds;
            Tick(settings.Dac.MiddleCode, trial);
            busySeconds[i] = clock.Seconds - start;
        }

        double busy = busySeconds.Median();
        if (busy > MostBusyShare * periodSeconds)
        {
            throw new SettingsException(
                $"A tick takes {busy * 1e6:F0} µs on this SPI bus, which allows at most "
                + $"{Math.Floor(MostBusyShare / busy)} Hz, not {1 / periodSeconds:G6} Hz. "
                + "Lower experiment.rate_hz, or use fewer sensors.");
        }

        var (output, input) = (settings.Dac, settings.Adc);
        period = periodSeconds;
        return new RigPlan(period, ClockKind.Software, trial.LagsSeconds!, output.Range, output.StepVolts, input.Range)
        {
            Warnings = enable?.Warnings ??
            [
                "The amplifier has no enable line, so it gets the DAC's step at power-up, and its last level after a "
                + "crash. Wire one, and set pi-daq.enable_pin.",
            ],
        };
    }

    public IReadOnlyList<string> Run(IDrive drive, ITickSink sink, CancellationToken stop)
    {
        List<string> warnings = [];
        if (settings.Priority > 0 && !RealTime.TryEnter(settings.Priority))
        {
            warnings.Add(
                "Real-time priority was refused, so ticks are late more often. "
                + $"Raise this user's rtprio limit to {settings.Priority}.");
        }

        lags = new LagTally(settings);
        clock.WaitUntil(neutralSince + settings.SettleSeconds, stop);
        if (!stop.IsCancellationRequested)
        {
            enable?.Set(!drive.IsSilent);
            Play(drive, sink, lags, stop);
        }

        if (lags.Interrupted(LagTolerance * period) is > 0 and long interrupted)
        {
            warnings.Add(
                $"{interrupted} ticks were interrupted between the output and the samples, which adds noise. "
                + "Lighten the Pi's load, or lower the rate.");
        }

        if (lags.SpreadSeconds > SpreadTolerance * period)
        {
            warnings.Add(
                $"The samples' lags varied by {lags.SpreadSeconds * 1e6:F0} µs rms, which adds noise. The usual cause "
                + "is a core clock that changes the SPI bus's speed: give core_freq and core_freq_min one value in "
                + "/boot/firmware/config.txt.");
        }

        return warnings;
    }

    public RigPlan Revise(RigPlan plan) => plan with { LagsSeconds = lags?.LagsSeconds ?? plan.LagsSeconds };

    public void Neutral()
    {
        try
        {
            // The amplifier goes off first, so that it does not pass the step to neutral on.
            enable?.Set(false);
        }
        finally
        {
            ForceMiddleCode();
        }
    }

    public void Dispose()
    {
        enable?.Dispose();
        adc.Dispose();
        dac.Dispose();
    }

    private void ForceMiddleCode()
    {
        try
        {
            dac.Force(settings.Dac.MiddleCode);
            neutralSince = clock.Seconds;
        }
        catch (IOException error)
        {
            throw BusFault(error);
        }
    }

    private void Play(IDrive drive, ITickSink sink, LagTally tally, CancellationToken stop)
    {
        Span<double> volts = stackalloc double[1];
        double start = clock.Seconds + period;
        for (long tick = 0; drive.Read(volts) == 1; tick++)
        {
            double deadline = start + (tick * period);
            clock.WaitUntil(deadline, stop);
            if (stop.IsCancellationRequested)
            {
                return;
            }

            if (clock.Seconds - deadline > settings.LateLimitSeconds)
            {
                throw new RigException(
                    $"The Pi stalled for {clock.Seconds - deadline:F3} s at {deadline - start:F3} s, "
                    + "past pi-daq.late_limit_s. Lighten its load.");
            }

            int code = settings.Dac.Code(volts[0]);
            double instant = Tick(code, tally);
            sink.Add(tick, instant - start, settings.Dac.Volts(code), readings);
        }
    }

    // Returns when the output changed. Times are read as transfers return, so the kernel's delay cancels in a lag.
    private double Tick(int code, LagTally tally)
    {
        try
        {
            double start = clock.Seconds;
            dac.Write(code);
            double instant = clock.Seconds;
            for (int s = 0; s < channels.Length; s++)
            {
                readings[s] = settings.Adc.Volts(adc.Read(channels[s]));
                returnSeconds[s] = clock.Seconds - instant;
            }

            tally.Add(instant - start, returnSeconds);
            return instant;
        }
        catch (InvalidOperationException error)
        {
            throw new RigException(
                $"The ADC on {settings.Devices[0]} does not answer. Check its power, its chip select and MISO, "
                + "and pi-daq.adc.",
                error);
        }
        catch (IOException error)
        {
            throw BusFault(error);
        }
    }

    private static RigException BusFault(IOException error) => new($"The SPI bus failed: {error.Message}", error);
}
