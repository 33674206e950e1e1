using System.Numerics;
using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests;

/// <summary>What is chosen from the data when the user does not say.</summary>
public class ChoiceTests
{
    public static MatrixTheoryData<Sensor, Hold> SensorsAndHolds => new(Enum.GetValues<Sensor>(), Enum.GetValues<Hold>());

    [Theory]
    [MemberData(nameof(SensorsAndHolds))]
    public void Sensor_and_hold_come_from_the_data(Sensor sensor, Hold hold)
    {
        var specimen = (Bench.Forced() with { Sensor = sensor, Hold = hold }).WithModes(new(3), 4, lowHz: 40, highHz: 350);
        var result = Identifier.Identify(specimen.Noisy(55).Measurement);

        Assert.Equal((sensor, hold, 0, false), (result.Sensor, result.Hold, result.DelaySeconds, result.ComplexResidues));
        Truth.AssertModes(specimen.Modes, result);
    }

    [Theory]
    [InlineData(Sensor.Displacement, 3)]
    [InlineData(Sensor.Displacement, 0.4)]
    [InlineData(Sensor.Velocity, 7.6)]
    [InlineData(Sensor.Acceleration, 0.05)]
    [InlineData(Sensor.Acceleration, 2)]
    [InlineData(Sensor.Displacement, 14.9)]
    [InlineData(Sensor.Displacement, 24.6)]
    [InlineData(Sensor.Displacement, 300.25)]
    [InlineData(Sensor.Velocity, 700.5)]
    public void A_delay_is_found_with_its_error_bar(Sensor sensor, double samples)
    {
        var result = (Bench.Held() with { Sensor = sensor, DelaySamples = samples }).Noisy(40).Identify();

        Assert.InRange(result.DelayStdSeconds!.Value * Specimen.Rate, 0, 0.02);
        Assert.Equal(samples / Specimen.Rate, result.DelaySeconds, 4 * result.DelayStdSeconds.Value);
        Truth.AssertModes(Bench.TwoModes, result);
    }

    [Fact]
    public void Where_the_hold_is_in_doubt_so_is_the_delay()
    {
        var result = Identifier.Identify((Bench.Held() with { DelaySamples = 30.25 }).Noisy(20).Measurement);

        Assert.Contains("hold-unclear", result.Codes());
        Assert.Equal(0.03025, result.DelaySeconds, 2 * result.DelayStdSeconds!.Value);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6.3)]
    public void Heavily_damped_modes_are_not_taken_for_a_delay(double samples)
    {
        var specimen = Bench.Held() with { Modes = [new(20, 0.05, [[1]]), new(90, 0.13, [[0.8]]), new(170, 0.1, [[-0.5]])], DelaySamples = samples };
        var result = specimen.Noisy(45).Identify();

        Truth.AssertModes(specimen.Modes, result);
        Assert.Equal(samples / Specimen.Rate, result.DelaySeconds, 1e-5);
    }

    [Fact]
    public void A_stated_delay_is_used_as_it_is()
    {
        var result = (Bench.Held() with { DelaySamples = 40.5 }).Noisy().Stating(options => options with { DelaySeconds = 0.0405 }).Identify();

        Assert.Equal(0.0405, result.DelaySeconds, 1e-12);
        Assert.Null(result.DelayStdSeconds);
        Truth.AssertModes(Bench.TwoModes, result);
    }

    [Theory]
    [InlineData(Sensor.Displacement)]
    [InlineData(Sensor.Acceleration)]
    public void A_known_sampling_lag_is_no_delay(Sensor sensor)
    {
        var specimen = Bench.Held() with { Sensor = sensor, DelaySamples = -0.3 };
        var result = Identifier.Identify(new Measurement(specimen.Inputs, specimen.Noisy().Outputs, 1 / Specimen.Rate) { OutputLagsSeconds = [0.0003] }, new() { Hold = Hold.ZeroOrder });

        Assert.Equal(0, result.DelaySeconds);
        Truth.AssertModes(Bench.TwoModes, result);
    }

    [Fact]
    public void An_amplifier_and_AC_coupling_make_gains_complex_but_no_modes()
    {
        var specimen = Bench.Forced();
        var filtered = Specimen.Filtered(specimen.Inputs[0], s => s / (s + 40) / (1 + s / 500));
        var result = Identifier.Identify(specimen.Measured((specimen with { Inputs = [filtered] }).Noisy(50).Outputs), new() { Hold = Hold.BandLimited });

        Truth.AssertModes(Bench.TwoModes, result, gains: false);
        Assert.Contains("complex-residues", result.Codes());
        Assert.InRange(result.FitPercent[0], 99.5, 100);
    }

    [Fact]
    public void Rigid_body_motion_is_modelled_but_is_no_mode()
    {
        var trial = Bench.Forced().Noisy(40);
        var rigid = Specimen.Filtered(trial.Specimen.Inputs[0], s => 20000 / (s * s))[trial.Specimen.Lead..];
        var result = Identifier.Identify(trial.Specimen.Measured([[.. trial.Outputs[0].Zip(rigid, (a, b) => a + b)]]), trial.Options);

        Truth.AssertModes(Bench.TwoModes, result);
        Assert.Equal(1, Complex.Abs(result.Model.Response(3, 0, 0)) / (20000 / Math.Pow(6 * Math.PI, 2) - 0.9), 0.01);
    }

    [Fact]
    public void The_default_band_is_the_excited_one()
    {
        var result = (Bench.Held() with { Inputs = [new Random(1).Multisine(4096, 0.02, 0.08)] }).Noisy().Identify();

        Assert.Equal(20, result.Band.LowHz, 0.5);
        Assert.Equal(80, result.Band.HighHz, 0.5);
        Truth.AssertModes(Bench.TwoModes[..1], result);
    }

    [Fact]
    public void Moving_the_band_edges_does_not_move_a_mode()
    {
        var trial = (Bench.Held() with { Modes = [.. Bench.TwoModes, new(150, 0.01, [[0.3]])] }).Noisy();
        var whole = trial.Identify().Modes[1];
        foreach (var band in (Band[])[new(40, 140), new(95, 125), new(32, 147)])
        {
            var mode = Assert.Single(Identifier.Identify(trial.Measurement, trial.Options with { Band = band }).Modes);
            Assert.Equal(whole.FrequencyHz, mode.FrequencyHz, whole.FrequencyStdHz);
            Assert.Equal(whole.DampingRatio, mode.DampingRatio, whole.DampingStd);
        }
    }

    [Fact]
    public void A_stated_count_is_met_and_any_disagreement_is_said()
    {
        var trial = Bench.Held().Noisy();
        var fewer = Identifier.Identify(trial.Measurement, trial.Options with { ModeCount = 1 });
        var more = Identifier.Identify(trial.Measurement, trial.Options with { ModeCount = 3 });

        Truth.AssertModes(Bench.TwoModes[..1], fewer);
        Assert.Equal(110, Assert.Single(fewer.Doubtful).FrequencyHz, 0.1);
        Assert.Contains("mode-count", fewer.Codes());
        Assert.Equal(3, more.Modes.Count);
        Assert.Contains("weak-mode", more.Codes());
    }

    [Fact]
    public void Start_frequencies_and_a_random_block_order_lead_to_the_same_modes()
    {
        var result = Bench.Held().Noisy().Stating(options => options with { StartFrequenciesHz = [28, 115, 300], BlockOrderSeed = 4, MostSweeps = 20, Tolerance = 1e-9 }).Identify();

        Truth.AssertModes(Bench.TwoModes, result);
        Assert.Equal(["srivc", "start", "bcd", "joint"], result.Stages.Select(stage => stage.Name));
        Assert.True(result.Stages[1].Cost >= result.Stages[2].Cost && result.Stages[2].Cost >= result.Stages[3].Cost * (1 - 1e-6) && result.Converged);
    }

    [Fact]
    public void A_stated_structure_gets_the_hold_that_the_samples_prefer()
    {
        var specimen = Bench.Forced() with { Modes = [new(70, 0.05, [[1]])] };

        var result = Identifier.Identify(specimen.Noisy(40).Measurement, new() { Structure = [new(2, 0)] });

        Assert.Equal(Hold.BandLimited, result.Hold);
        Assert.Equal(70, Assert.Single(result.Modes).FrequencyHz, 0.02);
    }

    [Theory]
    [InlineData(Method.Srivc)]
    [InlineData(Method.Sriv)]
    public void The_papers_other_methods_are_reported_in_the_same_way(Method method)
    {
        var result = Bench.Held().Noisy().Stating(options => options with { Method = method, ModeCount = 2 }).Identify();

        Truth.AssertModes(Bench.TwoModes, result);
        Assert.Equal(100 * (1 - Math.Pow(10, -1.5)), result.FitPercent[0], 0.2);
    }
}
