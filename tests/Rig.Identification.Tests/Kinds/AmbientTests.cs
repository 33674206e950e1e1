namespace Rig.Identification.Tests.Kinds;

public class AmbientTests
{
    private const int Length = 32768;
    private static readonly double[] Places = [0.13, 0.41, 0.78];

    [Fact]
    public void Modes_have_shapes_and_no_gains_and_a_tone_is_no_mode()
    {
        var tone = Enumerable.Range(0, Length).Select(n => Math.Sin(Math.Tau * 0.14137 * n)).ToArray();
        var result = Identify([.. Shaken(Beam.Usual, 1).Select(samples => Beam.Sum(samples, tone))]);

        Beam.Usual.AssertModes(result, loosest: 0.3);
        Beam.AssertShapes(result, Places);
        Assert.All(result.Modes, mode => Assert.Empty(mode.Gains));
        Assert.Contains(result.Warnings, one =>
            one.Code == "tone" && one.Message.Contains("141.4", StringComparison.Ordinal));
    }

    [Fact]
    public void Two_modes_under_one_peak_are_parted_by_their_shapes()
    {
        var beam = new Beam((100, 0.015), (102, 0.015));
        var result = Identify(Shaken(beam, 2));

        beam.AssertModes(result, loosest: 0.2);
        Beam.AssertShapes(result, Places, leastMac: 0.9);
    }

    [Fact]
    public void A_machine_whose_speed_wanders_is_no_mode()
    {
        var tone = Enumerable.Range(0, Length)
            .Select(n => Math.Sin(Math.Tau * 0.14 * n + 9 * Math.Sin(n / 2100.0) + 4 * Math.Sin(n / 900.0))).ToArray();

        Beam.Usual.AssertModes(Identify([.. Shaken(Beam.Usual, 3).Select(one => Beam.Sum(one, tone))]), loosest: 0.3);
    }

    [Fact]
    public void Gusts_are_no_taps() =>
        Beam.Usual.AssertModes(Identify(Shaken(Beam.Usual, 4, n => Math.Exp(Math.Sin(n / 1100.0)))), loosest: 0.5);

    [Fact]
    public void Wild_samples_are_no_taps()
    {
        var outputs = Shaken(Beam.Usual, 8);
        var clean = Identify(outputs);
        outputs[0][9000] = outputs[1][20000] = 8 * outputs[0].Max();

        var result = Identify(outputs);

        Assert.Equal(3, result.Modes.Count);
        Assert.All(clean.Modes.Zip(result.Modes), pair =>
            Assert.Equal(pair.First.FrequencyHz, pair.Second.FrequencyHz, 2 * pair.Second.FrequencyStdHz));
    }

    [Fact]
    public void Drift_and_noise_have_no_modes()
    {
        var level = 0.0;
        var result =
            Identify([[.. Beam.Noise(new(5), Length).Select(step => level += step)], Beam.Noise(new(6), Length)]);

        Assert.Empty(result.Modes);
        Assert.Contains(result.Warnings, warning => warning.Code == "no-modes");
    }

    [Fact]
    public void Error_bars_are_as_large_as_the_errors()
    {
        var beam = new Beam((80, 0.02));
        var errors = Enumerable.Range(0, 30).SelectMany(seed =>
        {
            var random = new Random(100 + seed);
            var mode = Assert.Single(
                Identify([Beam.Sensed(random, beam.Respond(Beam.Noise(random, 8192), 0.5, 0.5), 0.05)]).Modes);
            return (double[])[(mode.FrequencyHz - 80) / mode.FrequencyStdHz,
                (mode.DampingRatio - 0.02) / mode.DampingStd];
        });

        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0.75, 1.3);
    }

    [Fact]
    public void A_short_record_is_refused() => Assert.Contains(
        "too short",
        Assert.Throws<IdentificationException>(() => Identify([Beam.Noise(new(7), 150)])).Message,
        StringComparison.Ordinal);

    private static double[][] Shaken(Beam beam, int seed, Func<int, double>? strength = null)
    {
        var random = new Random(seed);
        var forces = Array.ConvertAll((double[])[0.23, 0.7], by =>
            (By: by, Samples: Beam.Noise(random, Length).Select((value, n) => value * (strength?.Invoke(n) ?? 1))
                .ToArray()));
        return Array.ConvertAll(Places, at =>
            Beam.Sensed(
                random, Beam.Sum(Array.ConvertAll(forces, force => beam.Respond(force.Samples, at, force.By))), 0.03));
    }

    private static IdentificationResult Identify(double[][] outputs)
    {
        var result = Identifier.Identify(new Measurement([], outputs, 1 / Beam.Rate));
        Assert.Equal(TestKind.Ambient, result.Kind);
        return result;
    }
}
