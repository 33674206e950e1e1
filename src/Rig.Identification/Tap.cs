namespace Rig.Identification;

/// <summary>A stretch of free motion that was found in a record with no input.</summary>
/// <param name="Record">The index of the measurement.</param>
/// <param name="Seconds">When the fitted stretch begins, counted from the measurement's first sample.</param>
/// <param name="DurationSeconds">How long it lasts.</param>
public sealed record Tap(int Record, double Seconds, double DurationSeconds);
