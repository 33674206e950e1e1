namespace Rig.Identification.Ambient;

/// <summary>A peak of a power spectrum.</summary>
/// <param name="Hz">The undamped natural frequency.</param>
/// <param name="WidthHz">Half its width at half power: the damping ratio times that frequency.</param>
internal readonly record struct Resonance(double Hz, double WidthHz)
{
    public double Damping => WidthHz / Hz;

    /// <summary>How many widths a frequency is off, such that a velocity's peak is exactly 1 / (1 + u²).</summary>
    public double Offset(double hz) => (hz * hz - Hz * Hz) / (2 * WidthHz * hz);

    /// <summary>The peak at a frequency, with a height of 1.</summary>
    public double Height(double hz) => Offset(hz) is var offset ? 1 / (1 + offset * offset) : 0;

    /// <summary>The distance between two peaks, in the sum of their widths.</summary>
    public double Apart(Resonance other) => Math.Abs(Hz - other.Hz) / (WidthHz + other.WidthHz);
}
