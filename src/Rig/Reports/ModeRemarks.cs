using Rig.Results;

namespace Rig.Reports;

/// <summary>What a table says of a mode beside its numbers.</summary>
internal static class ModeRemarks
{
    /// <summary>A mode that is further than this share from where one was added is not that one.</summary>
    private const double AddedReach = 0.1;

    /// <summary>On a real structure most modes may change with amplitude, so that gets a sign and not words.</summary>
    public static string SignOf(ModeEntry mode) => mode.AmplitudeDependence is null ? "" : "†";

    /// <summary>What the sign means; null if no mode has it.</summary>
    public static string? Footnote(ResultDocument result) => result.Modes.Any(mode => SignOf(mode).Length > 0)
        ? "† changes with amplitude; see Amplitude, below."
        : null;

    /// <summary>Empty for an ordinary mode.</summary>
    public static string Of(ResultDocument result, ModeEntry mode)
    {
        bool isAdded = result.Edits?.AddedHz.Any(hz => Math.Abs((mode.FrequencyHz / hz) - 1) < AddedReach
            && result.Modes.MinBy(other => Math.Abs(other.FrequencyHz - hz)) == mode) ?? false;
        double? trueHz = result.Procedure?.Aliasing?.Modes
            .FirstOrDefault(checkedMode => checkedMode.FrequencyHz == mode.FrequencyHz)?.TrueFrequencyHz;
        string?[] remarks =
        [
            isAdded ? "added by hand" : null,
            mode.DampingRatio < 0 ? "growing" : null,
            trueHz is { } hz ? $"alias of {Digits.Plain(hz, 5)} Hz" : null,
        ];
        return string.Join(", ", remarks.OfType<string>());
    }
}
