using System.Text.Json;
using Rig.Records.Responses;
using Rig.Results;

namespace Rig.Display;

/// <summary>What `rig inspect` says of a file of frequency responses.</summary>
internal static class ResponseListing
{
    public static void Print(Terminal terminal, string path, string format, ResponseSet responses)
    {
        terminal.Line($"{path}: {format}, frequency responses");
        terminal.Line();
        var table = new Table(">#", "Response", "Point", "Reference", ">Lines", ">From (Hz)", ">To (Hz)", "Coherence");
        foreach (var (index, curve) in responses.Curves.Index())
        {
            table.Add(
                $"{index + 1}",
                curve.Name.Length > 0 ? curve.Name : "-",
                curve.Output?.ToString() ?? "-",
                curve.Input?.ToString() ?? "-",
                $"{curve.Values.Length}",
                Digits.Plain(curve.FrequenciesHz[0], 6),
                Digits.Plain(curve.FrequenciesHz[^1], 6),
                curve.Coherence is null ? "no" : "yes");
        }

        table.Print(terminal);
        terminal.Warnings(responses.Notes);
    }

    public static void Write(Utf8JsonWriter json, ResponseSet responses)
    {
        json.WriteStartArray("responses");
        foreach (var curve in responses.Curves)
        {
            json.WriteStartObject();
            json.WriteString("name", curve.Name);
            json.WriteString("point", curve.Output?.ToString());
            json.WriteString("reference", curve.Input?.ToString());
            json.WriteNumber("lines", curve.Values.Length);
            json.WriteNumber("lowHz", curve.FrequenciesHz[0]);
            json.WriteNumber("highHz", curve.FrequenciesHz[^1]);
            json.WriteBoolean("hasCoherence", curve.Coherence is not null);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
