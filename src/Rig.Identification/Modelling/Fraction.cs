using System.Numerics;

namespace Rig.Identification.Modelling;

/// <summary>(Slope·x + Level) / ((x − q)(x − q̄)) + Direct + DirectSlope·x: one block's sampled response.</summary>
internal readonly record struct Fraction(double Slope, double Level, double Direct, double DirectSlope)
{
    /// <summary>r / (x − q) and its conjugate. A real pole counts twice, which its coefficient makes up for.</summary>
    public static Fraction Of(Complex residue, Complex q, double direct = 0, double directSlope = 0) =>
        new(2 * residue.Real, -2 * (residue.Real * q.Real + residue.Imaginary * q.Imaginary), direct, directSlope);

    /// <summary>The residue at q, where a pair's conjugate is left out.</summary>
    public Complex Residue(Complex q) =>
        q.Imaginary == 0 ? Slope : (Slope * q + Level) / new Complex(0, 2 * q.Imaginary);

    /// <summary>The rate of change from another fraction to this one over a small step.</summary>
    public Fraction RateFrom(Fraction before, double step) =>
        new(
            (Slope - before.Slope) / step,
            (Level - before.Level) / step,
            (Direct - before.Direct) / step,
            (DirectSlope - before.DirectSlope) / step);
}
