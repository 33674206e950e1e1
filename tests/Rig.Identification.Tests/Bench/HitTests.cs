using Rig.Identification.Automatic;
using Rig.Identification.Tests.Kinds;
using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests.OnTheBench;

public class HitTests
{
    [Fact]
    public void A_long_quiet_tail_in_a_noisy_force_channel_does_no_harm() =>
        Expect.Right(BenchFamilies.Struck(new(1), 32768, forceNoise: 0.005, (200, 1)));

    [Fact]
    public void A_double_hit_s_notches_make_no_modes() =>
        Expect.Right(BenchFamilies.Struck(new(2), 4096, forceNoise: 0.002, (200, 1), (231.4, 0.95)));

    [Fact]
    public void An_exponential_window_adds_its_decay_to_each_mode_and_nothing_else()
    {
        const double DecayPerSecond = 2;
        var trial = Hit(Bench.TwoModes).Noisy(40);
        double[] Windowed(double[] samples) =>
            [.. samples.Select((value, n) => value * Math.Exp(-DecayPerSecond * n / Specimen.Rate))];
        var windowed =
            new Measurement(Windowed(trial.Measurement.Inputs[0]), Windowed(trial.Outputs[0]), 1 / Specimen.Rate);

        var result = Identifier.Identify(windowed, trial.Options);

        Assert.Equal(2, result.Modes.Count);
        Assert.All(Bench.TwoModes.Zip(result.Modes), pair => Assert.Equal(
            1, pair.Second.DampingRatio / (pair.First.Damping + DecayPerSecond / (2 * Math.PI * pair.First.Hz)), 0.01));
    }

    [Fact]
    public void Noise_that_comes_with_the_hit_is_seen_though_many_modes_take_much_of_it_up()
    {
        const int Length = 2048, Start = 40, Rattling = 80;
        var random = new Random(1);
        var beam = new Beam([.. Enumerable.Range(1, 8).Select(n => (40.0 * n, 0.1 / n))]);
        var force = Beam.Blows(Length, Start);
        double[][] motions = [.. ((double[])[0.07, 0.19, 0.31, 0.43, 0.59, 0.71]).Select(at => Beam.Sum(
            beam.Respond(force, at, 0.09),
            [.. Beam.Noise(random, Length, 1e-4)
                .Select((value, n) => n - Start is >= 0 and < Rattling ? 1.5 * value : value)]))];
        Measurement[] hit = [new([force], motions, 1 / Beam.Rate)];
        var prepared = Preparation.Of(new(hit, new(hit), new(new())), null, mayRepeat: false);

        var state = Finding.Of(prepared, new(new())).State;

        Assert.Equal(1.5 * 1.5, state.Envelope.During(state.Model.Resonances.First()), 0.55);
    }

    [Fact]
    public void A_hit_in_the_last_samples_of_an_awkward_length_is_used()
    {
        const int Length = 199_999;
        var input = new double[Length];
        input[Length - 1500] = 1;

        var result = Expect.Modes(Bench.Held() with { Inputs = [input] }, snrDb: 30);

        Assert.DoesNotContain("no-excitation", result.Codes());
    }

    [Fact]
    public void A_mode_that_softens_with_amplitude_is_one_mode_and_says_by_how_much()
    {
        // The joint adds 4 % to the stiffness while it sticks, which is 1.2 Hz.
        var frame = new Frame([new(60, 0.004, [1, 1, -0.6, 1])]);
        var force = Draw.Hit(4096, 100);
        var peak = Specimen.Filtered(force, s => frame.Receptance(s, Frame.FarPoint, Frame.DrivePoint)).Max();
        var jointed = new JointedFrame(frame, 0.04 * Math.Pow(frame.Modes[0].Omega, 2), 0.1 * peak);

        var mode = Assert.Single(new BenchTrial(jointed.Measured(new(3), force), []).Identify().Modes);

        Assert.InRange(mode.FrequencyHz, 60, 61.2);
        var change = Assert.IsType<AmplitudeDependence>(mode.AmplitudeDependence);
        Assert.InRange(change.AmplitudeRatio, 1.5, 1e4);
        Assert.InRange(change.FrequencyChangeHz, -1.5, -0.1);
        Assert.InRange(change.FrequencyChangeStdHz, 1e-9, -change.FrequencyChangeHz / 2);
    }

    [Fact]
    public void A_weak_neighbour_is_kept_and_not_taken_for_a_change_with_amplitude()
    {
        var result = Expect.Modes(Hit([new(80, 0.01, [[1]]), new(82.2, 0.01, [[0.12]])]), snrDb: 50);

        Assert.All(result.Modes, mode => Assert.Null(mode.AmplitudeDependence));
    }

    [Fact]
    public void Modes_at_the_harmonics_of_another_are_kept() =>
        Expect.Modes(Hit([new(70, 0.006, [[1]]), new(140, 0.005, [[0.1]]), new(210, 0.004, [[0.03]])]), snrDb: 50);

    [Theory]
    [InlineData(50)]
    [InlineData(180)]
    public void A_light_mode_at_the_mains_frequency_or_its_harmonic_is_kept(double hz) =>
        Expect.Modes(Bench.Held(length: 8192) with { Modes = [new(23, 0.02, [[1]]), new(hz, 0.0003, [[0.1]])] });

    private static Specimen Hit(TrueMode[] modes) =>
        Bench.Forced() with { Inputs = [Draw.Hit(16384, 12288 + 40)], Lead = 12288, Modes = modes };
}
