using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests;

public class UntidyRecordTests
{
    [Theory]
    [InlineData(1e-9, 1e9, 1e-6)]
    [InlineData(1e9, 1e-9, 1e4)]
    public void The_units_do_not_matter(double input, double output, double time)
    {
        var trial = Bench.Held().Noisy();
        var scaled = Identifier.Identify(
            new([.. trial.Specimen.Inputs[0].Select(u => u * input)], [.. trial.Outputs[0].Select(y => y * output)], time / Specimen.Rate), trial.Options);

        Assert.Equal(2, scaled.Modes.Count);
        foreach (var (plain, mode) in trial.Identify().Modes.Zip(scaled.Modes))
        {
            Assert.Equal(1, mode.FrequencyHz * time / plain.FrequencyHz, 1e-8);
            Assert.Equal(1, mode.Gains[0][0] * input / output / plain.Gains[0][0], 1e-6);
        }
    }

    [Fact]
    public void A_record_with_no_noise_gives_its_modes_and_no_others()
    {
        var result = Bench.Held().Noisy(400).Identify();

        Truth.AssertModes(Bench.TwoModes, result);
        Assert.Equal(30, result.Modes[0].FrequencyHz, 1e-6);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void An_input_about_mid_scale_needs_no_care()
    {
        var trial = Bench.Held().Noisy();
        var result = Identifier.Identify(new([.. trial.Specimen.Inputs[0].Select(u => u + 2048)], trial.Outputs[0], 1 / Specimen.Rate), trial.Options);

        Truth.AssertModes(Bench.TwoModes, result);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(60)]
    public void A_steady_input_with_one_blow_in_it_is_not_cut_down_to_the_blow(double size)
    {
        var input = new Random(1).Multisine(4096, 0.005, 0.13);
        input[2500] += size * input.Rms();

        var result = (Bench.Held() with { Inputs = [input] }).Noisy(40).Identify();

        Truth.AssertModes(Bench.TwoModes, result);
        Assert.InRange(result.FitPercent[0], 98, 100);
    }

    [Fact]
    public void Releasing_a_load_is_an_excitation()
    {
        var result = (Bench.Held() with { Inputs = [[.. Enumerable.Range(0, 2048).Select(n => n < 100 ? 0 : -1.0)]] }).Noisy(60).Identify();

        Truth.AssertModes(Bench.TwoModes, result);
    }

    [Fact]
    public void Repeated_hits_of_different_lengths_narrow_the_error_bars()
    {
        var hits = ((int[])[2048, 1500, 2048, 1801]).Select((length, seed) =>
            (Bench.Forced() with { Inputs = [Draw.Hit(8192, 8192 - length + 20 + 7.3 * seed)], Lead = 8192 - length, Sensor = Sensor.Velocity }).Noisy(20, seed).Measurement).ToList();
        var options = new IdentificationOptions { Hold = Hold.BandLimited };
        var together = Identifier.Identify(hits, options, TestContext.Current.CancellationToken);

        Truth.AssertModes(Bench.TwoModes, together);
        Assert.InRange(together.Modes[0].DampingStd / Identifier.Identify(hits[0], options).Modes[0].DampingStd, 0.4, 0.65);
    }

    [Fact]
    public void Each_output_is_weighted_by_its_own_noise_and_shapes_come_out()
    {
        var specimen = Bench.Held() with { Modes = [new(30, 0.02, [[1], [1], [0.5]]), new(110, 0.01, [[0.1], [-0.1], [0]])] };
        double[][] outputs = [.. specimen.Noisy(40).Outputs[..2], specimen.Noisy(-5).Outputs[2]];
        var result = Identifier.Identify(specimen.Measured(outputs));

        Truth.AssertModes(specimen.Modes, result, gains: false);
        Assert.InRange(result.Modes[0].DampingStd, 0, 1e-5);
        Assert.Equal(-1, (result.Modes[1].Shape[0] / result.Modes[1].Shape[1]).Real, 0.01);
        Assert.Equal(0, result.Mac[0][1], 0.02);
        Assert.Equal(1, result.Mac[1][1], 1e-12);
    }

    [Fact]
    public void Two_inputs_separate_modes_that_share_a_frequency()
    {
        var random = new Random(5);
        var specimen = new Specimen([random.White(4096), random.White(4096)]) { Modes = [new(80, 0.01, [[1, 0.2], [0.2, 0.04]]), new(80.1, 0.012, [[0.04, -0.2], [-0.2, 1]])] };

        Truth.AssertModes(specimen.Modes, specimen.Noisy(40).Identify());
    }

    [Fact]
    public void Among_many_outputs_a_weak_mode_that_only_one_sees_is_found()
    {
        var specimen = (Bench.Held() with { DelaySamples = 4.5 }).WithModes(new(4), 8, outputs: 12, lowHz: 20, highHz: 200);
        specimen = specimen with { Modes = [.. specimen.Modes, new(310, 0.005, [.. Enumerable.Range(0, 12).Select(o => (double[])[o == 7 ? 0.003 : 0])])] };

        Truth.AssertModes(specimen.Modes, specimen.Noisy().Identify(), gains: false);
    }

    [Theory]
    [InlineData(4096, 6)]
    [InlineData(50_000, 1)]
    public void The_thread_count_changes_nothing(int length, int outputs)
    {
        var trial = Bench.Held(length: length).WithModes(new(2), 3, outputs: outputs, lowHz: 20).Noisy();

        Assert.Equal(Numbers(1), Numbers(4));

        double[] Numbers(int threads) =>
            [.. Identifier.Identify(trial.Measurement, trial.Options with { Threads = threads }).Modes
                .SelectMany(mode => (double[])[mode.FrequencyHz, mode.DampingStd, mode.Gains[^1][0]])];
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_slight_nonlinearity_makes_no_modes_and_widens_the_error_bars(bool impact)
    {
        var input = impact ? [.. Enumerable.Range(0, 8192).Select(n => n == 50 ? 60.0 : 0)] : new Random(1).White(8192);
        IdentificationResult linear = Duffing(input, 0), hardening = Duffing(input, impact ? 1e-4 : 2e-3);

        // The spring hardens, so the mode really is a little higher at this level.
        Assert.InRange(Assert.Single(hardening.Modes).FrequencyHz, 40, 41.5);
        Assert.True(hardening.Modes[0].FrequencyStdHz > 10 * linear.Modes[0].FrequencyStdHz);
        Assert.Contains("residual", hardening.Codes());
    }

    [Fact]
    public void Work_stops_when_cancelled() =>
        Assert.ThrowsAny<OperationCanceledException>(() => Identifier.Identify([Bench.Held().Noisy().Measurement], null, new(canceled: true)));

    /// <summary>One mode at 40 Hz with a cubic spring, integrated in small steps.</summary>
    private static IdentificationResult Duffing(double[] input, double cubic)
    {
        const int Steps = 100;
        double w = 2 * Math.PI * 40, dt = 1 / Specimen.Rate / Steps, x = 0, v = 0;
        var output = new Random(2).White(input.Length);
        for (var n = 0; n < input.Length; n++)
        {
            output[n] = x + 1e-3 * output[n];
            for (var step = 0; step < Steps; step++)
            {
                x += v * dt / 2;
                v += dt * (w * w * (input[n] - x - cubic * x * x * x) - 0.01 * w * v) / (1 + 0.005 * w * dt);
                x += v * dt / 2;
            }
        }

        return Identifier.Identify(new(input, output, 1 / Specimen.Rate), new() { Hold = Hold.ZeroOrder, Sensor = Sensor.Displacement });
    }
}
