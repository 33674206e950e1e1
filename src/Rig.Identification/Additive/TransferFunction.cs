using System.Numerics;

namespace Rig.Identification.Additive;

/// <summary>
/// A continuous-time transfer function B(p)/A(p), with p in rad/s. Coefficients are in rising powers of p, and are
/// scaled so that A(0) = 1.
/// </summary>
public sealed class TransferFunction
{
    private readonly double[] numerator;
    private readonly double[] denominator;
    private PartialFractions? fractions;

    /// <summary>Makes B(p)/A(p). For 3/(0.25p² + 0.5p + 1), pass [3] and [1, 0.5, 0.25].</summary>
    /// <param name="numerator">b₀ to bₘ.</param>
    /// <param name="denominator">a₀ to aₙ, with n at least 1 and at least m, and neither a₀ nor aₙ zero.</param>
    /// <exception cref="IdentificationException">The coefficients do not make such a function.</exception>
    public TransferFunction(IReadOnlyList<double> numerator, IReadOnlyList<double> denominator)
    {
        ArgumentNullException.ThrowIfNull(numerator);
        ArgumentNullException.ThrowIfNull(denominator);
        Structures.Check([new(denominator.Count - 1, numerator.Count - 1)]);
        this.numerator = [.. numerator.Select(coefficient => coefficient / denominator[0])];
        this.denominator = [.. denominator.Select(coefficient => coefficient / denominator[0])];
        if (this.denominator[^1] == 0 || !this.numerator.Concat(this.denominator).All(double.IsFinite))
        {
            throw new IdentificationException("A transfer function needs finite coefficients, and a denominator whose first and last are not zero.");
        }
    }

    /// <summary>
    /// Keeps the poles as they were estimated: finding them again from the coefficients would lose digits.
    /// </summary>
    internal TransferFunction(PartialFractions fractions, int numeratorDegree)
    {
        (numerator, denominator) = fractions.ToPolynomials(numeratorDegree);
        this.fractions = fractions;
    }

    /// <summary>b₀ to bₘ.</summary>
    public IReadOnlyList<double> Numerator => numerator.AsReadOnly();

    /// <summary>1, then a₁ to aₙ.</summary>
    public IReadOnlyList<double> Denominator => denominator.AsReadOnly();

    /// <summary>The degrees n and m.</summary>
    public BlockOrder Order => new(denominator.Length - 1, numerator.Length - 1);

    /// <summary>All n poles, in rad/s.</summary>
    public IReadOnlyList<Complex> Poles => [.. Fractions.Poles.WithConjugates];

    internal PartialFractions Fractions => fractions ??= PartialFractions.Of(numerator, denominator);

    /// <summary>The frequency response.</summary>
    /// <param name="frequencyHz">Where to evaluate it.</param>
    public Complex Response(double frequencyHz) =>
        Fractions.Poles.Values.Select((_, i) => Fractions.Term(i).Response(frequencyHz, 0, 0)).Aggregate((Complex)Fractions.FeedThrough, Complex.Add);

    internal static TransferFunction Sum(TransferFunction left, TransferFunction right)
    {
        var (numerator, denominator) = Polynomials.AddRatios(left.numerator, left.denominator, right.numerator, right.denominator);
        return new(numerator, denominator);
    }
}
