using Rig.Results;

namespace Rig.Monitoring;

/// <summary>
/// The warnings under which the modes may be wrong by more than their error bars. The others only say how far a
/// sound result reaches.
/// </summary>
internal static class SeriousWarnings
{
    private static readonly string[] NoSignalCodes = ["no-excitation", "unrelated"];

    private static readonly string[] Codes =
        [.. NoSignalCodes, "no-input", "clipping", "poor-fit", "not-converged", "fit-failed", "aliased", "drifted"];

    public static IEnumerable<string> Of(ResultDocument result) =>
        from warning in result.Warnings.Zip(result.WarningCodes)
        where Codes.Contains(warning.Second)
        select warning.First;

    /// <summary>The warning that the drive or the sensors were dead, if there is one.</summary>
    public static string? NoSignal(ResultDocument result) =>
        result.Warnings.Zip(result.WarningCodes)
            .FirstOrDefault(warning => NoSignalCodes.Contains(warning.Second)).First;
}
