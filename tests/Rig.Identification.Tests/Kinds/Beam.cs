using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.IntegralTransforms;

namespace Rig.Identification.Tests.Kinds;

/// <summary>
/// A pinned beam of unit length, whose mode n has the mass-normalised shape sin(nπx). It shares no code with Rig.
/// </summary>
internal sealed class Beam(params (double Hz, double Damping)[] modes)
{
    public const double Rate = 1000;

    public static Beam Usual { get; } = new((23, 0.012), (87, 0.008), (196, 0.015));

    public static double Shape(int mode, double at) => Math.Sin((mode + 1) * Math.PI * at);

    public static double[] Noise(Random random, int length, double size = 1) =>
        [.. Normal.Samples(random, 0, size).Take(length)];

    /// <summary>Soft blows of unit height, at some samples.</summary>
    public static double[] Blows(int length, params int[] samples) =>
        [.. Enumerable.Range(0, length).Select(n => samples.Sum(at => Math.Exp(-Math.Pow(n - at, 2) / 2.5)))];

    public static double[] Sum(params double[][] signals) =>
        [.. signals[0].Select((_, n) => signals.Sum(one => one[n]))];

    /// <summary>A signal with white noise of some share of its RMS value.</summary>
    public static double[] Sensed(Random random, double[] signal, double share) =>
        Sum(signal, Noise(random, signal.Length, share * Math.Sqrt(signal.Average(value => value * value))));

    public Complex Accelerance(double hz, double at, double by)
    {
        var sum = Complex.Zero;
        foreach (var (n, (natural, damping)) in modes.Index())
        {
            sum -= Shape(n, at) * Shape(n, by) * hz * hz
                / new Complex(natural * natural - hz * hz, 2 * damping * natural * hz);
        }

        return sum;
    }

    /// <summary>The acceleration from rest. The force's length must be a power of two.</summary>
    public double[] Respond(double[] force, double at, double by)
    {
        Complex[] spectrum = [.. force.Select(value => (Complex)value), .. new Complex[3 * force.Length]];
        Fourier.Forward(spectrum, FourierOptions.Matlab);
        for (var k = 0; k < spectrum.Length; k++)
        {
            spectrum[k] *= 2 * k < spectrum.Length ? 2 * Accelerance(k * Rate / spectrum.Length, at, by) : 0;
        }

        Fourier.Inverse(spectrum, FourierOptions.Matlab);
        return [.. spectrum.Take(force.Length).Select(value => value.Real)];
    }

    /// <summary>
    /// The result has these modes and no others, inside error bars that are under some share of the damping.
    /// </summary>
    public void AssertModes(IdentificationResult result, double loosest = 0.05)
    {
        Assert.True(
            modes.Length == result.Modes.Count,
                $"Found {string.Join(", ", result.Modes.Select(one => one.FrequencyHz))}");
        foreach (var (truth, mode) in modes.Zip(result.Modes))
        {
            Assert.Equal(truth.Hz, mode.FrequencyHz, 4 * mode.FrequencyStdHz);
            Assert.Equal(truth.Damping, mode.DampingRatio, 4 * mode.DampingStd);
            Assert.InRange(mode.DampingStd / truth.Damping, 0, loosest);
        }
    }

    public static void AssertShapes(IdentificationResult result, double[] places, double leastMac = 0.99)
    {
        foreach (var (n, mode) in result.Modes.Index())
        {
            Assert.Equal(places.Length, mode.Shape.Count);
            var product = mode.Shape.Zip(places, (entry, at) => entry * Shape(n, at)).Aggregate(Complex.Add).Magnitude;
            var sizes = mode.Shape.Sum(entry => Math.Pow(entry.Magnitude, 2)) * places.Sum(at =>
                Math.Pow(Shape(n, at), 2));
            Assert.InRange(product * product / sizes, leastMac, 1.001);
        }
    }

    /// <summary>Each mode's mass is that of its shape with a largest entry of 1.</summary>
    public static void AssertMasses(IdentificationResult result, double[] places)
    {
        foreach (var (n, mode) in result.Modes.Index())
        {
            var truth = 1 / places.Max(at => Math.Pow(Shape(n, at), 2));
            Assert.NotNull(mode.ModalMass);
            Assert.Equal(truth, mode.ModalMass.Mass, 0.03 * truth);
            Assert.All(places.Zip(mode.ModalMass.NormalisedShape), point =>
                Assert.Equal(Math.Abs(Shape(n, point.First)), Math.Abs(point.Second), 0.03));
        }
    }
}
