using System.Numerics;

namespace Rig.Identification.Numerics;

/// <summary>
/// The local rational method (McKelvey and Guérin, 2012): over a few neighbouring lines, Y = Σ N(x)·C / D(x), with a
/// quadratic N for each carrier C and at most two poles in D. With none it is the local polynomial method. D is found
/// by the iteration of Sanathanan and Koerner (1963), and the numerators then by least squares.
/// </summary>
internal sealed class LocalRational
{
    public const int Terms = 3;

    private readonly Complex[] denominator;
    private readonly Complex[] numerators;

    /// <summary>Fits the numerators over a given denominator, whose coefficients are in rising powers.</summary>
    public LocalRational(Complex[] x, IReadOnlyList<Complex[]> carriers, Complex[] target, Complex[] denominator)
    {
        this.denominator = denominator;
        Columns = Powers(x, carriers, Inverses(x, denominator));
        Regression = new(Columns, target);
        numerators = Regression.Solve(Columns.Count);
        Misfit = Regression.Misfit(Columns.Count);
        Freedoms = Math.Max(x.Length - Columns.Count - denominator.Length + 1, 1);
    }

    public List<Complex[]> Columns { get; }

    public ComplexRegression Regression { get; }

    /// <summary>The sum of squares that is left.</summary>
    public double Misfit { get; }

    /// <summary>How many lines' worth of noise the misfit holds.</summary>
    public int Freedoms { get; }

    public bool HasPoles => denominator.Length > 1;

    public double NoisePower => Misfit / Freedoms;

    /// <summary>The fit with two poles if they lower the misfit by more than chance would, or else with none.</summary>
    public static LocalRational Best(Complex[] x, IReadOnlyList<Complex[]> carriers, Complex[] target)
    {
        // Two poles that are free to sit on the largest lines gain this much log-likelihood about once in a hundred.
        const double ChanceGain = 12;
        var plain = new LocalRational(x, carriers, target, [1]);
        if (plain.Freedoms < 2 * Terms)
        {
            return plain;
        }

        var rational = new LocalRational(x, carriers, target, Step(x, carriers, target, [1, 0, 0], 0));
        if (rational.Misfit < plain.Misfit)
        {
            var next = new LocalRational(x, carriers, target, Step(x, carriers, target, rational.denominator, 0));
            rational = next.Misfit < rational.Misfit ? next : rational;
        }

        return rational.Freedoms * Math.Log(plain.Misfit / rational.Misfit) > ChanceGain ? rational : plain;
    }

    /// <summary>The best fit that some iterations reach from one or two starting poles.</summary>
    public static LocalRational From(
        Complex[] x,
        IReadOnlyList<Complex[]> carriers,
        Complex[] target,
        Complex[] poles,
        int iterations)
    {
        Complex[] denominator = poles is [var a, var b] ? [a * b, -a - b, 1] : [-poles[0], 1];
        var best = new LocalRational(x, carriers, target, denominator);
        for (var iteration = 0; iteration < iterations; iteration++)
        {
            denominator = Step(x, carriers, target, denominator, poles.Length);
            var next = new LocalRational(x, carriers, target, denominator);
            best = next.Misfit < best.Misfit ? next : best;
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

    public Complex[] Fitted() => Regression.Combine(numerators);

    /// <summary>N / D for one carrier.</summary>
    public Complex Response(Complex x, int carrier) =>
        Polynomial(numerators.AsSpan(carrier * Terms, Terms), x) / Polynomial(denominator, x);

    /// <summary>The variance of <see cref="Response"/>, with D taken as known.</summary>
    public double Variance(Complex x, int carrier)
    {
        var shares = new Complex[Columns.Count];
        for (var power = 0; power < Terms; power++)
        {
            shares[carrier * Terms + power] =
                power == 0 ? 1 / Polynomial(denominator, x) : shares[carrier * Terms + power - 1] * x;
        }

        return NoisePower * Regression.Variance(shares);
    }

    /// <summary>Minimises |D·Y − Σ N·C|² / |D₀|² with one coefficient of D held.</summary>
    private static Complex[] Step(
        Complex[] x,
        IReadOnlyList<Complex[]> carriers,
        Complex[] target,
        Complex[] before,
        int held)
    {
        var inverses = Inverses(x, before);
        var targets = Powers(x, [target], inverses);
        int[] free = [.. Enumerable.Range(0, before.Length).Where(power => power != held)];
        List<Complex[]> columns = [.. Powers(x, carriers, inverses), .. free.Select(power => targets[power])];
        var solution = new ComplexRegression(columns, targets[held]).Solve(columns.Count);
        var after = new Complex[before.Length];
        after[held] = 1;
        foreach (var (n, power) in free.Index())
        {
            after[power] = -solution[carriers.Count * Terms + n];
        }

        return after.All(Complex.IsFinite) ? after : before;
    }

    private static Complex[] Inverses(Complex[] x, Complex[] denominator) => Array.ConvertAll(x, value =>
        {
            var divisor = Polynomial(denominator, value);
            return Complex.Conjugate(divisor) * (1 / (divisor.Power() + 1e-200));
        });

    private static List<Complex[]> Powers(Complex[] x, IReadOnlyList<Complex[]> carriers, Complex[] factors)
    {
        var columns = new List<Complex[]>();
        foreach (var carrier in carriers)
        {
            for (var power = 0; power < Terms; power++)
            {
                var (from, by, column) = (
                    power == 0 ? carrier : columns[^1],
                    power == 0 ? factors : x,
                    new Complex[x.Length]);
                for (var k = 0; k < column.Length; k++)
                {
                    column[k] = from[k] * by[k];
                }

                columns.Add(column);
            }
        }

        return columns;
    }

    private static Complex Polynomial(ReadOnlySpan<Complex> coefficients, Complex x)
    {
        var sum = coefficients[^1];
        for (var power = coefficients.Length - 2; power >= 0; power--)
        {
            sum = sum * x + coefficients[power];
        }

        return sum;
    }
}
