using System.Numerics;
using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Spectra;
using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests.Fitting;

/// <summary>The vector passes against plain scalar references, at every width.</summary>
public class ObjectiveTests
{
    public static MatrixTheoryData<int, Hold> WidthsAndHolds => new([2, 4, 8], [Hold.ZeroOrder, Hold.Linear]);

    [Theory]
    [MemberData(nameof(WidthsAndHolds))]
    public void The_residual_is_the_transform_of_a_plain_simulations_error(int width, Hold hold)
    {
        var (_, model, specimen) = TrueModel(width, hold, delay: 0);
        var error = model.Data.Source.Measurements[0].Outputs[0].Zip(specimen.Response()[0],
            (measured, simulated) => (measured - simulated) / model.Data.Source.Scales.Outputs[0]).ToArray();

        var residual = Objective.Residual(model.Data, model)[0][0];

        Assert.All(Enumerable.Range(1, model.Data.LineCount), k =>
        {
            var expected = error.Select((value, n) => value * Complex.FromPolarCoordinates(1, -2 * Math.PI * k * n / error.Length)).Aggregate(Complex.Add);
            Assert.InRange((residual[k - 1] - expected).Magnitude, 0, 1e-8);
        });
    }

    [Theory]
    [MemberData(nameof(WidthsAndHolds))]
    public void With_one_line_a_cell_the_normal_equations_are_the_costs_own_derivatives(int width, Hold hold)
    {
        var (objective, model, _) = TrueModel(width, hold, delay: -0.4);
        var fit = JointDescent.Settle(
            objective, model with { DelayFit = DelayFit.Common }, fineness: 1e-9, tolerance: 1e-12);

        Assert.Equal(5, fit.Gradient.Length);
        for (var s = 0; s < fit.Gradient.Length; s++)
        {
            var curvature = fit.Curvature[s * fit.Gradient.Length + s];
            var step = 0.1 / Math.Sqrt(curvature);
            double up = Cost(step), down = Cost(-step);
            Assert.Equal((down - up) / 4, fit.Gradient[s] * step, 1e-4);
            Assert.Equal((up + down - 2 * fit.Cost) / 2, curvature * step * step, 1e-3);

            double Cost(double move) =>
                objective.Cost(fit.Moved([.. fit.Gradient.Select((_, t) => t == s ? move : 0)]));
        }
    }

    /// <summary>Two inputs over an odd length, so that every pass has a second sweep and a ragged end.</summary>
    private static (Objective Objective, Model Model, Specimen Specimen) TrueModel(int width, Hold hold, double delay)
    {
        var random = new Random(1);
        var specimen = new Specimen([[0, .. random.White(301), 0], [0, .. random.White(301), 0]])
        {
            Modes = [new(30, 0.002, [[1e-4, 2e-4]]), new(210, 0.2, [[-3e-5, 1e-5]])],
            Sensor = Sensor.Acceleration,
            Hold = hold,
            DelaySamples = delay,
        };
        Measurement[] measurements = [specimen.Noisy(40).Measurement];
        var data = new Experiment(measurements, new(measurements), new(new()) { VectorWidth = width }).Transform();
        var scales = data.Source.Scales;
        var weights = new double[data.LineCount + 8];
        weights.AsSpan(0, data.LineCount).Fill(2 / (1e-4 * specimen.Length));
        var poles = specimen.Modes.Select(mode =>
            Pole.At(PoleKind.Driven, data.FromHz(mode.Hz)
                * new Complex(-mode.Damping, Math.Sqrt(1 - mode.Damping * mode.Damping)), data) with
            {
                RealGain = true,
                Gains = [.. mode.Gains[0].Select(
                    (gain, i) => gain * Specimen.Rate * Specimen.Rate * scales.Inputs[i] / scales.Outputs[0])],
            });
        var model = new Model(data, [.. poles], [delay])
        {
            Hold = hold,
            Sensor = specimen.Sensor,
            Transient = Transient.FromRest,
        };
        return (new(data, [[weights]]), model, specimen);
    }
}
