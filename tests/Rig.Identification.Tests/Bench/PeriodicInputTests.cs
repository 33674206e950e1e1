using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests.OnTheBench;

public class PeriodicInputTests
{
    private const int Period = 1000;

    [Fact]
    public void The_period_is_found_in_a_record_that_does_not_end_on_one()
    {
        var input = new Random(1).Multisine(Period).Repeated(7)[..6400];

        var result = Expect.Modes(Bench.Held() with { Inputs = [input] });

        Assert.Equal(1, result.InputPeriodSeconds!.Value, 1e-9);
    }

    [Fact]
    public void Distortion_on_the_one_line_of_a_narrow_mode_makes_no_more_modes() =>
        Expect.Right(BenchFamilies.All["joint-periods"](Draw.For("joint-periods", 4)));

    [Fact]
    public void A_peak_that_comes_again_in_every_period_is_no_clipping()
    {
        var specimen = Bench.Forced() with { Inputs = [new Random(3).Multisine(1024).Repeated(20)] };

        Assert.DoesNotContain("clipping", Expect.Modes(specimen, snrDb: 60).Codes());
    }

    [Fact]
    public void A_random_input_has_no_period_and_no_distortion()
    {
        var result = Expect.Modes(Bench.Held());

        Assert.Null(result.InputPeriodSeconds);
        Assert.Null(result.Response.DistortionRms);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void Noise_and_distortion_are_measured_apart_and_make_no_mode(double distortionShare)
    {
        const double NoiseShare = 0.01, BandShare = (400 - 2) / 500.0;
        var specimen = Bench.Held() with { Inputs = [new Random(2).Multisine(2000).Repeated(8)], Lead = 4000 };
        var linear = specimen.Response()[0];

        // x² − 1 of a Gaussian input has a variance of 2, and no part that is linear in it.
        var squared =
            Array.ConvertAll(specimen.Inputs[0][specimen.Lead..], value => (value * value - 1) / Math.Sqrt(2));
        var distortion = Specimen.Filtered(squared, s => s.Imaginary < 2 * Math.PI * 400 ? 1 : 0)
            .Times(distortionShare * linear.Rms());
        var output = linear.Plus(distortion).Plus(new Random(3).White(linear.Length), NoiseShare * linear.Rms());
        var result =
            Identifier.Identify(specimen.Measured([output]), new() { Hold = Hold.ZeroOrder, Band = new(2, 400) });

        Truth.AssertModes(specimen.Modes, result, gains: false);
        var noise = NoiseShare * linear.Rms() * Math.Sqrt(BandShare);
        Assert.Equal(1, result.Response.NoiseRms![0] / noise, 0.1);
        Assert.Equal(distortion.Rms(), result.Response.DistortionRms![0], 0.3 * distortion.Rms() + 0.5 * noise);
        Assert.Equal(result.Response.FrequenciesHz.Count, result.Response.DistortionDensity![0].Count);
    }

    [Fact]
    public void More_periods_never_make_a_result_worse()
    {
        var random = new Random(4);
        var force = random.Multisine(2048).Repeated(8);
        var jointed = JointedFrame.Drawn(random, force);
        var whole = jointed.Measured(random, force);
        var first =
            new Measurement([force[..4096]], [.. whole.Outputs.Select(output => output[..4096])], 1 / Specimen.Rate);

        // Two periods and eight must give the same modes, within their error bars.
        var result = Expect.Right(new(whole, jointed.Frame.Truth(Frame.SensorPoints)) { Repeat = first });

        Assert.All(result.FitPercent, fit => Assert.InRange(fit, 90, 100));
        Assert.InRange(result.Doubtful.Count, 0, 5);
    }

    [Fact]
    public void The_band_ends_where_a_multisine_does()
    {
        var random = new Random(5);
        var specimen = Bench.Held() with { Inputs = [random.Multisine(Period, 0.01, 0.25).Repeated(6)] };
        var trial = specimen.Noisy();
        var measured = random.Sensed(specimen.Inputs[0], 40);

        var result = Identifier.Identify(new(measured, trial.Outputs[0], 1 / Specimen.Rate), trial.Options);

        Assert.InRange(result.Band.HighHz, 240, 265);
    }

    [Fact]
    public void The_band_goes_on_where_a_weaker_input_still_shows_a_mode()
    {
        var input = Specimen.Filtered(new Random(6).Multisine(8192), s => s.Imaginary < 2 * Math.PI * 112 ? 1 : 0.02);

        Expect.Modes(new([input]) { Modes = [new(30, 0.02, [[1]]), new(258, 0.01, [[0.3]])] }, snrDb: 50);
    }
}
