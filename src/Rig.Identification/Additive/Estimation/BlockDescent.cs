using Rig.Identification.Additive.Filtering;

namespace Rig.Identification.Additive.Estimation;

/// <summary>
/// Algorithm 2 of González, Rojas, Pan and Welsh, "Parsimonious identification of continuous-time systems" (IFAC 2023):
/// each block in turn takes SRIVC steps on what the others leave of the output, until the cost has fallen.
/// </summary>
internal static class BlockDescent
{
    private const double DefaultTolerance = 1e-6;
    private const int DefaultSweeps = 50;
    private const int DefaultBlockSteps = 10;
    private const int MostHalvings = 8;

    /// <summary>A step smaller than this is rounding, whatever the tolerance.</summary>
    private const double RoundingStep = 1e-11;

    public static (Estimate Estimate, Stage Stage) Run(Estimate start, IdentificationOptions options)
    {
        var problem = start.Problem;
        var shuffler = options.BlockOrderSeed is int seed ? new Random(seed) : null;
        int[] order = [.. Enumerable.Range(0, start.Blocks.Length)];
        Block[] blocks = [.. start.Blocks];
        PartialFractions[] fractions = [.. order.Select(i => start.Fractions(i))];
        double[][] responses = [.. order.Select(i => start.ResponseOf(i, 1))];
        double[] unexplained = Signals.Sum(problem.Output, -1, start.Response);

        // The paper's test on ‖Δx‖/‖x‖ depends on the units, so each block's p is measured in its own frequency.
        double[] Parameters() => [.. blocks.SelectMany((block, i) =>
            fractions[i].Scaled(1 / start.Blocks[i].Poles.TypicalSize, 1).Parameters(block.NumeratorDegree))];

        double cost = start.Cost, tolerance = options.Tolerance ?? DefaultTolerance;
        int sweeps = 0;
        bool converged = false;
        while (!converged && sweeps < (options.MostSweeps ?? DefaultSweeps))
        {
            double[] before = Parameters();
            shuffler?.Shuffle(order);
            foreach (int i in order)
            {
                var own = problem with { Output = Signals.Sum(unexplained, 1, responses[i]) };
                var moved = Descend(new Estimate(own, blocks[i]), options.MostBlockSteps ?? DefaultBlockSteps, Math.Max(RoundingStep, tolerance / 10));
                if (moved.Cost < cost)
                {
                    (cost, blocks[i], fractions[i], responses[i]) = (moved.Cost, moved.Blocks[0], moved.Fractions(0), moved.Response);
                    unexplained = Signals.Sum(own.Output, -1, moved.Response);
                }
            }

            double[] change = Signals.Sum(Parameters(), -1, before);
            converged = Math.Sqrt(Signals.Dot(change, change) / Signals.Dot(before, before)) < tolerance;
            sweeps++;
        }

        var end = start.OrBetter(new Estimate(problem, blocks));
        return (end, problem.Stage("bcd", end, sweeps, converged));
    }

    /// <summary>
    /// The first SRIVC iterate that costs less than the start; failing that, the first step halved until it does.
    /// </summary>
    private static Estimate Descend(Estimate start, int mostSteps, double leastStep)
    {
        Estimate Take(RefinedStep step, double share) =>
            new(start.Problem, start.Blocks[0] with { Poles = start.Problem.Projected(step.Poles(share)) });

        var first = new RefinedStep(start, Method.Srivc);
        var step = first;
        for (int taken = 1; step.Size > leastStep; taken++)
        {
            var next = Take(step, 1);
            if (next.Cost < start.Cost)
            {
                return next;
            }

            if (taken == mostSteps)
            {
                break;
            }

            step = new RefinedStep(next, Method.Srivc);
        }

        return Enumerable.Range(1, MostHalvings)
            .Select(halvings => Math.ScaleB(1, -halvings))
            .TakeWhile(share => share * first.Size > leastStep)
            .Select(share => Take(first, share))
            .FirstOrDefault(next => next.Cost < start.Cost, start);
    }
}
