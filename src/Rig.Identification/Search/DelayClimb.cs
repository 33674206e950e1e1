using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Scoring;

namespace Rig.Identification.Search;

/// <summary>
/// Moves the delay in steps that halve, for as long as the cost falls. With the poles fixed the outputs' costs are
/// independent, so one fit tries a step for all of them.
/// </summary>
/// <param name="state">The present fit, for its noise.</param>
/// <param name="start">The model to start from.</param>
internal sealed class DelayClimb(Assessment state, Model start)
{
    /// <summary>How many steps of one size are tried.</summary>
    private const int MostStrides = 6;

    /// <summary>The fits at each step from the best, which a second climb would else make again.</summary>
    private readonly Dictionary<double, Fit> trials = [];

    /// <summary>The best fit so far. Its model's poles are fixed.</summary>
    public Fit Best { get; private set; } =
        JointDescent.Settle(state.Objective, start with { PolesAreFixed = true }, Fit.Coarse);

    /// <param name="firstStep">In samples, or in what the band resolves if that is more.</param>
    /// <param name="together">Whether all the outputs move alike.</param>
    public Fit Run(int firstStep, bool together)
    {
        var unit = Math.Max(1, Math.Floor(0.5 / state.Data.High));
        for (var step = firstStep * unit; step >= unit && !state.Data.Source.Workload.IsSpent; step /= 2)
        {
            // Later for as long as that pays, and then earlier.
            var strides = 0;
            foreach (var change in (double[])[step, -step])
            {
                while (strides++ < MostStrides && Stride(change, together) is { } better)
                {
                    Best = better;
                    trials.Clear();
                }
            }
        }

        return Best;
    }

    /// <summary>The fit with the delay changed in each output that gains by it; null if none does.</summary>
    private Fit? Stride(double change, bool together)
    {
        var (model, furthest) = (Best.Settled(), state.Data.Records.Min(record => record.Length) / 4);
        double[] delays = [.. model.Delays.Select(delay => Math.Clamp(delay + change, -furthest, furthest))];
        if (!trials.TryGetValue(change, out var trial))
        {
            trial = trials[change] = JointDescent.Try(model.Rebased(model.Hold, model.Sensor, delays), Best);
        }

        var margin = Score.TermCharge(1) * Math.Max(state.Scatter, Best.Excess);
        double[] gains = [.. Best.OutputCosts.Zip(trial.OutputCosts, (before, after) => before - after)];
        var moves = Array.ConvertAll(gains, gain => (together ? gains.Sum() : gain) > margin);
        double[] chosen = [.. moves.Select((move, o) => move ? delays[o] : model.Delays[o])];
        return !moves.Contains(true) ? null
            : !moves.Contains(false) ? trial
            : JointDescent.Settle(Best.Objective, model.Rebased(model.Hold, model.Sensor, chosen), Fit.Coarse);
    }
}
