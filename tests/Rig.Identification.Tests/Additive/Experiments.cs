using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Rig.Identification.Additive;

namespace Rig.Identification.Tests.Additive;

/// <summary>Small simulated records for the additive estimators, sampled at 1 kHz.</summary>
internal static class Experiments
{
    public const double Period = 0.001;

    public static AdditiveModel TwoModes => new(Resonance(30, 0.02, 1), Resonance(110, 0.01, -0.4));

    public static TransferFunction Resonance(double hz, double damping, double gain, Sensor sensor = Sensor.Displacement)
    {
        double omega = 2 * Math.PI * hz;
        return new([.. new double[(int)sensor], gain], [1, 2 * damping / omega, 1 / (omega * omega)]);
    }

    public static double[] Noise(int seed, int count = 3000) => [.. Normal.Samples(new Random(seed), 0, 1).Take(count)];

    /// <summary>
    /// Adds noise of a share of the signal's size: white, or coloured by a first-order filter with this pole.
    /// </summary>
    public static double[] Noisy(double[] signal, double share, int seed, double pole = 0)
    {
        double size = share * signal.PopulationStandardDeviation() * Math.Sqrt(1 - (pole * pole)), state = 0;
        return [.. signal.Zip(Noise(seed, signal.Length), (value, noise) => value + (state = (pole * state) + (size * noise)))];
    }

    public static Measurement Record(AdditiveModel model, int seed, double noise = 0.05, double noisePole = 0) =>
        new(Noise(seed), Noisy(model.Simulate(Noise(seed), Period), noise, seed + 100_000, noisePole), Period);

    public static void AssertTwoModes(AdditiveFit fit, double gainScale = 1, double timeScale = 1)
    {
        Assert.True(fit.Converged);
        Assert.Collection(fit.Modes, mode => AssertMode(mode, 30 / timeScale, 0.02, gainScale), mode => AssertMode(mode, 110 / timeScale, 0.01, -0.4 * gainScale));
    }

    /// <summary>The truth lies within the error bars, and the error bars are tight.</summary>
    public static void AssertMode(Mode mode, double hz, double damping, double gain)
    {
        Assert.Equal(hz, mode.FrequencyHz, 4 * mode.FrequencyStdHz);
        Assert.Equal(damping, mode.DampingRatio, 4 * mode.DampingStd);
        Assert.Equal(gain, mode.Gains[0][0], 4 * mode.GainStds[0][0]);
        Assert.InRange(mode.DampingStd / damping, 0, 0.05);
        Assert.Null(mode.Doubt);
        Assert.InRange(mode.Evidence, 20, double.MaxValue);
    }

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double share)
    {
        double size = expected.Max(Math.Abs);
        Assert.Equal(expected, actual, (left, right) => Math.Abs(left - right) <= share * size);
    }
}
