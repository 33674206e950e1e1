using System.Numerics;

namespace Rig.Identification.Tests.Study;

/// <summary>What lies between one accelerometer and its samples. None of its poles is a mode.</summary>
/// <param name="CouplingHz">The corner of its AC coupling.</param>
/// <param name="CornerHz">The corner of its fourth-order Butterworth anti-alias filter.</param>
/// <param name="DelaySamples">Its converter's delay.</param>
internal sealed record SensorChain(double CouplingHz, double CornerHz, double DelaySamples)
{
    /// <summary>The filter and the hold leave under 1e-4 of the images beyond this many.</summary>
    private const int Images = 4;

    public static SensorChain Drawn(Random random) =>
        new(random.Between(0.5, 3), random.Between(300, 380), random.Between(0, 3));

    /// <summary>
    /// The samples of a system's steady response to a held drive that repeats. Sampling folds the images together:
    /// G(z) = (1 − 1/z)/h · Σ G(s + jkΩ) / (s + jkΩ), with Ω the rate in rad/s.
    /// </summary>
    public static double[] Held(double[] drive, Func<Complex, Complex> system) => Specimen.Filtered(drive, s =>
        (1 - Complex.Exp(-s / Specimen.Rate)) * Specimen.Rate * Enumerable.Range(-Images, 2 * Images + 1)
            .Select(k => s + new Complex(0, 2 * Math.PI * Specimen.Rate * k))
            .Aggregate(Complex.Zero, (sum, image) => sum + system(image) / image));

    public Complex Response(Complex s)
    {
        var x = s / (2 * Math.PI * CornerHz);
        var lowPass = (x * x + 2 * Math.Sin(Math.PI / 8) * x + 1) * (x * x + 2 * Math.Cos(Math.PI / 8) * x + 1);
        return s / (s + 2 * Math.PI * CouplingHz) / lowPass * Complex.Exp(-s * DelaySamples / Specimen.Rate);
    }
}
