using System.Text.Json;
using Rig.Records;
using Rig.Records.Native;
using Rig.Records.Responses;

namespace Rig.Display;

/// <summary>What `rig inspect --json` prints. Whatever is unknown or not finite is null.</summary>
internal static class InspectionJson
{
    private const int FirstValues = 5;

    public static void Write(Utf8JsonWriter json, Recording recording, Inspection? inspection, ResponseSet? responses)
    {
        json.WriteStartObject();
        json.WriteString("format", recording.Format);
        json.WriteStartArray("channels");
        foreach (var range in inspection?.Ranges ?? [])
        {
            WriteChannel(json, range, responses is null ? inspection!.RoleOf(range.Channel) : null);
        }

        json.WriteEndArray();
        if (responses is not null)
        {
            ResponseListing.Write(json, responses);
        }

        if (recording is { Header: { } header, End: { } end })
        {
            json.WritePropertyName("header");
            json.WriteRawValue(RecordJson.Write(header));
            json.WritePropertyName("end");
            json.WriteRawValue(RecordJson.Write(end));
        }

        json.WriteStartArray("warnings");
        foreach (var warning in responses?.Notes ?? inspection!.Warnings)
        {
            json.WriteStringValue(warning);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteChannel(Utf8JsonWriter json, ChannelRange range, ChannelRole? role)
    {
        var channel = range.Channel;
        json.WriteStartObject();
        json.WriteString("name", channel.Name);
        json.WriteString("unit", channel.Unit);
        json.WriteString("role", role?.Word());
        json.WriteNumber("samples", channel.Samples.Length);
        json.WriteNumber("missing", range.Missing);
        foreach (var (name, value) in (ReadOnlySpan<(string, double?)>)
            [("rateHz", channel.RateHz), ("startSeconds", channel.StartSeconds), ("least", range.Least), ("greatest", range.Greatest)])
        {
            json.WritePropertyName(name);
            WriteFinite(json, value);
        }

        json.WriteStartArray("first");
        foreach (var value in channel.Samples.Take(FirstValues))
        {
            WriteFinite(json, value);
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WriteFinite(Utf8JsonWriter json, double? value)
    {
        if (value is { } known && double.IsFinite(known))
        {
            json.WriteNumberValue(known);
        }
        else
        {
            json.WriteNullValue();
        }
    }
}
