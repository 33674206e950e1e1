using Rig.Records.Arrays;

namespace Rig.Records.Mat;

/// <summary>Labels samples from the fields beside them, in the structs that Simulink and dSPACE save.</summary>
internal static class StructLabels
{
    public static void Apply(Structs structs)
    {
        // dSPACE calls every block's output Out1 or Value, so that only the block's path tells them apart.
        var uses = structs.Items.CountBy(fields => fields.Text("Name") ?? "").ToDictionary();
        foreach (var fields in structs.Items)
        {
            if (IsSimulink(fields))
            {
                LabelSimulink(fields);
            }
            else if (fields.Get("Data") is Matrix data && fields.Text("Name") is { } name)
            {
                var parts = Steps(uses[name] > 1 ? $"{fields.Text("Path")}/{name}" : name);
                var own = parts.Length == 0 ? null : string.Join('/', parts.TakeLast(2));
                data.Labelled((index, label) => label with { Name = data.NameOf(index, own) });
            }
        }
    }

    /// <summary>Whether this is Simulink's "Structure" or "Structure With Time".</summary>
    public static bool IsSimulink(Fields fields) =>
        fields.Get("signals") is Structs { Items: [var first, ..] } && first.Get("values") is not null;

    private static void LabelSimulink(Fields fields)
    {
        (fields.Get("time") as Matrix)?.Labelled((_, label) => label with { Unit = "s", Role = ChannelRole.Time });
        foreach (var signal in ((Structs)fields.Get("signals")!).Items)
        {
            var name = signal.Text("label", "title")?.Trim('<', '>') ?? Steps(signal.Text("blockName")).LastOrDefault();
            var values = signal.Get("values") as Matrix;
            values?.Labelled((index, label) => label with { Name = values.NameOf(index, name) });
        }
    }

    private static string[] Steps(string? path) => (path ?? "").Replace("\"", "", StringComparison.Ordinal)
        .Split('/', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
}
