using System.Buffers;
using System.Text.Json;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Settings;
using Rig.Records;
using Rig.Records.Native;

namespace Rig.Daemon.Runs;

/// <summary>Configs as JSON: the one in force, and the one that made a stored run.</summary>
internal static class RunSettings
{
    public static JsonElement JsonOf(Config config) => Written(config.WriteJson);

    /// <summary>The overrides that repeat a run. Limits and devices are never among them: today's apply.</summary>
    public static JsonElement Of(StoredRun run, Config today)
    {
        var then = Config.Parse(TextOf(run), $"the settings of run {run.Id}");
        bool isSimulated = then.Kind == RigKind.Simulated && today.Kind == RigKind.Simulated;
        string[] tables =
        [
            "experiment", "excitation", ProcedureSettings.Table, HammerSettings.Table, "identification",
            .. isSimulated ? (string[])["simulated"] : [],
        ];
        return Written(writer =>
        {
            writer.WriteStartObject();
            foreach (var table in JsonOf(then).EnumerateObject().Where(table => tables.Contains(table.Name)))
            {
                table.WriteTo(writer);
            }

            writer.WriteEndObject();
        });
    }

    private static string TextOf(StoredRun run)
    {
        try
        {
            return RecordReader.ReadSummary(run.Folder.SamplesPath).Header.Settings ?? throw Absent(run);
        }
        catch (RecordException)
        {
            throw Absent(run);
        }
    }

    private static Refusal Absent(StoredRun run) =>
        new(StatusCodes.Status404NotFound, $"Run {run.Id} has no record that holds the settings of an experiment.");

    private static JsonElement Written(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(buffer))
        {
            write(writer);
        }

        return JsonElement.Parse(buffer.WrittenSpan);
    }
}
