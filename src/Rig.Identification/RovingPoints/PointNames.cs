namespace Rig.Identification.RovingPoints;

/// <summary>Says what moved between some measurements, and names the points that they leave unnamed.</summary>
internal sealed class PointNames(IReadOnlyList<Measurement> measurements, Roving roving)
{
    private readonly bool hasOwnNames = measurements.DistinctBy(one => one.Name).Count(one => one.Name is not null)
        == measurements.Count;

    /// <summary>What the measurements' own points show to have moved; null if nothing did, or they have none.</summary>
    public static Roving? Moved(IReadOnlyList<Measurement> measurements)
    {
        var first = measurements[0];
        return measurements.Any(one => one.InputPoints is null || one.OutputPoints is null) ? null
            : measurements.Any(one => !one.InputPoints!.SequenceEqual(first.InputPoints!)) ? Roving.Input
            : measurements.Any(one => !one.OutputPoints!.SequenceEqual(first.OutputPoints!)) ? Roving.Output
            : null;
    }

    public string Record(int m) => hasOwnNames ? measurements[m].Name! : $"record {m + 1}";

    public TestPoint Input(int m) => measurements[m].InputPoints?[0]
        ?? new(roving == Roving.Input ? Record(m) : measurements[0].InputNames?.ElementAtOrDefault(0) ?? "input");

    public TestPoint Output(int m, int o) => measurements[m].OutputPoints?[o]
        ?? new(roving == Roving.Input ? Channel(0, o)
            : measurements[m].Outputs.Count == 1 ? Record(m) : $"{Record(m)} {Channel(m, o)}");

    private string Channel(int m, int o) =>
        measurements[m].OutputNames is { } names && names.Distinct().Count() == measurements[m].Outputs.Count
            ? names[o]
            : $"output {o + 1}";
}
