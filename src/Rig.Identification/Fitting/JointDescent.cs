using System.Numerics;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;

namespace Rig.Identification.Fitting;

/// <summary>Where an iteration ended.</summary>
internal readonly record struct Descent(Fit Fit, int Iterations, bool Converged);

/// <summary>
/// Gauss-Newton on all the parameters at once, with the linear ones projected out and a trust region for each pole.
/// A step δ solves H·δ = g and promises the cost 2gᵀδ − δᵀHδ. The region doubles after a step that gains over half of its
/// promise, and shrinks after one that gains under a fifth (Nocedal and Wright, Numerical Optimization, chapter 4).
/// </summary>
internal static class JointDescent
{
    /// <summary>
    /// A trial is fitted to within this much χ², which is small beside any charge, in at most this many steps.
    /// </summary>
    private const int TrialTolerance = 2,
        TrialSteps = 12;

    /// <summary>The steps that a trial gets once the work is spent.</summary>
    private const int HurriedSteps = 3;

    /// <summary>The χ² to which a trial's linear coefficients are settled before its poles move.</summary>
    private const double RoughSettling = 10;

    /// <summary>Each solution of the linear coefficients leaves under a thirtieth of what it gained.</summary>
    private const double SettlingRatio = 30;

    /// <summary>The limits on those solutions, for a new model and for a step from a settled one.</summary>
    private const int MostSettlings = 8, MostStepSettlings = 3;

    /// <summary>A descent gives up if its goal is further than this many steps like the next one would go.</summary>
    private const double HopelessSteps = 25;

    /// <summary>
    /// A trial is compared unsettled if it wins or loses by more than the settling could gain, divided by this.
    /// </summary>
    private const double ComparingRatio = 12;

    /// <summary>A fit that will soon be weighted anew stops when a step promises this share of its gain.</summary>
    private const double PassingShare = 0.05;

    /// <summary>The χ² charged for moving a parameter by its reach, which keeps a loose one from running off.</summary>
    private const double Restraint = 0.01;

    /// <summary>How often a step may pin the parameters that overshoot, and be solved again.</summary>
    private const int MostPinnings = 12;

    /// <summary>
    /// Solves for the linear coefficients. The cells make one step inexact, so a large step is followed by another.
    /// </summary>
    public static Fit Settle(
        Objective objective, Model model, double fineness, double tolerance = 1, bool srivc = false) =>
        Settle(objective.Linearise(model, fineness, srivc), MostSettlings, srivc, fit =>
            fit.LinearGain > SettlingRatio * tolerance * fit.Excess);

    /// <summary>Fits a model well enough to test it against another.</summary>
    /// <param name="objective">The objective.</param>
    /// <param name="model">The model.</param>
    /// <param name="goal">The cost that it must get under to be of any use.</param>
    public static Fit Refine(Objective objective, Model model, double goal = double.PositiveInfinity)
    {
        var start = Settle(objective, model, Fit.Coarse, RoughSettling);
        return Run(start, TrialTolerance, StepsFor(start), goal).Fit;
    }

    /// <summary>
    /// Follows a change of the weights. The more it gains, the more the weights will change again, and the less it
    /// pays to reach their exact minimum.
    /// </summary>
    public static Fit Follow(Fit start) => Run(start, TrialTolerance, StepsFor(start), share: PassingShare).Fit;

    /// <summary>Evaluates a trial, settling it only as far as it takes to compare it with a rival.</summary>
    public static Fit Try(Model trial, Fit rival, bool srivc = false) =>
        Settle(rival.Objective.Linearise(trial, rival.Fineness, srivc), MostStepSettlings, srivc, fit =>
            fit.LinearGain > 1 + ComparingRatio * Math.Abs(fit.SettledCost - rival.SettledCost));

    /// <param name="fit">The start.</param>
    /// <param name="tolerance">It has converged when a step promises less χ² than this.</param>
    /// <param name="mostSteps">The limit on iterations.</param>
    /// <param name="goal">The cost that it must get under to be of any use.</param>
    /// <param name="share">It gives up when a step promises less than this share of what has been gained.</param>
    public static Descent Run(
        Fit fit, double tolerance, int mostSteps, double goal = double.PositiveInfinity, double share = 0)
    {
        var (radius, firstCost, creep) = (1.0, fit.Cost, new Creep());
        for (var iteration = 0; iteration < mostSteps; iteration++)
        {
            if (creep.IsAllThatIsLeft(fit))
            {
                return new(fit, iteration, true);
            }

            var (step, promise, size) = Step(fit, radius);

            // Constant instruments on a cell miss the true gradient by about this much.
            var blur = fit.Excess * fit.Fineness * fit.Fineness * (fit.Gradient.Length + 4) / 4;
            if (promise < tolerance * fit.Excess && fit.LinearGain < SettlingRatio * tolerance * fit.Excess)
            {
                return new(fit, iteration, true);
            }

            var isEnough = iteration > 0
                && Math.Max(promise / radius, fit.LinearGain / ComparingRatio) < share * (firstCost - fit.SettledCost);
            if (isEnough || fit.SettledCost - goal > HopelessSteps * promise / radius + fit.LinearGain)
            {
                return new(fit, iteration, false);
            }

            var trial = Try(fit.Moved(step), fit);
            var gain = fit.SettledCost - trial.SettledCost;
            if (gain > 0 || (promise < tolerance * fit.Excess && trial.Cost < fit.Cost))
            {
                fit = trial;
                radius =
                    gain > 0.5 * promise ? Math.Min(1, 2 * radius)
                    : gain < 0.2 * promise ? size / 2
                    : radius;
            }
            else if (promise < 10 * blur)
            {
                return new(fit, iteration + 1, true);
            }
            else
            {
                radius = size / 3;
            }
        }

        return new(fit, mostSteps, false);
    }

    /// <summary>
    /// The nearest step that keeps the poles where they are allowed and the delay where the cost is smooth.
    /// </summary>
    public static double[] Confined(Fit fit, double[] step)
    {
        var model = fit.Model;
        double[] confined = [.. step];
        for (var s = 0; s < step.Length; s++)
        {
            if (fit.Layout.Shared[s].IsDelay)
            {
                // A feed-through jumps where the delay crosses a tick.
                var sampling = model.SamplingOf(Math.Max(fit.Layout.Shared[s].Output, 0), 0);
                confined[s] = sampling.IsSampled
                    ? Math.Clamp(step[s], Math.Min(sampling.Advance - 1 + 1e-6, 0), sampling.Advance)
                    : step[s];
                continue;
            }

            var pole = model.Poles[fit.Layout.Shared[s].Pole];
            var wanted = pole.Lambda + new Complex(step[s], pole.IsPair ? step[s + 1] : 0);

            // A peak that the lines resolve narrows by at most four times in a step, and so stays on its side of the
            // axis.
            var least = pole.Width > model.Data.Spacing / 4 ? pole.Width / 4 : double.NegativeInfinity;
            var real = pole.Grows ? Math.Max(wanted.Real, least) : Math.Min(wanted.Real, -least);
            var change = model.Confined(pole, new(real, wanted.Imaginary)) - pole.Lambda;
            confined[s] = change.Real;
            if (pole.IsPair)
            {
                confined[++s] = change.Imaginary;
            }
        }

        return confined;
    }

    private static int StepsFor(Fit trial) => trial.Model.Data.Source.Workload.IsSpent ? HurriedSteps : TrialSteps;

    private static Fit Settle(Fit fit, int mostSteps, bool srivc, Func<Fit, bool> isLoose)
    {
        for (var step = 0; step < mostSteps && isLoose(fit); step++)
        {
            var next = fit.Objective.Linearise(fit.Settled(), fit.Fineness, srivc);
            if (!(next.Cost < fit.Cost))
            {
                break;
            }

            fit = next;
        }

        return fit;
    }

    /// <summary>The best step within a radius of reaches, the χ² that it promises, and its size in reaches.</summary>
    private static (double[] Step, double Promise, double Size) Step(Fit fit, double radius)
    {
        var count = fit.Gradient.Length;
        var springs = new double[count];
        var anchors = new double[count];
        double[] step = [],
            confined = [];
        for (var round = 0; round < MostPinnings; round++)
        {
            var curvature = fit.Restrained(Restraint);
            double[] pull = [.. fit.Gradient];
            for (var s = 0; s < count; s++)
            {
                curvature[s * count + s] += springs[s];
                pull[s] += springs[s] * anchors[s];
            }

            var factor = new Cholesky(curvature, count);
            step = factor.Solve(pull);
            confined = Confined(fit, [.. step.Select((value, s) =>
                Math.Clamp(double.IsFinite(value) ? value : 0, -radius * fit.Reach(s), radius * fit.Reach(s)))]);

            // Pin the parameter that overshoots most at its limit, and let the others make up for it.
            var overshoots = step.Select(
                    (value, s) => springs[s] > 0 ? 0 : Math.Abs(value - confined[s]) / fit.Reach(s))
                .ToArray();
            var worst = overshoots.DefaultIfEmpty().Max();
            if (worst < 1e-9)
            {
                break;
            }

            for (var s = 0; s < count; s++)
            {
                if (overshoots[s] > worst / 3)
                {
                    (springs[s], anchors[s]) = (
                        1e6 * (Math.Abs(fit.Curvature[s * count + s]) + 1 / (fit.Reach(s) * fit.Reach(s))),
                        confined[s]);
                }
            }
        }

        var promise = Promise(fit, confined);
        if (!(promise > 0) && count > 0)
        {
            (confined, promise) = Cautious(fit, radius);
        }

        return (
            confined,
            promise,
            confined.Select((value, s) => Math.Abs(value) / fit.Reach(s)).DefaultIfEmpty().Max());
    }

    /// <summary>Levenberg's step, for when pinning parameters has spoilt the direction.</summary>
    private static (double[] Step, double Promise) Cautious(Fit fit, double radius)
    {
        for (var restraint = 1.0; restraint < 1e30; restraint *= 10)
        {
            var step = new Cholesky(fit.Restrained(restraint), fit.Gradient.Length).Solve(fit.Gradient);
            if (step.Select((value, s) => Math.Abs(value) / fit.Reach(s)).Max() <= radius
                && Promise(fit, step = Confined(fit, step)) is > 0 and var promise)
            {
                return (step, promise);
            }
        }

        return (new double[fit.Gradient.Length], 0);
    }

    private static double Promise(Fit fit, double[] step)
    {
        var promise = 0.0;
        for (var s = 0; s < step.Length; s++)
        {
            promise +=
                step[s]
                * (2 * fit.Gradient[s] - Cholesky.Dot(fit.Curvature.AsSpan(s * step.Length, step.Length), step));
        }

        return promise;
    }
}
