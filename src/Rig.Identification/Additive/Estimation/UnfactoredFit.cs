namespace Rig.Identification.Additive.Estimation;

/// <summary>
/// The estimators of one unfactored B(p)/A(p): LSSVF (Young, 1965), SRIVC (Young and Jakeman, 1980) and discrete SRIV.
/// </summary>
internal static class UnfactoredFit
{
    private const int MostIterations = 100;
    private const double DefaultTolerance = 1e-8;

    /// <summary>Runs a method from the start's poles. For LSSVF, which does not iterate, they are its filter.</summary>
    public static (Estimate Estimate, Stage Stage) Run(Estimate start, Method method, double? tolerance = null)
    {
        if (method == Method.Lssvf)
        {
            var estimate = Step(start, method);
            return (estimate, start.Problem.Stage("lssvf", estimate, 1, true));
        }

        var (last, iterations, converged) = Iterate(start, method, MostIterations, tolerance ?? DefaultTolerance);
        return (last, start.Problem.Stage(method == Method.Sriv ? "sriv" : "srivc", last, iterations, converged));
    }

    /// <summary>
    /// The fixed point, or the iterate of least cost if none is reached: these iterations need not descend.
    /// </summary>
    public static (Estimate Estimate, int Iterations, bool Converged) Iterate(Estimate start, Method method, int mostIterations, double tolerance)
    {
        Estimate current = start, best = start;
        for (int iteration = 1; iteration <= mostIterations; iteration++)
        {
            var next = Step(current, method);
            if (double.IsFinite(next.Cost) && Change(current, next) < tolerance)
            {
                return (next, iteration, true);
            }

            current = next;
            best = best.OrBetter(next);
        }

        return (best, mostIterations, false);
    }

    private static Estimate Step(Estimate from, Method method) =>
        new(from.Problem, from.Blocks[0] with { Poles = from.Problem.Reflected(new RefinedStep(from, method).Poles()) });

    private static double Change(Estimate before, Estimate after) => before.Poles.Values.Length == after.Poles.Values.Length
        ? before.Poles.Values.Zip(after.Poles.Values, (old, moved) => (moved - old).Magnitude / old.Magnitude).Max()
        : double.PositiveInfinity;
}
