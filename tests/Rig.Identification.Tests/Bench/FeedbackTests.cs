using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests.OnTheBench;

public class FeedbackTests
{
    [Fact]
    public void A_reference_keeps_a_shaker_and_the_floor_out_of_the_modes_and_their_gains()
    {
        var random = new Random(1);
        var trial = (LoadedShaker.Drawn(random) with { Damping = 50, FloorLevel = 0.25 }).Test(random, 32768);

        var result = Expect.Right(trial);

        Assert.All(trial.Modes.Zip(result.Modes), pair =>
            Assert.Equal(1, pair.Second.Gains[0][0] / pair.First.Gains[0][0], 0.15));
    }

    [Fact]
    public void An_unstable_real_pole_is_in_the_model_and_is_no_mode()
    {
        var random = new Random(2);
        var servo = Servo.Drawn(random, unstable: true) with { Disturbance = 0.1 };
        var trial = servo.Test(random, BenchFamilies.Length);

        var result = Expect.Right(trial with { Options = trial.Options with { Band = new(0.5, 340) } });

        var unstable =
            Assert.Single(result.Model.Terms, term => term.Pole.Real > 0 && term.Pole.Magnitude < 2 * Math.PI * 15);
        Assert.Equal(0, unstable.Pole.Imaginary);
        Assert.Equal(1, unstable.Pole.Real / servo.UnstablePole, 0.15);
        Assert.DoesNotContain("growing-mode", result.Codes());
    }

    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    public void The_modes_are_listed_when_feedback_hides_the_slowest_motion(int seed)
    {
        var trial = BenchFamilies.All["levitated"](Draw.For("levitated", seed));

        var result = Expect.Right(trial with { Options = trial.Options with { Band = new(0.5, 380) } });

        Assert.Contains(result.Warnings, one =>
            one.Code == "poor-fit" && one.Message.Contains("feedback", StringComparison.Ordinal));
    }

    [Fact]
    public void A_growing_mode_is_listed_with_its_negative_damping_and_a_warning()
    {
        var specimen = Bench.Held(length: 3000) with { Modes = [new(40, -0.004, [[1]]), new(150, 0.015, [[-0.5]])] };

        var result = specimen.Noisy(50).Identify();

        Assert.Equal([40, 150], result.Modes.Select(mode => Math.Round(mode.FrequencyHz)));
        Assert.Equal(-0.004, result.Modes[0].DampingRatio, 1e-4);
        Assert.Contains("growing-mode", result.Codes());
    }

    [Theory]
    [InlineData(1, 4096)]
    [InlineData(2, 4000)]
    public void References_that_are_too_few_or_too_short_are_refused(int count, int length)
    {
        var random = new Random(3);
        double[][] inputs = [random.White(4096), random.White(4096)];
        var measurement = new Measurement(inputs, [random.White(4096)], 1 / Specimen.Rate)
        {
            References = [.. Enumerable.Range(0, count).Select(_ => random.White(length))],
        };

        var error = Assert.Throws<IdentificationException>(() => Identifier.Identify(measurement));

        Assert.Contains("reference", error.Message, StringComparison.OrdinalIgnoreCase);
    }
}
