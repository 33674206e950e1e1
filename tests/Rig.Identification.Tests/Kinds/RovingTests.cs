namespace Rig.Identification.Tests.Kinds;

public class RovingTests
{
    private const double Sensor = 0.13;
    private static readonly IdentificationOptions Hammer =
        new() { Roving = Roving.Input, Sensor = Identification.Sensor.Acceleration, Band = new(10, 250) };

    [Fact]
    public void Two_hundred_named_points_give_shapes_and_masses_with_no_option()
    {
        var random = new Random(1);
        double[] places = [Sensor, .. Enumerable.Range(1, 199).Select(point => point / 200.0)];

        // The lowest mode still rings at a sixth of its amplitude when each record ends.
        var result = Identify(
            places.Select(by => Hit(random, by, 1024, [40])).Select((hit, point) =>
                new Measurement(hit.Inputs, hit.Outputs, hit.SamplePeriodSeconds)
                {
                    InputPoints = [new($"{point}", Direction.Z)],
                    OutputPoints = [new("0", Direction.Z)],
                }),
            Hammer with { Roving = null });

        Beam.Usual.AssertModes(result);
        Beam.AssertShapes(result, places);
        Beam.AssertMasses(result, places);
        Assert.Equal(places.Length, result.ShapePoints.Count);
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == "complex-residues");
        var top = result.Modes[2];
        var errors = places.Select((by, point) => (top.Gains[0][point]
            - Beam.Shape(2, Sensor) * Beam.Shape(2, by) / Math.Pow(Math.Tau * 196, 2)) / top.GainStds[0][point]);
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0.6, 1.6);
    }

    [Fact]
    public void Sensors_that_move_under_a_random_force_give_one_shape()
    {
        var random = new Random(2);
        double[][] setups = [[0.1, 0.27], [0.45, 0.6], [0.85]];
        var result = Identify(
            setups.Select(places =>
            {
                var force = Beam.Noise(random, 4096);
                return new Measurement(
                    [force[2048..]],
                    [.. places.Select(at => Beam.Sensed(random, Beam.Usual.Respond(force, at, 0.2)[2048..], 0.02))],
                    1 / Beam.Rate);
            }),
            Hammer with { Roving = Roving.Output });

        Beam.Usual.AssertModes(result);
        Beam.AssertShapes(result, [.. setups.SelectMany(places => places)], leastMac: 0.999);
        Assert.All(result.Modes, mode => Assert.Null(mode.ModalMass));
    }

    [Fact]
    public void Bad_hits_are_named_and_spoil_no_mode()
    {
        var random = new Random(3);
        var hits = Enumerable.Range(1, 7).Select(point => Hit(random, point / 8.1, 2048, point == 2 ? [40, 75] : [40]))
            .ToList();
        Beam.Sensed(random, hits[4].Outputs[0], 0.7).CopyTo(hits[4].Outputs[0], 0);
        var result = Identify(hits, Hammer);

        Beam.Usual.AssertModes(result);
        Assert.Contains($"twice in {hits[1].Name}.", Warning("double-hit"), StringComparison.Ordinal);
        Assert.Contains($"fit {hits[4].Name} much worse", Warning("bad-point"), StringComparison.Ordinal);

        string Warning(string code) => Assert.Single(result.Warnings, warning => warning.Code == code).Message;
    }

    [Fact]
    public void A_point_that_is_mostly_noise_is_named_once()
    {
        var random = new Random(6);
        var hits = Enumerable.Range(1, 7).Select(point => Hit(random, point / 8.1, 2048, [40])).ToList();
        Beam.Sensed(random, hits[4].Outputs[0], 4).CopyTo(hits[4].Outputs[0], 0);

        var warnings = Identify(hits, Hammer).Warnings;

        var named = Assert.Single(warnings, one => one.Message.Contains(hits[4].Name!, StringComparison.Ordinal));
        Assert.Equal("bad-point", named.Code);
    }

    [Fact]
    public void Error_bars_cover_a_structure_that_the_sensors_mass_changes()
    {
        var random = new Random(4);
        var result = Identify(
            Enumerable.Range(1, 8).Select(point =>
                Hit(random, point / 9.0, 2048, [40], new((87 + 0.05 * Beam.Noise(random, 1)[0], 0.008)))),
            Hammer);

        var mode = Assert.Single(result.Modes);
        Assert.InRange(mode.FrequencyStdHz, 0.007, 0.05);
        Assert.Equal(87, mode.FrequencyHz, 4 * mode.FrequencyStdHz);
    }

    [Theory]
    [InlineData(null, "holds no hit")]
    [InlineData(1000, "samples after the hit in")]
    public void A_missed_or_late_hit_is_refused_by_name(int? sample, string cause)
    {
        var random = new Random(5);
        Measurement[] hits =
            [Hit(random, 0.2, 1024, [40]), Hit(random, 0.4, 1024, sample is { } late ? [late] : []),
                Hit(random, 0.6, 1024, [40])];
        Beam.Noise(random, 1024).CopyTo(hits[1].Outputs[0], 0);

        var message = Assert.Throws<IdentificationException>(() => Identify(hits, Hammer)).Message;

        Assert.Contains(cause, message, StringComparison.Ordinal);
        Assert.Contains(hits[1].Name!, message, StringComparison.Ordinal);
    }

    private static Measurement Hit(Random random, double by, int length, int[] samples, Beam? beam = null)
    {
        var force = Beam.Blows(length, samples);
        var motion = Beam.Sensed(random, (beam ?? Beam.Usual).Respond(force, Sensor, by), 0.02);
        var measured = Beam.Sum(force, Beam.Noise(random, length, 0.001));
        return new(measured, motion, 1 / Beam.Rate) { Name = $"at{by:F3}.csv" };
    }

    private static IdentificationResult Identify(IEnumerable<Measurement> all, IdentificationOptions options) =>
        Identifier.Identify([.. all], options, CancellationToken.None);
}
