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

/// <summary>Another value for one key, and what to call its source in messages.</summary>
internal sealed record Change(string Table, string Key, object? Value, string Place);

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
        var procedure = top.Table(ProcedureSettings.Table);
        Procedure = new ProcedureSettings(procedure, Experiment);
        Excitation = new ExcitationSettings(top.Table("excitation"), Experiment, Drive, Procedure);
        Hammer = new HammerSettings(top.Table(HammerSettings.Table), Experiment);
        bool isHit = Procedure.Kind == ProcedureKind.Hammer;
        var lent = isHit && Kind == RigKind.Simulated ? SimulatedHammer.SensorFor(written) : null;
        var sensors = top.Tables("sensor", 1, SensorSettings.MostSensors, lent);
        Sensors = [.. sensors.Select((table, index) => new SensorSettings(table, index))];
        procedure.Require(
            !isHit || MeasuresInput, "kind", "is \"hammer\", so the hammer must be a [[sensor]] with role = \"force\"");
        Identification = new IdentificationSettings(top.Table("identification"), Experiment);
        RefuseTablesOfOtherRigs();
        var own = top.Table(Spelling.Of(Kind));
        Rig = Kind switch
        {
            RigKind.Serial => new SerialSettings(own, Drive, Sensors),
            RigKind.PiDaq => new PiDaqSettings(own, Drive, Sensors),
            RigKind.SoundCard => new SoundCardSettings(own, Experiment, Excitation, Drive, Sensors),
            _ => new SimulatedSettings(own, Sensors, Excitation.Seed, Hammer),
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

    public ProcedureSettings Procedure { get; }

    public ExcitationSettings Excitation { get; }

    public HammerSettings Hammer { get; }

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

    /// <summary>This config with some keys changed, as by a flag.</summary>
    /// <param name="changes">Each value is a number, a flag, a text, a list, or null for the default.</param>
    public Config With(params IEnumerable<Change> changes) => new(changes.Aggregate(written, (file, change) =>
    {
        var table = file.Keys.GetValueOrDefault(change.Table, Entry.Table(change.Place));
        var value = change.Value is null ? null : Entry.Of(change.Value, change.Place);
        return file.With(change.Table, table.With(change.Key, value));
    }));

    /// <summary>This config with another serial port.</summary>
    public Config WithPort(string device)
    {
        const string Place = "--port";
        string table = Spelling.Of(RigKind.Serial);
        return Kind == RigKind.Serial
            ? With(new Change(table, "port", device, Place))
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
