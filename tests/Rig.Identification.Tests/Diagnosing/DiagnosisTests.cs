using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests.Diagnosing;

public class DiagnosisTests
{
    [Fact]
    public void A_good_record_has_no_warnings() => Assert.Empty(Bench.Held().Noisy().Identify().Warnings);

    [Theory]
    [InlineData(64)]
    [InlineData(300)]
    [InlineData(5000)]
    public void Noise_makes_no_modes(int length) => Assert.All(Enumerable.Range(0, 20), seed =>
    {
        var random = new Random(seed);
        var result = Identifier.Identify(new(random.White(length), random.White(length), 0.001));

        Assert.Empty(result.Modes);
        Assert.Contains(result.Codes(), code => code is "unrelated" or "no-modes");
    });

    [Fact]
    public void A_structure_that_something_else_shakes_has_no_modes() => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        var result = Identifier.Identify(Bench.Held(seed + 50).Measured(Bench.Held(seed).Noisy().Outputs));

        Assert.Empty(result.Modes);
        Assert.Contains("unrelated", result.Codes());
    });

    [Fact]
    public void An_input_that_only_drifts_is_named()
    {
        var drift = new Random(3).White(4096).Select((noise, n) => 0.01 * noise + Math.Sin(n / 700.0)).ToArray();
        var result = Identifier.Identify((Bench.Held() with { Inputs = [drift] }).Measured(Bench.Held().Noisy().Outputs));

        Assert.Empty(result.Modes);
        Assert.Contains("no-excitation", result.Codes());
    }

    [Fact]
    public void A_system_with_no_resonance_says_so()
    {
        var input = new Random(1).Multisine(4096);
        var output = Specimen.Filtered(input, s => 1 / (1 + s / 200)).Zip(new Random(2).White(4096), (y, noise) => y + 0.002 * noise).ToArray();
        var result = Identifier.Identify(new(input, output, 0.001));

        Assert.Empty(result.Modes);
        Assert.Equal(["no-modes"], result.Codes());
        Assert.Equal(Math.Sqrt(0.5), result.Model.Response(200 / (2 * Math.PI), 0, 0).Magnitude, 0.005);
    }

    [Fact]
    public void Hum_is_named_and_is_no_mode()
    {
        var result = Bench.Held().Noisy().Disturbed(0.3, time => Math.Sin(2 * Math.PI * 50.02 * time)).Disturbed(0.1, time => Math.Sin(2 * Math.PI * 150.06 * time)).Identify();

        Truth.AssertModes(Bench.TwoModes, result);
        Assert.Contains("50.02 and 150.1 Hz", Assert.Single(result.Warnings).Message);
    }

    [Fact]
    public void Clipping_names_its_channel()
    {
        var trial = Bench.Held().Noisy();
        var limit = 2.2 * trial.Outputs[0].Rms();
        var result = Identifier.Identify(new(trial.Specimen.Inputs, [[.. trial.Outputs[0].Select(y => Math.Clamp(y, -limit, limit))]], 0.001) { OutputNames = ["tip"] });

        Assert.StartsWith("Output 'tip' clipped", result.Warnings.Single(warning => warning.Code == "clipping").Message);
        Assert.Equal(2, result.Modes.Count);
    }

    [Fact]
    public void Coarse_quantisation_and_a_binary_input_are_not_clipping()
    {
        var trial = (Bench.Held() with { Inputs = [[.. new Random(1).White(4096).Select(u => (double)Math.Sign(u))]] }).Noisy();
        var result = Identifier.Identify(trial.Specimen.Measured([[.. trial.Outputs[0].Select(y => Math.Round(y * 4))]]), new() { Hold = Hold.Linear });

        Assert.DoesNotContain("clipping", result.Codes());
    }

    [Fact]
    public void A_record_too_short_for_its_damping_says_so_and_the_damping_is_never_negative() => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        var result = (Bench.Held(seed, 1000) with { Modes = [new(20, 1e-5, [[1]])] }).Noisy(20, seed + 100).Identify();

        Assert.InRange(Assert.Single(result.Modes).DampingRatio, 0, 4 * result.Modes[0].DampingStd);
        Assert.Contains("short-record", result.Codes());
    });

    [Fact]
    public void A_mode_near_half_the_sample_rate_is_flagged() =>
        Assert.Contains("near-nyquist", (Bench.Held() with { Modes = [new(470, 0.005, [[1]])] }).Noisy().Identify().Codes());

    [Fact]
    public void A_mode_at_the_band_edge_is_flagged() =>
        Assert.Contains("band-edge", Bench.Held().Noisy().Stating(options => options with { Band = new(10, 111) }).Identify().Codes());

    [Fact]
    public void A_wrong_stated_delay_shows() =>
        Assert.Contains((Bench.Held() with { DelaySamples = 6 }).Noisy().Stating(options => options with { DelaySeconds = 0 }).Identify().Codes(), code => code is "complex-residues" or "residual");

    [Fact]
    public void Inputs_that_are_the_same_signal_are_flagged()
    {
        var trial = Bench.Held().Noisy();
        var result = Identifier.Identify(new([trial.Specimen.Inputs[0], trial.Specimen.Inputs[0]], trial.Outputs, 0.001), trial.Options);

        Truth.AssertModes(Bench.TwoModes, result, gains: false);
        Assert.Contains("alike-inputs", result.Codes());
    }

    [Fact]
    public void A_fit_that_did_not_converge_says_so()
    {
        var trial = Bench.Held().Noisy();
        var result = trial.Identify() with { Stages = [new("joint", 1, 60, Converged: false)] };
        var data = new Spectra.Experiment([trial.Measurement], new([trial.Measurement]), new(new())).Transform();

        Assert.Equal("not-converged", Assert.Single(Identification.Diagnosing.ResultDiagnosis.Of(result, data, result.Band)).Code);
    }
}
