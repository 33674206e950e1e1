using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Rig.Identification.Additive.Filtering;

/// <summary>Rebuilds a band-limited signal between its samples, to about 1e-5 up to 0.45 of the sample rate.</summary>
internal static class SincInterpolation
{
    private const int Degree = 6;
    private const int Reach = 48;
    private const double KaiserShape = 12;

    /// <summary>
    /// The coefficients, by [power][k], of the polynomials in s that give the signal at k − whole − part − s, for s
    /// from 0 to 1.
    /// </summary>
    public static double[][] Polynomials(double[] samples, int whole, double part)
    {
        double[] nodes = [.. Enumerable.Range(0, Degree + 1).Select(node => (1 - Math.Cos(Math.PI * node / Degree)) / 2)];
        var powers = Matrix<double>.Build.Dense(Degree + 1, Degree + 1, (node, power) => Math.Pow(nodes[node], power)).LU();
        double[][] coefficients = [.. nodes.Select(_ => new double[samples.Length])];
        for (int tap = -Reach; tap <= Reach + 2; tap++)
        {
            var weights = powers.Solve(Vector<double>.Build.Dense(nodes.Length, node => Kernel(tap - part - nodes[node])));
            int shift = whole + tap, count = samples.Length - Math.Abs(shift);
            for (int power = 0; power <= Degree && count > 0; power++)
            {
                Signals.Add(coefficients[power].AsSpan(Math.Max(shift, 0), count), weights[power], samples.AsSpan(Math.Max(-shift, 0), count));
            }
        }

        return coefficients;
    }

    private static double Kernel(double distance) => Math.Abs(distance) >= Reach
        ? 0
        : Trig.Sinc(distance) * SpecialFunctions.BesselI0(KaiserShape * Math.Sqrt(1 - (distance * distance / (Reach * Reach)))) / SpecialFunctions.BesselI0(KaiserShape);
}
