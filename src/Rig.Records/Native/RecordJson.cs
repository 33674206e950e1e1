using System.Buffers;
using System.Text.Json;

namespace Rig.Records.Native;

/// <summary>The JSON of a record's first and last chunks. Fields that it does not know are ignored.</summary>
internal static class RecordJson
{
    private static readonly string[] Roles = ["unstated", "time", "input", "output", "aside", "reference"];
    private static readonly string[] Outcomes = ["done", "aborted", "failed", "interrupted"];

    public static string Word(this ChannelRole role) => Roles[(int)role];

    public static string Word(this RunOutcome outcome) => Outcomes[(int)outcome];

    public static byte[] Write(RecordHeader header) => WriteObject(json =>
    {
        json.WriteNumber("periodSeconds", header.PeriodSeconds);
        json.WriteBoolean("hasTimes", header.HasTimes);
        WriteChannels(json, header.Channels);
        json.WriteString("hold", header.Hold);
        json.WriteString("sensor", header.Sensor);
        json.WriteString("settings", header.Settings);
        if (header.Seed is { } seed)
        {
            json.WriteNumber("seed", seed);
        }

        if (header.ClockUncertainty is { } clock)
        {
            json.WriteNumber("clockUncertainty", clock);
        }

        json.WriteString("startTime", header.StartTime);
        json.WriteStartObject("identification");
        foreach (var (flag, text) in header.Identification)
        {
            json.WriteString(flag, text);
        }

        json.WriteEndObject();
    });

    public static byte[] Write(RunEnd end) => WriteObject(json =>
    {
        json.WriteString("outcome", end.Outcome.Word());
        json.WriteString("cause", end.Cause);
        if (end.Channels is { } channels)
        {
            WriteChannels(json, channels);
        }

        json.WriteStartArray("warnings");
        foreach (var warning in end.Warnings)
        {
            json.WriteStringValue(warning);
        }

        json.WriteEndArray();
        json.WriteStartObject("counters");
        foreach (var (name, count) in end.Counters.Where(counter => double.IsFinite(counter.Value)))
        {
            json.WriteNumber(name, count);
        }

        json.WriteEndObject();
    });

    public static RecordHeader ReadHeader(ReadOnlyMemory<byte> bytes) => ReadObject(bytes, "header", json =>
    {
        var channels = ReadChannels(json.GetProperty("channels"));
        var header = new RecordHeader(json.GetProperty("periodSeconds").GetDouble(), channels)
        {
            HasTimes = json.GetProperty("hasTimes").GetBoolean(),
            Hold = Text(json, "hold"),
            Sensor = Text(json, "sensor"),
            Settings = Text(json, "settings"),
            Seed = json.TryGetProperty("seed", out var seed) ? seed.GetInt64() : null,
            ClockUncertainty = json.TryGetProperty("clockUncertainty", out var clock) ? Finite(clock) : null,
            StartTime = json.GetProperty("startTime").GetDateTimeOffset(),
            Identification = json.GetProperty("identification").EnumerateObject()
                .ToDictionary(flag => flag.Name, flag => flag.Value.GetString() ?? ""),
        };
        return header is { PeriodSeconds: > 0, Channels.Count: > 0 } && double.IsNormal(header.PeriodSeconds)
            ? header
            : throw new FormatException("It needs a period above zero and a channel.");
    });

    public static RunEnd ReadEnd(ReadOnlyMemory<byte> bytes) => ReadObject(bytes, "closing chunk", json =>
        new RunEnd((RunOutcome)Choice(json, "outcome", Outcomes), Text(json, "cause"))
        {
            Channels = json.TryGetProperty("channels", out var channels) ? ReadChannels(channels) : null,
            Warnings = [.. json.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetString() ?? "")],
            Counters = json.GetProperty("counters").EnumerateObject()
                .ToDictionary(counter => counter.Name, counter => Finite(counter.Value)),
        });

    private static void WriteChannels(Utf8JsonWriter json, IEnumerable<RecordChannel> channels)
    {
        json.WriteStartArray("channels");
        foreach (var channel in channels)
        {
            json.WriteStartObject();
            json.WriteString("name", channel.Name);
            json.WriteString("role", channel.Role.Word());
            json.WriteString("unit", channel.Unit);
            json.WriteNumber("lagSeconds", channel.LagSeconds);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static RecordChannel[] ReadChannels(JsonElement list) => [.. list.EnumerateArray().Select(ReadChannel)];

    private static RecordChannel ReadChannel(JsonElement json) =>
        new(Text(json, "name") ?? "", (ChannelRole)Choice(json, "role", Roles))
        {
            Unit = Text(json, "unit"),
            LagSeconds = Finite(json.GetProperty("lagSeconds")),
        };

    private static double Finite(JsonElement json) =>
        json.GetDouble() is var value && double.IsFinite(value)
            ? value
            : throw new FormatException("A number is out of range.");

    private static string? Text(JsonElement json, string name) =>
        json.TryGetProperty(name, out var value) ? value.GetString() : null;

    private static int Choice(JsonElement json, string name, string[] words) =>
        Array.IndexOf(words, Text(json, name)) is >= 0 and var index
            ? index
            : throw new FormatException($"Its {name} is unknown.");

    private static byte[] WriteObject(Action<Utf8JsonWriter> writeFields)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }

        return buffer.WrittenSpan.ToArray();
    }

    private static T ReadObject<T>(ReadOnlyMemory<byte> bytes, string part, Func<JsonElement, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(bytes, new JsonDocumentOptions { MaxDepth = Limits.MostNesting });
            return read(document.RootElement);
        }
        catch (Exception error) when (error is JsonException or FormatException or InvalidOperationException
            or KeyNotFoundException or ArgumentException)
        {
            throw new RecordException(
                $"the record's {part} is not valid. {ChannelNames.Printable(error.Message)}", error);
        }
    }
}
