using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;

namespace Rig.Identification.Numerics;

/// <summary>The few statistics that the search takes thousands of times.</summary>
internal static class Statistics
{
    /// <summary>The median size of a normal variable, in standard deviations.</summary>
    public const double MedianOfNormal = 0.6745;

    public static double Mean(ReadOnlySpan<double> values) => Vectors.Sum(values) / values.Length;

    public static double MeanSquare(ReadOnlySpan<double> values, double about)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += (value - about) * (value - about);
        }

        return sum / values.Length;
    }

    public static double Variance(ReadOnlySpan<double> values) => MeanSquare(values, Mean(values));

    /// <summary>The median. It reorders the values.</summary>
    public static double Median(double[] values) => ArrayStatistics.MedianInplace(values);

    /// <summary>What the mean of some exponential powers of unit mean passes about once in five hundred.</summary>
    public static double MeanPowerLimit(double count) => 1 + 3 / Math.Sqrt(count) + 2 / count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Power(this Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;

    /// <summary>
    /// The χ² value that chance exceeds as rarely as a normal one exceeds <paramref name="sigmas"/> (Wilson and
    /// Hilferty).
    /// </summary>
    public static double ChiSquareLimit(double freedoms, double sigmas)
    {
        if (freedoms <= 0)
        {
            return 0;
        }

        var variance = 2 / (9 * freedoms);
        var root = 1 - variance + sigmas * Math.Sqrt(variance);
        return freedoms * root * root * root;
    }
}
