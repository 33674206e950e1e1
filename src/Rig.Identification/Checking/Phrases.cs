using System.Globalization;

namespace Rig.Identification.Checking;

/// <summary>The wording that messages share.</summary>
internal static class Phrases
{
    private const int MostListed = 6;

    public static string Hertz(IEnumerable<double> frequencies) => List([.. frequencies.Order().Select(Number)]) + " Hz";

    public static string Number(double value) => (value >= 1000 ? Math.Round(value) : value).ToString(value >= 1000 ? "G" : "G4", CultureInfo.InvariantCulture);

    public static string List(IReadOnlyList<string> items) => items.Count switch
    {
        1 => items[0],
        > MostListed => $"{string.Join(", ", items.Take(MostListed - 1))}, … {items[^1]}",
        _ => $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}",
    };

    public static string Input(Measurement measurement, int index) => Channel("input", measurement.InputNames, index, measurement.Inputs.Count);

    public static string Output(Measurement measurement, int index) => Channel("output", measurement.OutputNames, index, measurement.Outputs.Count);

    public static string Reference(Measurement measurement, int index) =>
        Channel("reference", null, index, measurement.References.Count);

    public static string Record(IReadOnlyList<Measurement> measurements, int index) =>
        measurements[index].Name ?? $"record {index + 1}";

    public static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    private static string Channel(string kind, IReadOnlyList<string>? names, int index, int count) =>
        names?.ElementAtOrDefault(index) is { } name ? $"{kind} '{name}'" : count == 1 ? $"the {kind}" : $"{kind} {index + 1}";
}
