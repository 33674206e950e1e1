using System.Numerics;
using System.Runtime.CompilerServices;

namespace Rig.Identification.Numerics;

/// <summary>
/// The local rational method (McKelvey and Guérin, 2012): over a few neighbouring lines, Y = Σ N(x)·C / D(x), with a
/// quadratic N for each carrier C and at most two poles in D. With none it is the local polynomial method. D is found
/// by the iteration of Sanathanan and Koerner (1963), which minimises |Y + δ(x)·Y / D − Σ N·C / D|² and adds δ to D.
/// With the columns of δ last, one regression gives both the numerators over D and the next D.
/// </summary>
internal sealed class LocalRational
{
    public const int Terms = 3;

    /// <summary>
    /// Two poles that are free to sit on the largest lines gain this much log-likelihood about once in a hundred. They
    /// get a second iteration if the first gains the lesser amount.
    /// </summary>
    private const double ChanceGain = 12, PromisingGain = 3;

    private readonly Complex[] x;
    private readonly IReadOnlyList<Complex[]> carriers;
    private readonly Complex[] target;
    private readonly Complex[] denominator;
    private readonly int held;
    private readonly ComplexRegression regression;
    private Complex[]? numerators;

    /// <param name="x">Where the lines lie, within about 1 of zero.</param>
    /// <param name="carriers">Each carrier on those lines.</param>
    /// <param name="target">The signal Y.</param>
    /// <param name="denominator">The coefficients of D, in rising powers.</param>
    /// <param name="held">The power whose coefficient the iteration leaves at 1.</param>
    private LocalRational(
        Complex[] x, IReadOnlyList<Complex[]> carriers, Complex[] target, Complex[] denominator, int held)
    {
        (this.x, this.carriers, this.target, this.denominator, this.held) = (x, carriers, target, denominator, held);
        regression = Regress();
        Misfit = regression.Misfit(Coefficients);
        HasPoles = denominator.AsSpan(1).ContainsAnyExcept(Complex.Zero);
        Freedoms = Math.Max(x.Length - Coefficients - (HasPoles ? denominator.Length - 1 : 0), 1);
    }

    /// <summary>The sum of squares that is left.</summary>
    public double Misfit { get; }

    /// <summary>How many lines' worth of noise the misfit holds.</summary>
    public int Freedoms { get; }

    public bool HasPoles { get; }

    public double NoisePower => Misfit / Freedoms;

    private int Coefficients => Terms * carriers.Count;

    /// <summary>The fit with two poles if they lower the misfit by more than chance would, or else with none.</summary>
    public static LocalRational Best(Complex[] x, IReadOnlyList<Complex[]> carriers, Complex[] target)
    {
        var plain = new LocalRational(x, carriers, target, [1, 0, 0], held: 0);
        if (plain.Freedoms < 2 * Terms)
        {
            return plain;
        }

        var rational = plain.Next();
        if (Gain(rational) > PromisingGain && rational.Next() is var next && next.Misfit < rational.Misfit)
        {
            rational = next;
        }

        return Gain(rational) > ChanceGain ? rational : plain;

        double Gain(LocalRational fit) => fit.Freedoms * Math.Log(plain.Misfit / fit.Misfit);
    }

    /// <summary>The best fit that some iterations reach from one or two starting poles.</summary>
    public static LocalRational From(
        Complex[] x, IReadOnlyList<Complex[]> carriers, Complex[] target, Complex[] poles, int iterations)
    {
        Complex[] denominator = poles is [var a, var b] ? [a * b, -a - b, 1] : [-poles[0], 1];
        var last = new LocalRational(x, carriers, target, denominator, held: poles.Length);
        var best = last;
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            last = last.Next();
            best = last.Misfit < best.Misfit ? last : best;
        }

        return best;
    }

    /// <summary>The roots of a denominator with one or two poles.</summary>
    public Complex[] Poles()
    {
        if (denominator.Length == 2)
        {
            return [-denominator[0] / denominator[1]];
        }

        var (middle, product) = (-denominator[1] / (2 * denominator[2]), denominator[0] / denominator[2]);
        var half = Complex.Sqrt(middle * middle - product);
        return [middle - half, middle + half];
    }

    public Complex[] Fitted()
    {
        var fitted = new Complex[x.Length];
        for (var c = 0; c < carriers.Count; c++)
        {
            var carrier = carriers[c];
            for (var k = 0; k < x.Length; k++)
            {
                fitted[k] += Response(x[k], c) * carrier[k];
            }
        }

        return fitted;
    }

    /// <summary>N / D for one carrier.</summary>
    public Complex Response(Complex at, int carrier)
    {
        numerators ??= regression.Solve(Coefficients);
        return Polynomial(numerators.AsSpan(carrier * Terms, Terms), at) * Inverse(at);
    }

    /// <summary>The variance of <see cref="Response"/>, with D taken as known.</summary>
    public double Variance(Complex at, int carrier)
    {
        Span<Complex> shares = stackalloc Complex[Coefficients];
        Powers(Inverse(at), at, shares.Slice(carrier * Terms, Terms));
        return NoisePower * regression.Variance(shares);
    }

    /// <summary>The share of one line's own value that is in its fitted value.</summary>
    public double Leverage(int line)
    {
        Span<Complex> row = stackalloc Complex[Coefficients];
        for (var c = 0; c < carriers.Count; c++)
        {
            Powers(carriers[c][line] * Inverse(x[line]), x[line], row.Slice(c * Terms, Terms));
        }

        return regression.Variance(row);
    }

    private static void Powers(Complex factor, Complex at, Span<Complex> powers)
    {
        foreach (ref var power in powers)
        {
            (power, factor) = (factor, factor * at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Complex Polynomial(ReadOnlySpan<Complex> coefficients, Complex at)
    {
        var sum = coefficients[^1];
        for (var power = coefficients.Length - 2; power >= 0; power--)
        {
            sum = sum * at + coefficients[power];
        }

        return sum;
    }

    private static void Multiply(ReadOnlySpan<Complex> left, ReadOnlySpan<Complex> right, Span<Complex> products)
    {
        for (var k = 0; k < left.Length; k++)
        {
            products[k] = left[k] * right[k];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Complex Inverse(Complex at)
    {
        var divisor = Polynomial(denominator, at);
        return Complex.Conjugate(divisor) * (1 / (divisor.Power() + 1e-200));
    }

    /// <summary>Regresses Y on each xᵖ·C / D, and then on each xᵖ·Y / D but for the held power.</summary>
    private ComplexRegression Regress()
    {
        var (rows, free) = (x.Length, denominator.Length - 1);
        using var scratch = new Scratch(2 * rows * (Coefficients + free + 1));
        var matrix = scratch.Pairs;

        // The target's own column serves for 1 / D until the others are made.
        var inverses = matrix[^rows..];
        for (var k = 0; k < rows; k++)
        {
            inverses[k] = Inverse(x[k]);
        }

        for (var c = 0; c <= carriers.Count; c++)
        {
            var columns = matrix[(c * Terms * rows)..];
            Multiply(c < carriers.Count ? carriers[c] : target, inverses, columns);
            if (c == carriers.Count && held == 0)
            {
                Multiply(x, columns, columns);
            }

            for (var power = 1; power < (c < carriers.Count ? Terms : free); power++)
            {
                Multiply(x, columns[((power - 1) * rows)..], columns[(power * rows)..]);
            }
        }

        target.CopyTo(inverses);
        return new(matrix, rows);
    }

    private LocalRational Next()
    {
        var changes = regression.Solve(Coefficients + denominator.Length - 1).AsSpan(Coefficients);
        Complex[] next = [.. denominator];
        for (var n = 0; n < changes.Length; n++)
        {
            next[held == 0 ? n + 1 : n] -= changes[n];
        }

        return Array.TrueForAll(next, Complex.IsFinite) ? new(x, carriers, target, next, held) : this;
    }
}
