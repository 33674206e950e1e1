using Rig.Identification.Modelling;

namespace Rig.Identification.Fitting;

/// <summary>Where an iteration ended.</summary>
internal readonly record struct Descent(Fit Fit, int Iterations, bool Converged);

/// <summary>
/// Gauss-Newton on all the parameters at once, with the linear ones projected out and a trust region for each pole.
/// A step δ solves H·δ = g and promises the cost 2gᵀδ − δᵀHδ. The region doubles after a step that gains over half of
/// its promise, and shrinks after one that gains under a fifth (Nocedal and Wright, Numerical Optimization, chapter 4).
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

            var (step, promise, size) = TrustStep.Of(fit, radius);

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
}
