namespace Rig.Acquisition.Capturing;

internal enum Outcome
{
    /// <summary>Every tick was played and recorded.</summary>
    Done,

    /// <summary>The caller stopped it.</summary>
    Stopped,

    /// <summary>A sensor passed its abort level.</summary>
    Aborted,

    /// <summary>The rig, its link or the disk failed.</summary>
    Failed,
}

/// <summary>
/// How a capture ended. Whatever the outcome, the record holds an unbroken run of ticks from the first.
/// </summary>
/// <param name="Outcome">The kind of end.</param>
/// <param name="Cause">Why it ended early, fit to show to a user; null when done.</param>
/// <param name="Ticks">How many ticks the record holds.</param>
/// <param name="Warnings">What the user should know about them. The record holds these too.</param>
internal sealed record CaptureResult(Outcome Outcome, string? Cause, long Ticks, IReadOnlyList<string> Warnings);
