using System.Text.Json;
using Rig.Records;
using Rig.Records.Csv;
using Rig.Records.Mat;
using Rig.Records.Uff;
using Rig.Results;
using Rig.Runs;

namespace Rig.Exports;

/// <summary>Everything that can be exported, and in which formats.</summary>
internal static class Export
{
    public static Exporter<Selection> Record { get; } = new(
        "record",
        new(".csv", (stream, samples) => CsvWriter.Write(stream, Table(samples))),
        new(".mat", (stream, samples) => MatWriter.Write(stream, Table(samples))),
        new(".uff", (stream, samples) => UffWriter.Write(stream, Table(samples))));

    public static Exporter<ResultDocument> Modes { get; } = new(
        "modes",
        new(".csv", ModeFiles.WriteCsv),
        new(".json", (stream, result) => WriteJson(stream, writer => ResultJson.Write(writer, result))),
        new(".uff", ModeFiles.WriteUff));

    public static Exporter<Analysis> Model { get; } = new(
        "model",
        new(".mat", (stream, analysis) => MatWriter.Write(stream, ModelDocument.Of(analysis).ToMat())),
        new(".json", (stream, analysis) => WriteJson(stream, writer => JsonSerializer.Serialize(writer, ModelDocument.Of(analysis), ModelJson.Default.ModelDocument))));

    public static Exporter<Analysis> Responses { get; } = new(
        "responses",
        new(".csv", ResponseFiles.WriteCsv),
        new(".mat", ResponseFiles.WriteMat),
        new(".uff", ResponseFiles.WriteUff));

    private static SampleTable Table(Selection samples) => new(
        [.. samples.Inputs, .. samples.Outputs, .. samples.References], samples.PeriodSeconds, samples.TimesSeconds);

    private static void WriteJson(Stream stream, Action<Utf8JsonWriter> write)
    {
        using (var writer = new Utf8JsonWriter(stream, new JsonWriterOptions { Indented = true }))
        {
            write(writer);
        }

        stream.WriteByte((byte)'\n');
    }
}
