using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.IntegralTransforms;

namespace Rig.Identification.Tests.Study;

/// <summary>Seeded numbers and signals. Frequencies are in cycles per sample.</summary>
internal static class Draw
{
    /// <summary>The numbers for one record of a family.</summary>
    public static Random For(string family, int seed) => new(seed * 7919 + family.Sum(letter => letter));

    public static int Sign(this Random random) => random.Next(2) * 2 - 1;

    public static double Between(this Random random, double low, double high) => low + (high - low) * random.NextDouble();

    public static double LogBetween(this Random random, double low, double high) => Math.Exp(random.Between(Math.Log(low), Math.Log(high)));

    public static double[] White(this Random random, int length) => [.. Normal.Samples(random, 0, 1).Take(length)];

    /// <summary>Every line between two frequencies, with random phases and unit variance.</summary>
    public static double[] Multisine(this Random random, int length, double low = 0.002, double high = 0.4)
    {
        var lines = new Complex[length];
        int first = Math.Max(1, (int)(low * length)), last = (int)(high * length);
        for (var k = first; k <= last; k++)
        {
            lines[k] = Complex.FromPolarCoordinates(Math.Sqrt(2.0 / (last - first + 1)), random.Between(0, 2 * Math.PI));
        }

        Fourier.Inverse(lines, FourierOptions.NoScaling);
        return [.. lines.Select(value => value.Real)];
    }

    /// <summary>A smooth hit of unit height, with next to nothing at half the sample rate.</summary>
    public static double[] Hit(int length, double at) => [.. Enumerable.Range(0, length).Select(n => Math.Exp(-Math.Pow((n - at) / 1.8, 2)))];

    /// <summary>A signal with white noise added, at a ratio of powers in dB.</summary>
    public static double[] Sensed(this Random random, double[] signal, double snrDb) =>
        signal.Plus(random.White(signal.Length), signal.Rms() * Math.Pow(10, -snrDb / 20));

    public static double[] Plus(this double[] signal, double[] other, double weight = 1)
    {
        var sum = new double[signal.Length];
        for (var n = 0; n < sum.Length; n++)
        {
            sum[n] = signal[n] + weight * other[n];
        }

        return sum;
    }

    public static double[] Times(this double[] signal, double factor) =>
        Array.ConvertAll(signal, value => factor * value);

    public static double[] Repeated(this double[] period, int count) =>
        [.. Enumerable.Repeat(period, count).SelectMany(samples => samples)];

    public static double Rms(this IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}
