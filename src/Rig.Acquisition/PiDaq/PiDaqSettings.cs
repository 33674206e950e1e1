using System.Device.Spi;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Enabling;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.PiDaq;

internal enum AdcChip
{
    Mcp3208,
    Mcp3008,
}

internal enum DacChip
{
    Mcp4921,
    Mcp4922,
    Ad5328,
}

/// <summary>The [pi-daq] table.</summary>
internal sealed class PiDaqSettings : IRigSettings
{
    // A Pi 5 always has this bus, for its boot EEPROM.
    private const string BootBus = "spidev10.";

    public PiDaqSettings(Section section, DriveSettings drive, IReadOnlyList<SensorSettings> sensors)
    {
        AdcChannels = [.. sensors.Select(sensor => sensor.Channel)];
        int bus = section.Integer("spi_bus", 0, 0, 10);

        AdcChip = section.Choice("adc", AdcChip.Mcp3208);
        Adc = new Converter(AdcChip == AdcChip.Mcp3208 ? 12 : 10, section.Number("adc_reference_v", 3.3, 0.25, 5.5));
        AdcSpi = new SpiConnectionSettings(bus, section.Integer("adc_chip_select", 0, 0, 3))
        {
            Mode = SpiMode.Mode0,

            // The MCP3208 is rated for 1 MHz at 2.7 V, and 2 MHz only at 5 V.
            ClockFrequency =
                section.Integer("adc_clock_hz", 1_000_000, 10_000, AdcChip == AdcChip.Mcp3208 ? 2_000_000 : 3_600_000),
        };

        DacChip = section.Choice("dac", DacChip.Mcp4922);
        DacChannel =
            section.Integer("dac_channel", 0, 0, DacChip switch { DacChip.Mcp4921 => 0, DacChip.Mcp4922 => 1, _ => 7 });
        Dac = new Converter(12, section.Number("dac_reference_v", 3.3, 0.25, 5.5));
        DacSpi = new SpiConnectionSettings(bus, section.Integer("dac_chip_select", 1, 0, 3))
        {
            // The AD5328 takes data on the falling edge. Mode 1 does that with the clock idling low, as the ADC has it.
            Mode = DacChip == DacChip.Ad5328 ? SpiMode.Mode1 : SpiMode.Mode0,
            ClockFrequency = section.Integer("dac_clock_hz", 4_000_000, 10_000, 20_000_000),
        };

        Priority = section.Integer("priority", 60, 0, 99);
        LateLimitSeconds = section.Number("late_limit_s", 0.25, 0.001, 2);
        Enable = new EnableSettings(section);
        SettleSeconds = drive.SettleSeconds;
        section.Require(
            AdcSpi.ChipSelectLine != DacSpi.ChipSelectLine,
            section.Has("dac_chip_select") ? "dac_chip_select" : "adc_chip_select",
            "is also the other chip's: each needs its own");
    }

    public IReadOnlyList<int> AdcChannels { get; }

    public AdcChip AdcChip { get; }

    public Converter Adc { get; }

    public SpiConnectionSettings AdcSpi { get; }

    public DacChip DacChip { get; }

    public int DacChannel { get; }

    public Converter Dac { get; }

    public SpiConnectionSettings DacSpi { get; }

    /// <summary>The real-time priority to ask for; zero for none.</summary>
    public int Priority { get; }

    /// <summary>
    /// A tick later than this ends the run, since the drive stood still and nothing watched the sensors.
    /// </summary>
    public double LateLimitSeconds { get; }

    public EnableSettings Enable { get; }

    public double SettleSeconds { get; }

    /// <summary>The Pi's own crystal times the ticks.</summary>
    public ClockSettings Clock { get; } = new(0, ClockSettings.CrystalPpm);

    public IReadOnlyList<string> Devices => [PathOf(AdcSpi), PathOf(DacSpi)];

    public IRig Open(CancellationToken stop)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new RigException("The pi-daq rig needs Linux.");
        }

        foreach (string device in Devices)
        {
            DeviceFile.Check(device, "spi", () => AdviceIfMissing("/dev"));
        }

        return new PiDaqRig(this, SpiDevice.Create(AdcSpi), SpiDevice.Create(DacSpi), Enable.Open(), new SystemClock());
    }

    /// <param name="devices">The folder of device files.</param>
    public static string AdviceIfMissing(string devices)
    {
        string[] present =
        [
            .. Directory.GetFiles(devices, "spidev*")
                .Where(path => !Path.GetFileName(path).StartsWith(BootBus, StringComparison.Ordinal)),
        ];
        return present.Length == 0
            ? "SPI is off, or this is not a Raspberry Pi. Turn it on with 'sudo raspi-config nonint do_spi 0', "
                + "then reboot."
            : $"There are {string.Join(", ", present.Order(StringComparer.Ordinal))}: "
                + "check spi_bus and the chip selects in [pi-daq].";
    }

    private static string PathOf(SpiConnectionSettings spi) => $"/dev/spidev{spi.BusId}.{spi.ChipSelectLine}";
}
