using System.Text.Json.Serialization;
using Rig.Results;

namespace Rig.Monitoring;

/// <summary>Two results side by side, mode by mode in rising frequency.</summary>
/// <param name="Changed">Whether any mode shifted, went or came.</param>
/// <param name="Modes">Every mode of either result.</param>
/// <param name="Warnings">What limits the comparison, each result's own warnings included.</param>
internal sealed record Comparison(bool Changed, IReadOnlyList<ModeChange> Modes, IReadOnlyList<string> Warnings)
{
    public static Comparison Of(ResultDocument before, ResultDocument after)
    {
        bool sameOutputs = HaveSameOutputs(before, after);
        var partners = ModePairing.Pair(before.Modes, after.Modes, sameOutputs);
        List<ModeChange> changes =
        [
            .. before.Modes.Zip(partners, (mode, partner) =>
                partner is { } k
                    ? ModeChange.Between(mode, after.Modes[k], sameOutputs)
                    : ModeChange.Gone(mode, after)),
            .. after.Modes.Where((_, k) => !partners.Contains(k)).Select(mode => ModeChange.New(before, mode)),
        ];
        List<string> warnings =
        [
            .. before.Warnings.Select(warning => $"Before: {warning}"),
            .. after.Warnings.Select(warning => $"After: {warning}"),
        ];
        if (!sameOutputs)
        {
            warnings.Insert(0, "The records have different outputs, so their modes are paired by frequency alone.");
        }

        return new(
            changes.Exists(change => change.IsFlagged),
            [.. changes.OrderBy(change => (change.Before ?? change.After)!.FrequencyHz)],
            warnings);
    }

    public static bool HaveSameOutputs(ResultDocument first, ResultDocument second) =>
        first.Outputs.Select(output => output.Name).SequenceEqual(second.Outputs.Select(output => output.Name));
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(Comparison))]
internal sealed partial class ComparisonJson : JsonSerializerContext;
