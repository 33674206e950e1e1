using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Rig.Identification.Modelling;

namespace Rig.Identification.Fitting;

/// <summary>
/// SRIVC (Young and Jakeman) with the prefilter 1/A(p) in partial fractions. The new denominator is A·(1 − Σ δ/(x −
/// q)), and as in vector fitting its roots are the eigenvalues of diag(q) + 1·δᵀ, so no polynomial is ever formed.
/// </summary>
internal static class Srivc
{
    /// <summary>Iterating stops when a step takes less than this share off the cost.</summary>
    private const double LeastGain = 0.02;

    /// <summary>
    /// Iterates on the unfactored model, whose numerators are all free, for as long as that pays well.
    /// </summary>
    public static Descent Run(Objective objective, Model start, int mostSteps)
    {
        var fit = JointDescent.Settle(objective, start, Fit.Coarse, tolerance: 1e3, srivc: true);
        for (var iteration = 0; iteration < mostSteps; iteration++)
        {
            var trial = JointDescent.Try(fit.Moved(Step(fit)), fit, srivc: true);
            var gain = fit.SettledCost - trial.SettledCost;
            fit = gain > 0 ? trial : fit;
            if (!(gain > LeastGain * fit.SettledCost))
            {
                return new(fit, iteration + 1, true);
            }
        }

        return new(fit, mostSteps, false);
    }

    /// <summary>
    /// How one iteration moves the poles. The fit must have been made for SRIVC, with the delay fixed.
    /// </summary>
    public static double[] Step(Fit fit)
    {
        int count = fit.Gradient.Length,
            linear = fit.Layout.Linear.Count;
        if (count == 0)
        {
            return [];
        }

        // The regressors hold the measured output where the instruments hold the simulated one: they differ by the
        // residual.
        var curvature = fit.Restrained(0.1);
        var normal = Matrix<double>.Build.Dense(count, count, (i, j) =>
            fit.Reach(i)
            * fit.Reach(j)
            * (
                curvature[i * count + j]
                + fit.Equations.Sum(equations => equations.Remainder(linear + i, fit.ResidualRow + 1 + j))));
        var scaled = normal.Solve(
            MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(count, i => fit.Gradient[i] * fit.Reach(i)));
        double[] shifts = [.. scaled.Select((value, s) => value * fit.Reach(s))];
        return shifts.All(double.IsFinite) ? TrustStep.Confined(fit, Relocate(fit, shifts)) : new double[count];
    }

    private static double[] Relocate(Fit fit, double[] shifts)
    {
        var sampling = fit.Model.SamplingOf(0, 0);
        var count = shifts.Length;
        var system = Matrix<double>.Build.Dense(count, count);
        var feeds = new double[count];
        var blocks = new List<(int Index, Pole Pole, Complex Expected)>();
        for (var s = 0; s < count; s++)
        {
            var pole = fit.Model.Poles[fit.Layout.Shared[s].Pole];
            Complex place = sampling.Place(pole.Lambda),
                shift = sampling.PlaceRate(pole.Lambda) * new Complex(shifts[s], pole.IsPair ? shifts[s + 1] : 0);
            blocks.Add((s, pole, place + shift));
            (system[s, s], shifts[s], feeds[s]) = (place.Real, shift.Real, pole.IsPair ? 2 : 1);
            if (pole.IsPair)
            {
                (system[s + 1, s + 1], system[s, s + 1], system[s + 1, s], shifts[s + 1]) = (
                    place.Real,
                    place.Imaginary,
                    -place.Imaginary,
                    shift.Imaginary);
                s++;
            }
        }

        system.MapIndexedInplace((i, j, value) => value + feeds[i] * shifts[j], Zeros.Include);
        var roots = system.Evd(Symmetricity.Asymmetric).EigenValues.Where(root => root.Imaginary >= 0).ToList();

        // Each pole takes the nearest root of its own kind, the surest first. One that finds none stays.
        var step = new double[count];
        foreach (
            var (s, pole, expected) in blocks.OrderBy(block =>
                (block.Expected - sampling.Place(block.Pole.Lambda)).Magnitude))
        {
            var kin = roots
                .Where(root =>
                    root.Imaginary > 0 == pole.IsPair && (pole.IsPair || !sampling.IsSampled || root.Real > -1))
                .ToList();
            if (kin.Count > 0)
            {
                var root = kin.MinBy(root => (root - expected).Magnitude);
                roots.Remove(root);
                var lambda = sampling.PoleAt(root);

                // An unstable root is mirrored, as is usual, unless the pole is allowed to grow.
                step[s] = (pole.MayGrow ? lambda.Real : -Math.Abs(lambda.Real)) - pole.Lambda.Real;
                if (pole.IsPair)
                {
                    step[s + 1] = lambda.Imaginary - pole.Lambda.Imaginary;
                }
            }
        }

        return step;
    }
}
