using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Fitting;

/// <summary>
/// Solves H·δ = g for a step in the shared parameters, within a box. Parameters that overshoot are pinned at their
/// limits and the rest are solved again, as in an active-set method (Nocedal and Wright, chapter 16).
/// </summary>
internal static class TrustStep
{
    /// <summary>The χ² charged for moving a parameter by its reach, which keeps a loose one from running off.</summary>
    private const double Restraint = 0.01;

    /// <summary>How often a step may pin the parameters that overshoot, and be solved again.</summary>
    private const int MostPinnings = 12;

    /// <summary>The best step within a radius of reaches, the χ² that it promises, and its size in reaches.</summary>
    public static (double[] Step, double Promise, double Size) Of(Fit fit, double radius)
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
