using System.Numerics;
using MathNet.Numerics;
using Rig.Identification.Additive.Filtering;

namespace Rig.Identification.Additive;

/// <summary>Real polynomials, as their coefficients in rising powers.</summary>
internal static class Polynomials
{
    public static Complex Evaluate(double[] coefficients, Complex at) => Polynomial.Evaluate(at, coefficients);

    /// <summary>b/a + d/c over the common denominator. A leading coefficient that is zero keeps its place.</summary>
    public static (double[] Numerator, double[] Denominator) AddRatios(double[] b, double[] a, double[] d, double[] c)
    {
        double[] numerator = new double[Math.Max(b.Length + c.Length, d.Length + a.Length) - 1], denominator = new double[a.Length + c.Length - 1];
        AddProduct(numerator, b, c);
        AddProduct(numerator, d, a);
        AddProduct(denominator, a, c);
        return (numerator, denominator);
    }

    /// <summary>
    /// The roots of a polynomial that is 1 at zero. Partial fractions cannot hold a repeated root, so one is split by
    /// the least change of the constant term that does it.
    /// </summary>
    public static PoleSet DistinctRoots(double[] coefficients)
    {
        // The companion matrix gives accurate eigenvalues only for roots whose size is near 1.
        double size = Math.Pow(Math.Abs(coefficients[^1]), -1.0 / (coefficients.Length - 1));
        double[] scaled = [.. coefficients.Select((coefficient, power) => coefficient * Math.Pow(size, power))];
        var roots = FindRoots.Polynomial(scaled);
        for (double nudge = 1e-13; nudge < 1e-8 && AreCrowded(roots); nudge *= 10)
        {
            roots = FindRoots.Polynomial([1 + nudge, .. scaled.Skip(1)]);
        }

        return new(roots.Where(root => root.Imaginary >= 0).Select(root => root * size).OrderBy(root => root.Magnitude));
    }

    /// <summary>
    /// Whether some root is so near to others that their partial fractions would cancel to seven digits.
    /// </summary>
    private static bool AreCrowded(Complex[] roots) => roots.Index().Any(root => roots
        .Where((_, i) => i != root.Index)
        .Select(other => (1 - (other / root.Item)).Magnitude)
        .Where(distance => distance < 0.2)
        .Aggregate(1.0, (product, distance) => product * distance) < 1e-7);

    private static void AddProduct(double[] sum, double[] left, double[] right)
    {
        for (int power = 0; power < left.Length; power++)
        {
            Signals.Add(sum.AsSpan(power, right.Length), left[power], right);
        }
    }
}
