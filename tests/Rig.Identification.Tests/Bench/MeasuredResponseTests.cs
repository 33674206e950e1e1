using System.Numerics;
using MathNet.Numerics.Statistics;
using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests.OnTheBench;

public class MeasuredResponseTests
{
    [Fact]
    public void It_is_output_over_input_even_when_a_wrong_model_is_forced()
    {
        // The hit is over within the first samples, where a model's free motion can stand in for its response.
        var specimen = Bench.Forced() with { Inputs = [Draw.Hit(8192, 4096 + 6)] };
        var wrong = specimen.Noisy(50).Stating(options =>
            options with { Hold = Hold.ZeroOrder, Sensor = Sensor.Acceleration, DelaySeconds = 0.012, ModeCount = 1 });

        var response = wrong.Identify().Response;

        Assert.All([15, 45, 70, 100, 125], hz =>
        {
            var line = response.FrequenciesHz.Index().MinBy(one => Math.Abs(one.Item - hz));
            Assert.Equal(1, response.Measured[0][0][line.Index].Magnitude / True(line.Item).Magnitude, 0.1);
        });
    }

    [Fact]
    public void Its_error_bars_are_as_large_as_its_errors()
    {
        var response = Bench.Forced().Noisy(25).Identify().Response;

        var errors = response.FrequenciesHz.Select((hz, line) =>
            (response.Measured[0][0][line] - True(hz)).Magnitude / response.MeasuredStd[0][0][line]);

        // The size of a complex Gaussian error has a median of √ln 2 = 0.83 standard deviations.
        Assert.InRange(errors.Median(), 0.5, 1.4);
    }

    [Fact]
    public void A_fit_that_fails_gives_no_modes_and_says_so()
    {
        // The stated delay puts the whole response before its cause.
        var specimen = Bench.Held() with { Modes = [new(30, 0.1, [[1]]), new(110, 0.05, [[-0.5]])] };

        var result = specimen.Noisy(40).Stating(options => options with { DelaySeconds = 0.2 }).Identify();

        Assert.Empty(result.Modes);
        Assert.Contains("fit-failed", result.Codes());
        Assert.NotEmpty(result.Response.Measured[0][0]);
    }

    private static Complex True(double hz) => Bench.TwoModes.Aggregate(Complex.Zero, (sum, mode) =>
        sum + mode.Gains[0][0] / new Complex(1 - Math.Pow(hz / mode.Hz, 2), 2 * mode.Damping * hz / mode.Hz));
}
