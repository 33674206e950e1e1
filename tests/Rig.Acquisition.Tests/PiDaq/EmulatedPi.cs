using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Enabling;
using Rig.Acquisition.Numerics;
using Rig.Acquisition.PiDaq;
using Rig.Acquisition.Settings;
using Rig.Acquisition.Simulated;

namespace Rig.Acquisition.Tests.PiDaq;

/// <summary>
/// The real driver and bindings on emulated chips, wired to a structure that moves in the clock's true time.
/// </summary>
internal sealed class EmulatedPi
{
    private readonly PiDaqSettings settings;
    private readonly Structure structure;
    private readonly SeededRandom random = new(3);
    private double movedUntil;
    private bool hasPower = true;
    private bool wasAmplifierOn;

    /// <param name="config">A pi-daq config.</param>
    /// <param name="modes">Displacement modes, with a gain for each ADC input that is used.</param>
    public EmulatedPi(Config config, params SimulatedMode[] modes)
    {
        settings = (PiDaqSettings)config.Rig;
        structure = new Structure(modes, SensorKind.Displacement);
        movedUntil = Clock.Seconds;
        PinVolts = channel => (settings.Adc.SpanVolts / 2) + Move().Output(channel) + (0.002 * random.Gaussian());
        Adc = new EmulatedAdc(
            settings.AdcSpi,
            Clock,
            settings.AdcChip == AdcChip.Mcp3208 ? 12 : 10,
            settings.Adc.SpanVolts,
            channel => PinVolts(channel));
        Dac = settings.DacChip == DacChip.Ad5328
            ? new EmulatedAd5328(settings.DacSpi, Clock)
            : new EmulatedMcp492x(settings.DacSpi, Clock, settings.DacChip == DacChip.Mcp4921 ? 1 : 2);
        Gpio = new EmulatedGpio(pulledTo: !settings.Enable.On);
        Gpio.Changed = Dac.Changed = Amplify;
        Amplify();
        Rig = OpenAgain();
    }

    public VirtualClock Clock { get; } = new();

    public EmulatedAdc Adc { get; }

    public EmulatedDac Dac { get; }

    public EmulatedGpio Gpio { get; }

    public IRig Rig { get; }

    /// <summary>With no enable line in the config, it always is.</summary>
    public bool IsAmplifierOn => settings.Enable.Pin is null || Gpio.Level == settings.Enable.On;

    /// <summary>
    /// The largest change that the amplifier has passed on while it was enabled, or on being enabled.
    /// </summary>
    public double LargestStepVolts { get; private set; }

    public double EnabledAt { get; private set; }

    public double FirstNeutralAt { get; private set; } = double.PositiveInfinity;

    /// <summary>The voltage on each ADC input at this instant.</summary>
    public Func<int, double> PinVolts { get; set; }

    /// <summary>The DAC's output about mid-scale.</summary>
    public double DriveVolts => ((hasPower ? Dac.Output(settings.DacChannel) : 0) - 0.5) * settings.Dac.SpanVolts;

    /// <summary>Opens the same chips, as a new process would.</summary>
    public IRig OpenAgain()
    {
        var enable = settings.Enable.Pin is null ? null : new GpioEnableLine(settings.Enable, Gpio, "no-modules");
        return new PiDaqRig(settings, Adc, Dac, enable, Clock);
    }

    /// <summary>The DAC falls to 0 V, with the enable line as the program left it.</summary>
    public void CutPower()
    {
        hasPower = false;
        Amplify();
    }

    /// <summary>Makes every wait a little late, and one in fifty late by up to eight periods at 1 kHz.</summary>
    public void MakeBusy() =>
        Clock.Oversleep = () =>
            (-5e-5 * Math.Log(1 - random.Uniform())) + (random.Uniform() < 0.02 ? 0.008 * random.Uniform() : 0);

    private void Amplify()
    {
        double volts = IsAmplifierOn ? DriveVolts : 0;
        LargestStepVolts = Math.Max(LargestStepVolts, IsAmplifierOn ? Math.Abs(volts - structure.Input) : 0);
        EnabledAt = IsAmplifierOn && !wasAmplifierOn ? Clock.Seconds : EnabledAt;
        FirstNeutralAt = DriveVolts == 0 ? Math.Min(FirstNeutralAt, Clock.Seconds) : FirstNeutralAt;
        wasAmplifierOn = IsAmplifierOn;
        Move().Input = volts;
    }

    private Structure Move()
    {
        structure.Advance(Clock.Seconds - movedUntil);
        movedUntil = Clock.Seconds;
        return structure;
    }
}
