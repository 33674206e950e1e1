using Rig.Identification.Additive.Filtering;

namespace Rig.Identification.Additive.Estimation;

/// <summary>
/// Levenberg-Marquardt steps on all blocks together. They settle close modes, between which block descent zigzags.
/// </summary>
internal static class JointFinish
{
    private const int MostIterations = 100;

    // The fall in cost that a full step promises is the square of the distance to the minimum, in standard deviations.
    private const double Arrived = 1e-6;
    private const double CloseEnoughToStall = 1e-2;

    private static readonly double[] Dampings = [0, 1e-8, 1e-6, 1e-4, 1e-3, 1e-2, 1e-1, 1, 1e1, 1e2, 1e4];

    public static (Estimate Estimate, Stage Stage) Run(Estimate start)
    {
        var current = start;
        for (int iteration = 1; ; iteration++)
        {
            var equations = HeldAtStabilityLimit(Linearisation.At(current), current);
            double promised = Signals.Dot(equations.Solve(), equations.Right) / current.NoiseVariance;
            var next = promised < Arrived || iteration == MostIterations ? null : Dampings
                .Select(damping => Moved(current, equations.Solve(damping, current.Regressors.Count)))
                .FirstOrDefault(moved => moved.Cost < current.Cost);
            if (next is null)
            {
                return (current, start.Problem.Stage("joint", current, iteration, promised < CloseEnoughToStall || current.IsExact));
            }

            current = next;
        }
    }

    /// <summary>Fixes the decay of each pole that is as slow as allowed and that the step would make slower.</summary>
    private static NormalEquations HeldAtStabilityLimit(NormalEquations equations, Estimate estimate)
    {
        List<int> atLimit = [.. estimate.Poles.Values.Index()
            .Where(pole => -pole.Item.Real < 2 * estimate.Problem.SlowestDecay)
            .Select(pole => estimate.Regressors.Count + estimate.Poles.FirstColumn(pole.Index))];
        while (atLimit.Count > 0 && equations.Solve() is var step && atLimit.MinBy(column => step[column]) is var worst && step[worst] < 0)
        {
            atLimit.Remove(worst);
            equations = equations with { Constraints = [.. equations.Constraints, [.. step.Select((_, column) => column == worst ? 1.0 : 0)]] };
        }

        return equations;
    }

    private static Estimate Moved(Estimate from, double[] step) => new(from.Problem, [.. from.Blocks.Select((block, i) => block with
    {
        Poles = from.Problem.Projected(block.Poles.Relocated([.. step.AsSpan(from.Regressors.Count + from.FirstColumn(i), block.Poles.Order)])),
    })]);
}
