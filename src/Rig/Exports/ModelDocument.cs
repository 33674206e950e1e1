using System.Text.Json.Serialization;
using Rig.Identification;
using Rig.Records.Mat;
using Rig.Results;
using Rig.Runs;

namespace Rig.Exports;

/// <summary>
/// The exported model. Its JSON and its MAT-file use the same names, and none is renamed or removed within a version.
/// </summary>
internal sealed record ModelDocument(
    int FormatVersion,
    [property: JsonPropertyName("A")] IReadOnlyList<IReadOnlyList<double>> A,
    [property: JsonPropertyName("B")] IReadOnlyList<IReadOnlyList<double>> B,
    [property: JsonPropertyName("C")] IReadOnlyList<IReadOnlyList<double>> C,
    [property: JsonPropertyName("D")] IReadOnlyList<IReadOnlyList<double>> D,
    double DelaySeconds,
    double[] OutputDelaysSeconds,
    double[] BandHz,
    string Sensor,
    string[] InputNames,
    string[] InputUnits,
    string[] OutputNames,
    string[] OutputUnits,
    ModeFunction[] Modes,
    IReadOnlyList<string> Warnings)
{
    private const int CurrentVersion = 1;

    public static ModelDocument Of(Analysis analysis)
    {
        static string[] Names(IEnumerable<ChannelEntry> channels) => [.. channels.Select(channel => channel.Name)];
        static string[] Units(IEnumerable<ChannelEntry> channels) => [.. channels.Select(channel => channel.Unit ?? "")];
        var (result, document) = (analysis.Result, analysis.Document);
        ModeFiles.RequireFit(document);
        if (document.Inputs.Count == 0)
        {
            throw new UsageException("With no input there are no gains, and so no model. Export the modes.");
        }

        var system = new StateSpace(result.Model);
        double[] delays = [.. document.OutputDelaysSeconds ?? document.Outputs.Select(_ => system.DelaySeconds)];
        return new(
            CurrentVersion, system.A, system.B, system.C, system.D, system.DelaySeconds, delays,
            [result.Band.LowHz, result.Band.HighHz], document.Sensor,
            Names(document.Inputs), Units(document.Inputs), Names(document.Outputs), Units(document.Outputs),
            [.. result.Modes.Select(mode => ModeFunction.Of(mode, result.Sensor))],
            [.. document.Warnings, .. Caveats(document)]);
    }

    /// <summary>What a reader of the model must know beyond the result's own warnings.</summary>
    public static IEnumerable<string> Caveats(ResultDocument result)
    {
        if (result.OutputDelaysSeconds is not null)
        {
            yield return "Each output has its own delay. Apply outputDelaysSeconds, not their mean, delaySeconds.";
        }
    }

    public (string Name, MatValue Value)[] ToMat() =>
    [
        ("A", MatValue.Matrix(A, A.Count)),
        ("B", MatValue.Matrix(B, InputNames.Length)),
        ("C", MatValue.Matrix(C, A.Count)),
        ("D", MatValue.Matrix(D, InputNames.Length)),
        ("delaySeconds", MatValue.Scalar(DelaySeconds)),
        ("outputDelaysSeconds", MatValue.Row(OutputDelaysSeconds)),
        ("bandHz", MatValue.Row(BandHz)),
        ("sensor", MatValue.Text(Sensor)),
        ("inputNames", MatValue.Texts(InputNames)),
        ("inputUnits", MatValue.Texts(InputUnits)),
        ("outputNames", MatValue.Texts(OutputNames)),
        ("outputUnits", MatValue.Texts(OutputUnits)),
        ("modes", MatValue.Structs(["frequencyHz", "dampingRatio", "numerators", "denominator"], [.. Modes.Select(Fields)])),
        ("warnings", MatValue.Texts(Warnings)),
        ("formatVersion", MatValue.Scalar(FormatVersion)),
    ];

    private MatValue[] Fields(ModeFunction mode) =>
    [
        MatValue.Scalar(mode.FrequencyHz),
        MatValue.Scalar(mode.DampingRatio),
        MatValue.Cell([.. mode.Numerators.Select(row => Array.ConvertAll(row, MatValue.Row))], InputNames.Length),
        MatValue.Row(mode.Denominator),
    ];
}

[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(ModelDocument))]
internal sealed partial class ModelJson : JsonSerializerContext;
