using System.Text.Json;
using Rig.Acquisition.Devices;
using Rig.Acquisition.PiDaq;
using Rig.Acquisition.Serial;
using Rig.Acquisition.Settings;
using Rig.Acquisition.Simulated;
using Rig.Acquisition.SoundCard;

namespace Rig.Acquisition.Configuration;

internal enum RigKind
{
    Simulated,
    Serial,
    PiDaq,
    SoundCard,
}

/// <summary>
/// One experiment on one rig, checked in whole. Every way to get one throws <see cref="SettingsException"/> if it is
/// wrong.
/// </summary>
internal sealed class Config
{
    private readonly Entry written;
    private readonly Section top;

    private Config(Entry written)
    {
        this.written = written;
        top = new Section("", written);
        Kind = top.Choice("rig", RigKind.Simulated);
        Experiment = new ExperimentSettings(top.Table("experiment"));
        Drive = new DriveSettings(top.Table("drive"));
        Excitation = new ExcitationSettings(top.Table("excitation"), Experiment, Drive);
        var sensors = top.Tables("sensor", 1, SensorSettings.MostSensors);
        Sensors = [.. sensors.Select((table, index) => new SensorSettings(table, index))];
        Identification = new IdentificationSettings(top.Table("identification"), Experiment);
        RefuseTablesOfOtherRigs();
        var own = top.Table(Spelling.Of(Kind));
        Rig = Kind switch
        {
            RigKind.Serial => new SerialSettings(own, Drive, Sensors),
            RigKind.PiDaq => new PiDaqSettings(own, Drive, Sensors),
            RigKind.SoundCard => new SoundCardSettings(own, Experiment, Excitation, Drive, Sensors),
            _ => new SimulatedSettings(own, Sensors, Excitation.Seed),
        };
        RequireDistinctChannels();
        RequireOneForceAtMost();
        top.Finish();
    }

    /// <summary>The built-in simulated structure.</summary>
    public static Config Default => new(Entry.Table("the built-in settings"));

    public RigKind Kind { get; }

    public ExperimentSettings Experiment { get; }

    public DriveSettings Drive { get; }

    public ExcitationSettings Excitation { get; }

    public IReadOnlyList<SensorSettings> Sensors { get; }

    /// <summary>Whether a sensor is the input, which makes the drive its reference.</summary>
    public bool MeasuresInput => Sensors.Any(sensor => sensor.Role == SensorRole.Force);

    public IdentificationSettings Identification { get; }

    public IRigSettings Rig { get; }

    public static Config Load(string path) => Parse(ConfigFile.Read(path), path);

    /// <param name="toml">The file's text.</param>
    /// <param name="source">What to call it in messages.</param>
    public static Config Parse(string toml, string source) => new(TomlEntries.Read(toml, source));

    /// <summary>This config with changes from a client, who can touch no safety limit, calibration or device.</summary>
    public Config WithOverrides(JsonElement overrides) => new(JsonSettings.Override(written, overrides));

    /// <summary>This config with another serial port.</summary>
    public Config WithPort(string device)
    {
        const string Place = "--port";
        string table = Spelling.Of(RigKind.Serial);
        var serial = written.Keys.GetValueOrDefault(table, Entry.Table(Place));
        return Kind == RigKind.Serial
            ? new(written.With(table, serial.With("port", new Entry(device, Place))))
            : throw new SettingsException(
                $"{Place} is for a serial rig, but this one is \"{Spelling.Of(Kind)}\". "
                + $"Give a config with rig = \"{table}\".");
    }

    /// <summary>Every setting in force, defaults included.</summary>
    public string ToToml() => TomlText.Document(top);

    /// <summary>The same as one JSON object, with null for what is unset.</summary>
    public void WriteJson(Utf8JsonWriter writer) => JsonSettings.Write(writer, top);

    private void RefuseTablesOfOtherRigs()
    {
        foreach (string other in Enum.GetValues<RigKind>().Where(kind => kind != Kind).Select(Spelling.Of))
        {
            if (written.Keys.TryGetValue(other, out var table))
            {
                throw new SettingsException(
                    $"{table.Place}: [{other}] is given, but the rig is \"{Spelling.Of(Kind)}\". "
                    + $"It needs rig = \"{other}\" at the top of the config.");
            }
        }
    }

    private void RequireOneForceAtMost()
    {
        var forces = Sensors.Where(sensor => sensor.Role == SensorRole.Force).ToList();
        if (forces is [.., var last])
        {
            last.Section.Require(
                forces.Count == 1, "role", "is \"force\" for two sensors, and one drive makes one force");
            last.Section.Require(Sensors.Count > 1, "role", "is \"force\", so another [[sensor]] must be the response");
        }
    }

    private void RequireDistinctChannels()
    {
        HashSet<string> names = new(StringComparer.OrdinalIgnoreCase) { "time" };
        HashSet<int> inputs = [];
        foreach (var channel in Sensors.Prepend<ChannelSettings>(Drive))
        {
            channel.Section.Require(
                names.Add(channel.Name), "name", $"{Spelling.Shown(channel.Name)} is the name of another channel");
        }

        foreach (var sensor in Sensors)
        {
            sensor.Section.Require(
                inputs.Add(sensor.Channel), "channel", $"{sensor.Channel} is used by another sensor");
        }
    }
}
