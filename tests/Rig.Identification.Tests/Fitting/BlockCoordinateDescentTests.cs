using System.Numerics;
using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Scoring;
using Rig.Identification.Spectra;
using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests.Fitting;

public class BlockCoordinateDescentTests
{
    [Fact]
    public void Alone_it_takes_poor_poles_to_the_truth_and_the_cost_to_the_noise()
    {
        var (objective, start) = PoorStart();

        var (model, sweeps, converged) =
            BlockCoordinateDescent.Run(objective, start, new() { MostSweeps = 30, Tolerance = 1e-7 });

        Assert.True(converged);
        Assert.InRange(sweeps, 2, 29);
        Assert.InRange(objective.Cost(model) / objective.Cost(start), 0, 0.01);
        foreach (var (truth, pole) in Bench.TwoModes.Zip(model.Resonances))
        {
            Assert.Equal(truth.Hz, model.Data.ToHz(pole.Frequency), 0.02);
            Assert.Equal(1, pole.Damping / truth.Damping, 0.02);
        }
    }

    [Fact]
    public void No_sweep_raises_the_cost_or_changes_the_model_that_it_was_given()
    {
        var (objective, start) = PoorStart();
        var before = objective.Cost(start);

        double[] costs = [.. Enumerable.Range(1, 4).Select(sweeps =>
            objective.Cost(BlockCoordinateDescent.Run(objective, start, new() { MostSweeps = sweeps }).Model))];

        Assert.Equal(costs.Prepend(before).OrderDescending(), costs.Prepend(before));
        Assert.Equal(before, objective.Cost(start));
    }

    /// <summary>Each pole is a width off in frequency and has twice its damping.</summary>
    private static (Objective Objective, Model Start) PoorStart()
    {
        Measurement[] measurements = [Bench.Held().Noisy().Measurement];
        var data = new Experiment(measurements, new(measurements), new(new())).Transform();
        var blank = Model.Background(data, Hold.ZeroOrder);
        var poles = Bench.TwoModes.Select(
            mode => data.FromHz(mode.Hz) * new Complex(-2 * mode.Damping, 1 + mode.Damping));
        var objective = NoiseModel.White(blank);
        return (objective, JointDescent.Settle(objective, blank.Adding(poles), Fit.Coarse).Settled());
    }
}
