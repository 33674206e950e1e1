using System.Numerics;
using Rig.Identification.Modelling;

namespace Rig.Identification.Fitting;

/// <summary>
/// Watches a descent for creep. A loose pole of the background can slide on for ever, gaining a little at each step,
/// long after everything that a result reports has come to rest.
/// </summary>
internal sealed class Creep
{
    /// <summary>If so many steps gain under this much χ², no parameter moves by as much as its error bar.</summary>
    private const int SlowSteps = 8, SlowGain = 1;

    /// <summary>Fewer will do if they gain less than a pole's charge, and move nothing in the band.</summary>
    private const int StillSteps = 3, StillGain = 30;

    /// <summary>A parameter is still if its change δ has δ²·H under this, which is a third of an error bar.</summary>
    private const double StillMove = 0.1;

    private readonly List<(double Cost, Model Model)> past = [];

    /// <summary>Takes the fit of each step in turn, and says whether the descent has converged.</summary>
    public bool IsAllThatIsLeft(Fit fit)
    {
        past.Add((fit.SettledCost, fit.Model));

        // Steps that were all refused show only that the trust region is still too wide.
        return Gain(SlowSteps) < SlowGain
            || (Gain(StillSteps) is > 0 and < StillGain
                && fit.Layout.Shared.Index().All(one =>
                    Math.Pow(Change(one.Item, past[^(StillSteps + 1)].Model, fit.Model), 2)
                        * fit.Curvature[one.Index * (fit.Gradient.Length + 1)] < StillMove * fit.Excess));

        double Gain(int steps) =>
            past.Count > steps ? (past[^(steps + 1)].Cost - fit.SettledCost) / fit.Excess : double.PositiveInfinity;
    }

    /// <summary>How far a parameter has moved; zero for a pole beyond the fitted lines.</summary>
    private static double Change(Shared shared, Model before, Model after)
    {
        if (shared.IsDelay)
        {
            return after.Delays[Math.Max(shared.Output, 0)] - before.Delays[Math.Max(shared.Output, 0)];
        }

        var pole = after.Poles[shared.Pole];
        return pole.Frequency < after.Data.Low || pole.Frequency > after.Data.High ? 0
            : ((pole.Lambda - before.Poles[shared.Pole].Lambda) * Complex.Conjugate(shared.Unit)).Real;
    }
}
