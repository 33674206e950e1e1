using Rig.Acquisition.Devices;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Serial;

/// <summary>The [serial] table.</summary>
internal sealed class SerialSettings : IRigSettings
{
    // Longer than an Uno's bootloader takes, so that a reset is named as one.
    private const double RebootSeconds = 1.3;

    private readonly string port;

    public SerialSettings(Section section, DriveSettings drive, IReadOnlyList<SensorSettings> sensors)
    {
        port = section.Text("port", "/dev/ttyACM0");
        Output = section.Choice("output", BoardOutput.Dac);
        SupplyVolts = section.Number("supply_v", 5, 1.8, 5.5);
        Clock = ClockSettings.Read(section, ClockSettings.ResonatorPpm);
        WatchSeconds = section.Number("watch_s", 0.2, 0.1, 60);
        SettleSeconds = drive.SettleSeconds;
        Pins = [.. sensors.Select(sensor => sensor.Channel)];
        foreach (var sensor in sensors.Skip(BoardRequest.MostChannels))
        {
            sensor.Section.Require(
                false, "channel", $"is one too many: a serial rig samples at most {BoardRequest.MostChannels} sensors");
        }
    }

    public BoardOutput Output { get; }

    /// <summary>The reference of both the output and the ADC.</summary>
    public double SupplyVolts { get; }

    /// <summary>How late a sample may be before the board is stopped.</summary>
    public double WatchSeconds { get; }

    /// <summary>How long a silent board is waited for, to learn the cause.</summary>
    public double AnswerSeconds => WatchSeconds + RebootSeconds;

    public double SettleSeconds { get; }

    public ClockSettings Clock { get; }

    public IReadOnlyList<int> Pins { get; }

    public IReadOnlyList<string> Devices => [port];

    public IRig Open(CancellationToken stop) => new SerialRig(this, SerialLink.Open(port), new SystemClock(), stop);
}
