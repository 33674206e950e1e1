using Rig.Identification.Tests.Study;

namespace Rig.Identification.Tests.OnTheBench;

public class AccidentTests
{
    [Fact]
    public void Wild_samples_are_discounted_and_reported_with_their_outputs_and_times()
    {
        (int Output, int Sample)[] wild = [(1, 700), (0, 5123), (1, 16000)];

        var result = Expect.Right(BenchFamilies.Knocked(new(1), [], wild));

        Assert.Equal(
            wild.Select(one => (AccidentKind.WildSample, (int?)one.Output, one.Sample)),
            result.Accidents.Select(one => (one.Kind, one.Output, (int)Math.Round(one.Seconds * Specimen.Rate))));
        Assert.Contains("accidents", result.Codes());
        var clean = BenchFamilies.Knocked(new(1), [], []).Identify();
        Assert.All(result.Modes.Zip(clean.Modes), pair =>
            Assert.InRange(pair.First.DampingStd / pair.Second.DampingStd, 0.5, 1.5));
    }

    [Fact]
    public void Glitches_that_all_read_full_scale_are_no_clipping()
    {
        var trial = BenchFamilies.Knocked(new(1), [], []);
        var output = trial.Measurement.Outputs[0];
        var fullScale = 8 * output.Max();
        Array.ForEach([700, 2900, 5123, 9000, 14000], sample => output[sample] = fullScale);

        var result = Expect.Right(trial);

        Assert.Equal(5, result.Accidents.Count);
        Assert.DoesNotContain("clipping", result.Codes());
    }

    [Fact]
    public void Knocks_are_discounted_and_reported_with_their_times()
    {
        double[] seconds = [3.2, 11.75];

        var result = Expect.Right(BenchFamilies.Knocked(new(2), seconds, []));

        Assert.Equal(
            seconds, result.Accidents.Select(one => one.Seconds), (one, other) => Math.Abs(one - other) < 0.05);
        Assert.All(result.Accidents, one => Assert.Equal((AccidentKind.Knock, null), (one.Kind, one.Output)));
        Assert.Contains("accidents", result.Codes());
    }

    [Fact]
    public void An_accident_names_its_record()
    {
        Trial clean = Bench.Held().Noisy(), spoilt = Bench.Held(seed: 2).Noisy(seed: 3);
        spoilt.Outputs[0][900] += 30 * spoilt.Outputs[0].Rms();

        var result = Identifier.Identify(
            [clean.Measurement, spoilt.Measurement], clean.Options, TestContext.Current.CancellationToken);

        var accident = Assert.Single(result.Accidents);
        Assert.Equal((1, 0.9), (accident.Record, Math.Round(accident.Seconds, 6)));
    }

    [Fact]
    public void A_measured_hit_is_no_accident()
    {
        var result = Expect.Right(BenchFamilies.Struck(new(3), 8192, forceNoise: 0.002, (200, 1), (4300, 0.7)));

        Assert.Empty(result.Accidents);
        Assert.DoesNotContain("accidents", result.Codes());
    }
}
