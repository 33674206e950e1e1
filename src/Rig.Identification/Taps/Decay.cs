namespace Rig.Identification.Taps;

/// <summary>A stretch of free motion, in samples.</summary>
/// <param name="Record">The index of the measurement.</param>
/// <param name="First">The first sample after the force has ended.</param>
/// <param name="Length">How many there are before the next tap or the record's end.</param>
/// <param name="Ringing">How many of those stand above the noise.</param>
internal sealed record Decay(int Record, int First, int Length, int Ringing);
