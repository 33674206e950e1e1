using Rig.Results;

namespace Rig.Reports;

/// <summary>What a table says of a mode beside its numbers.</summary>
internal static class ModeRemarks
{
    /// <summary>A mode that is further than this share from where one was added is not that one.</summary>
    private const double AddedReach = 0.1;

    /// <summary>Empty for an ordinary mode.</summary>
    public static string Of(ResultDocument result, ModeEntry mode)
    {
        bool isAdded = result.Edits?.AddedHz.Any(hz => Math.Abs((mode.FrequencyHz / hz) - 1) < AddedReach
            && result.Modes.MinBy(other => Math.Abs(other.FrequencyHz - hz)) == mode) ?? false;
        string?[] remarks =
        [
            isAdded ? "added by hand" : null,
            mode.DampingRatio < 0 ? "growing" : null,
            mode.AmplitudeDependence is null ? null : "changes with amplitude",
        ];
        return string.Join(", ", remarks.OfType<string>());
    }
}
