using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests.OnTheBench;

public class ErrorBarTests
{
    [Fact]
    public void Another_band_or_another_stated_sensor_moves_no_mode_beyond_its_error_bars()
    {
        var trial = BenchFamilies.All["joint-hit"](new(1));
        var usual = trial.Identify();
        var narrow = new Band(0.7 * trial.Modes[0].Hz, 1.15 * trial.Modes[^1].Hz);
        Assert.Equal(trial.Modes.Length, usual.Modes.Count);

        Assert.All([trial.Options with { Band = narrow }, trial.Options with { Sensor = Sensor.Velocity }], options =>
        {
            var other = Identifier.Identify(trial.Measurement, options);
            Assert.Equal(usual.Modes.Count, other.Modes.Count);
            foreach (var (one, two) in usual.Modes.Zip(other.Modes))
            {
                Assert.Equal(one.FrequencyHz, two.FrequencyHz, 4 * Math.Max(one.FrequencyStdHz, two.FrequencyStdHz));
                Assert.Equal(one.DampingRatio, two.DampingRatio, 4 * Math.Max(one.DampingStd, two.DampingStd));
            }

            Assert.InRange(other.Doubtful.Count, 0, 5);
        });
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void With_a_stated_count_no_pole_is_both_a_mode_and_doubtful(int count)
    {
        var trial = BenchFamilies.All["joint-hit"](new(2));

        var result = Identifier.Identify(trial.Measurement, trial.Options with { ModeCount = count });

        Assert.InRange(result.Modes.Count, 2, count);
        Assert.All(result.Modes, mode => Assert.DoesNotContain(result.Doubtful, other =>
            (other.Term.Pole - mode.Term.Pole).Magnitude < 0.1 * Math.Abs(mode.Term.Pole.Real)));
    }

    [Fact]
    public void A_sensor_that_the_data_do_not_settle_is_said_to_be_unclear()
    {
        // Over so narrow a band, a displacement and an acceleration differ only in sign.
        var input = new Random(3).Multisine(8192, 0.107, 0.113);
        var specimen = Bench.Forced() with { Inputs = [input], Modes = [new(110, 0.005, [[1]])] };

        var result =
            specimen.Noisy(-5).Stating(options => options with { Sensor = null }).Identify();

        Assert.Single(result.Modes);
        var warning = Assert.Single(result.Warnings, warning => warning.Code == "sensor-unclear");
        Assert.DoesNotContain("do not depend on it", warning.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_given_structure_is_right_for_a_measured_force_once_its_hold_is_stated()
    {
        var specimen = Bench.Forced() with { Modes = [new(110, 0.05, [[1]])] };

        var result = specimen.Noisy(30).Stating(options => options with { Structure = [new(2, 0)] }).Identify();

        Assert.Equal(110, Assert.Single(result.Modes).FrequencyHz, 0.05);
    }
}
