namespace Rig.Identification;

/// <summary>What the input does between its samples.</summary>
public enum Hold
{
    /// <summary>It stays at each value until the next, as a DAC's output does.</summary>
    ZeroOrder,

    /// <summary>It moves in a straight line from each value to the next.</summary>
    Linear,

    /// <summary>
    /// It has no content above half the sample rate, as a force measured through an anti-alias filter.
    /// </summary>
    BandLimited,
}
