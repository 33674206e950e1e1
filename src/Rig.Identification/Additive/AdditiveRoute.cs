using System.Numerics;
using Rig.Identification.Additive.Estimation;
using Rig.Identification.Additive.Filtering;

namespace Rig.Identification.Additive;

/// <summary>Runs the chosen method's stages on one input and one output.</summary>
internal static class AdditiveRoute
{
    public static AdditiveFit Fit(Measurement measurement, IdentificationOptions options, CancellationToken cancellation) =>
        Fit(measurement, options, null, cancellation);

    public static AdditiveFit Fit(Measurement measurement, IdentificationOptions options, AdditiveModel? start, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(measurement);
        ArgumentNullException.ThrowIfNull(options);
        var structure = FitChecks.Structure(options, start);
        FitChecks.Settings(options);
        FitChecks.Samples(measurement, options, structure);
        double delay = (options.DelaySeconds ?? 0) - (measurement.OutputLagsSeconds?[0] ?? 0);
        var atRest = new Problem(measurement.Inputs[0], measurement.Outputs[0], measurement.SamplePeriodSeconds, options.Hold ?? Hold.ZeroOrder, delay)
        {
            Cancellation = cancellation,
        };

        // Fitting an initial state widens the error bars of slow modes, so it has to earn its place (Schwarz's
        // criterion).
        var (estimate, stages) = Run(atRest, structure, options, start);
        var unsettled = atRest.Unsettled();
        double price = (Structures.Order(structure) + 1) * Math.Log(atRest.Length);
        if (new Estimate(unsettled, estimate.Blocks).GainOver(estimate) > price / 2
            && Run(unsettled, structure, options, start) is var other && other.Estimate.GainOver(estimate) > price)
        {
            (estimate, stages) = other;
        }

        return stages.All(stage => double.IsFinite(stage.Cost))
            ? new AdditiveFit(estimate, stages, options)
            : throw new IdentificationException("The fit produced numbers that are too large or too small to compute "
                + "with. Use blocks of lower degree, or units that bring the samples nearer to 1.");
    }

    private static (Estimate Estimate, List<Stage> Stages) Run(Problem problem, IReadOnlyList<BlockOrder> structure, IdentificationOptions options, AdditiveModel? start)
    {
        List<Stage> stages = [];
        T Perform<T>(string work, Func<(T Result, Stage Stage)> run)
        {
            options.Progress?.Report(work);
            var (result, stage) = run();
            stages.Add(stage);
            return result;
        }

        int relativeDegree = Structures.RelativeDegree(structure, options.RelativeDegree);
        bool additive = options.Method == Method.BlockDescent;
        Block[] blocks;
        if (additive && start is not null && start.Structure.Zip(structure).All(both => both.First.Denominator == both.Second.Denominator))
        {
            blocks = [.. start.Blocks.Zip(structure, (block, order) => new Block(problem.PerSample(block.Fractions.Poles), order.Denominator - order.Numerator))];
        }
        else
        {
            double[] expected = [.. (options.StartFrequenciesHz ?? []).Select(hz => 2 * Math.PI * hz * problem.SamplePeriodSeconds)];
            var poles = start is null
                ? Perform("looking for starting poles", () => new PoleSearch(problem, Structures.Order(structure), relativeDegree == 0).Run(expected))
                : problem.PerSample(PoleSet.Join(start.Blocks.Select(block => block.Fractions.Poles)));
            var first = new Estimate(problem, new Block(poles, options.Method == Method.Sriv ? Math.Min(1, relativeDegree) : relativeDegree));
            var unfactored = Perform("fitting the unfactored model", () =>
                additive ? UnfactoredFit.Run(first, Method.Srivc) : UnfactoredFit.Run(first, options.Method, options.Tolerance));
            if (!additive)
            {
                return (unfactored, stages);
            }

            blocks = PoleGrouping.Best(WithEnoughRealPoles(first.OrBetter(unfactored), structure), structure, trial => new Estimate(problem, trial).Cost);
        }

        var descended = Perform("block descent", () => BlockDescent.Run(new Estimate(problem, blocks), options));
        return (Perform("joint finish", () => JointFinish.Run(descended)), stages);
    }

    /// <summary>Where blocks of odd degree lack real poles, the most damped pairs are split to supply them.</summary>
    private static PoleSet WithEnoughRealPoles(Estimate unfactored, IReadOnlyList<BlockOrder> structure)
    {
        var poles = unfactored.Poles;
        Complex[] split = [.. poles.Values.Where(PoleSet.IsPair).OrderBy(pole => pole.Real / pole.Magnitude).Take(PoleGrouping.MissingRealPoles(poles, structure) / 2)];
        return unfactored.Problem.Projected(new(poles.Values.SelectMany(pole => split.Contains(pole) ? new Complex[] { -pole.Magnitude / 2, -pole.Magnitude * 2 } : [pole])));
    }
}
