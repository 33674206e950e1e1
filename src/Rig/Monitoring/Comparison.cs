using System.Text.Json.Serialization;
using Rig.Results;

namespace Rig.Monitoring;

/// <summary>Two results side by side, mode by mode in rising frequency.</summary>
/// <param name="Changed">Whether any mode shifted, went or came.</param>
/// <param name="Modes">Every mode of either result.</param>
/// <param name="Warnings">What limits the comparison, each result's own warnings included.</param>
internal sealed record Comparison(bool Changed, IReadOnlyList<ModeChange> Modes, IReadOnlyList<string> Warnings)
{
    /// <summary>Null if the modes were paired by frequency alone.</summary>
    public ShapeBasis? Shapes { get; init; }

    public static Comparison Of(ResultDocument before, ResultDocument after) =>
        Of(ModeSet.Of(before), ModeSet.Of(after));

    public static Comparison Of(ModeSet before, ModeSet after)
    {
        var (basis, mac, doubts) = SharedShapes.Of(before, after);
        var partners = ModePairing.Pair(before.Modes, after.Modes, mac, basis?.Entries ?? 0);
        List<ModeChange> changes =
        [
            .. before.Modes.Select((mode, index) => partners[index] is { } k
                ? ModeChange.Between(mode.Estimate, after.Modes[k].Estimate, mac?[index][k])
                : ModeChange.Gone(mode.Estimate, after)),
            .. after.Modes.Where((_, k) => !partners.Contains(k)).Select(mode => ModeChange.New(before, mode.Estimate)),
        ];

        // A model may have hundreds of modes that the test never looked for.
        var unseen = changes.RemoveAll(change =>
            change.Verdict == Verdict.Unknown && (change.Before is null ? after : before).Result is null);
        List<string> warnings = [.. doubts];
        if (before.Result is null || after.Result is null)
        {
            warnings.Add("A Universal File's modes have no error bars, so each shift is judged by the test's alone."
                + (unseen > 0 ? $" Its modes that the other side could not have seen are not listed ({unseen})." : ""));
        }

        warnings.AddRange(before.Warnings.Select(warning => $"Before: {warning}"));
        warnings.AddRange(after.Warnings.Select(warning => $"After: {warning}"));
        changes = [.. changes.OrderBy(change => (change.Before ?? change.After)!.FrequencyHz)];
        return new(changes.Exists(change => change.IsFlagged), changes, warnings) { Shapes = basis };
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(Comparison))]
internal sealed partial class ComparisonJson : JsonSerializerContext;
