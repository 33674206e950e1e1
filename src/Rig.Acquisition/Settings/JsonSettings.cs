using System.Text.Json;

namespace Rig.Acquisition.Settings;

/// <summary>Settings as JSON, in the same tables and keys as the file.</summary>
internal static class JsonSettings
{
    private const string Place = "the overrides";

    // Limits, calibration and devices are in the other tables, which only the file on the bench can set.
    private static readonly string[] OpenTables =
        ["experiment", "excitation", ProcedureSettings.Table, HammerSettings.Table, "identification", "simulated"];

    // Two ways to say one thing: giving either takes the place of the other.
    private static readonly (string Table, string Key, string Other)[] Alternatives =
    [
        ("experiment", "rate_hz", "period_s"),
        ("experiment", "period_s", "rate_hz"),
        ("excitation", "band_hz", "tones_hz"),
        ("excitation", "tones_hz", "band_hz"),
    ];

    /// <summary>Lays the overrides over what the file says. A null goes back to the default.</summary>
    public static Entry Override(Entry file, JsonElement overrides)
    {
        try
        {
            foreach (var table in Members(overrides, "The overrides"))
            {
                RequireOpen(table.Name);
                var kept = WithoutAlternatives(file.Keys.GetValueOrDefault(table.Name, Entry.Table(Place)), table);
                file = file.With(table.Name, Merge(kept, Members(table.Value, table.Name)));
            }

            return file;
        }
        catch (InvalidOperationException error)
        {
            throw new SettingsException("The overrides hold text that is not valid Unicode.", error);
        }
    }

    public static void Write(Utf8JsonWriter writer, object? value)
    {
        switch (value)
        {
            case Section section:
                writer.WriteStartObject();
                foreach (var (key, setting) in section.Settings)
                {
                    writer.WritePropertyName(key);
                    Write(writer, setting);
                }

                writer.WriteEndObject();
                break;
            case Array list:
                writer.WriteStartArray();
                foreach (object item in list)
                {
                    Write(writer, item);
                }

                writer.WriteEndArray();
                break;
            case string text:
                writer.WriteStringValue(text);
                break;
            default:
                writer.WriteRawValue(value is null ? "null" : TomlText.Of(value));
                break;
        }
    }

    private static void RequireOpen(string table)
    {
        if (!OpenTables.Contains(table))
        {
            string advice = Spelling.Nearest(table, OpenTables) is { } nearest
                ? $"Did you mean {nearest}?"
                : $"The tables that can are {string.Join(", ", OpenTables)}; "
                    + "limits and devices are set only in the config file.";
            throw new SettingsException($"{Spelling.Shown(table)} cannot be overridden. {advice}");
        }
    }

    private static Entry WithoutAlternatives(Entry table, JsonProperty changes)
    {
        foreach (var (_, key, other) in Alternatives.Where(pair => pair.Table == changes.Name))
        {
            var members = Members(changes.Value, changes.Name);
            if (members.Any(member => member.Name == key && member.Value.ValueKind != JsonValueKind.Null))
            {
                table = table.With(other, null);
            }
        }

        return table;
    }

    private static Entry Merge(Entry table, JsonElement.ObjectEnumerator members)
    {
        var keys = new Dictionary<string, Entry>(table.Keys);
        foreach (var member in members)
        {
            if (member.Value.ValueKind == JsonValueKind.Null)
            {
                keys.Remove(member.Name);
            }
            else
            {
                keys[member.Name] = Read(member.Value);
            }
        }

        return table with { Value = keys };
    }

    private static Entry Read(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => Merge(Entry.Table(Place), json.EnumerateObject()),
        JsonValueKind.Array => new(json.EnumerateArray().Select(Read).ToList(), Place),
        JsonValueKind.Number => new(json.GetDouble(), Place),
        JsonValueKind.True or JsonValueKind.False => new(json.GetBoolean(), Place),
        _ => new(json.GetString() ?? "null", Place),
    };

    private static JsonElement.ObjectEnumerator Members(JsonElement json, string name) =>
        json.ValueKind == JsonValueKind.Object
            ? json.EnumerateObject()
            : throw new SettingsException($"{name} must be a JSON object.");
}
