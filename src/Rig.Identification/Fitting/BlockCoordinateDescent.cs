using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Fitting;

/// <summary>
/// Algorithm 2 of González, Rojas, Pan and Welsh (IFAC 2023) on the spectra. Each block in turn is fitted by SRIVC to
/// what the others leave of the outputs, and a step is kept only if the cost falls. Each sharp pole is a block. The
/// background and the broad poles can stand in for each other, so they are one block together.
/// </summary>
internal static class BlockCoordinateDescent
{
    // Close modes take dozens of sweeps but few joint steps, so by default the joint finish takes over early.
    private const int DefaultSweeps = 4;
    private const int DefaultBlockSteps = 2;
    private const double DefaultTolerance = 1e-4;

    /// <summary>A pole that is damped more than this has no peak of its own to be fitted to.</summary>
    private const double BroadDamping = 0.3;

    /// <summary>The numerators alone are solved for first only if that gains some thousands of χ².</summary>
    private const double LooseTolerance = 100;

    public static (Model Model, int Sweeps, bool Converged) Run(
        Objective objective,
        Model model,
        IdentificationOptions options)
    {
        int[] order = [.. Enumerable.Range(0, model.Poles.Length).Where(p => IsBlock(model.Poles[p]))];
        int[] background = [.. Enumerable.Range(0, model.Poles.Length).Except(order)];
        var random = options.BlockOrderSeed is { } seed ? new Random(seed) : null;

        // Only a block's own response is worked out again: it is put back on the residual, fitted, and taken off.
        using var residual = Objective.BorrowResidual(objective.Data, model);
        using var withBlock = new BorrowedSpectra(objective.Data);
        var left = objective with { Data = objective.Data.WithOutputs(residual.All), IsTurned = true };
        var rest = left with { Data = objective.Data.WithOutputs(withBlock.All) };
        var (sweeps, converged) = (0, false);
        while (!converged && sweeps < (options.MostSweeps ?? DefaultSweeps))
        {
            sweeps++;
            random?.Shuffle(order);
            var before = model;
            foreach (var block in order.Select(p => (int[])[p]).Prepend(background))
            {
                var alone = Alone(model, block, block == background);
                left.WriteResidual(Negated(alone), withBlock);
                alone = Improve(rest, alone, options.MostBlockSteps ?? DefaultBlockSteps, residual);
                model =
                    block == background ? model with { FeedThrough = alone.FeedThrough, Edges = alone.Edges } : model;
                foreach (var (p, pole) in block.Zip(alone.Poles))
                {
                    model = model with { Poles = model.Poles.SetItem(p, pole) };
                }
            }

            var change = order.Sum(p => (model.Poles[p].Lambda - before.Poles[p].Lambda).Power());
            var size = order.Sum(p => before.Poles[p].Lambda.Power());
            converged = Math.Sqrt(change) <= (options.Tolerance ?? DefaultTolerance) * Math.Sqrt(size);
        }

        return (model, sweeps, converged);
    }

    private static bool IsBlock(Pole pole) => pole.Moves && pole.IsPair && Math.Abs(pole.Damping) < BroadDamping;

    private static Model Alone(Model model, int[] block, bool isBackground) =>
        model with
        {
            Poles = [.. block.Select(p => model.Poles[p])],
            DelayFit = DelayFit.Fixed,
            HasFeedThrough = isBackground && model.HasFeedThrough,
            EdgeTerms = isBackground ? model.EdgeTerms : 0,
        };

    /// <summary>Taking this from a residual puts the block's own response back.</summary>
    private static Model Negated(Model model) =>
        model.Select(pole =>
            pole with
            {
                Gains = [.. pole.Gains.Select(g => -g)],
                Starts = [.. pole.Starts.Select(s => -s)],
            }) with
        {
            FeedThrough = [.. model.FeedThrough.Select(d => -d)],
            Edges = [.. model.Edges.Select(e => -e)],
        };

    /// <summary>The block after its steps, with what it then leaves written to the residual.</summary>
    private static Model Improve(Objective rest, Model block, int mostSteps, BorrowedSpectra residual)
    {
        // Dropping terms that cancelled each other leaves a misfit that would throw the poles, so numerators come
        // first.
        var start = JointDescent.Settle(rest, block, Fit.Coarse, LooseTolerance, srivc: true);
        var fit = start;
        for (var s = 1; ; s++)
        {
            var step = Srivc.Step(fit);
            var trial = fit.Moved(step);
            if (rest.Cost(trial, residual) < start.Cost)
            {
                return trial;
            }

            var half = fit.Moved([.. step.Select(value => value / 2)]);
            if (rest.Cost(half, residual) < start.Cost)
            {
                return half;
            }

            if (s >= mostSteps)
            {
                rest.WriteResidual(start.Model, residual);
                return start.Model;
            }

            fit = rest.Linearise(trial, Fit.Coarse, srivc: true);
        }
    }
}
