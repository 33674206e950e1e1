using Rig.Acquisition.Hits;

namespace Rig.Acquisition.Capturing;

internal enum Outcome
{
    /// <summary>It recorded all that it was meant to.</summary>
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
internal sealed record CaptureResult(Outcome Outcome, string? Cause, long Ticks, IReadOnlyList<string> Warnings)
{
    /// <summary>The largest share of its <see cref="Headroom"/> that any sensor used.</summary>
    public double UsedShare { get; init; }

    /// <summary>The name of that sensor.</summary>
    public string FullestSensor { get; init; } = "";

    public bool IsClipped { get; init; }

    /// <summary>Whether the drive ramped out early, because a sensor had little room left.</summary>
    public bool BackedOff { get; init; }

    /// <summary>The hit that was waited for; null if none came.</summary>
    public Hit? Hit { get; init; }
}
