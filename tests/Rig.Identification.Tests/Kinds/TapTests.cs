namespace Rig.Identification.Tests.Kinds;

public class TapTests
{
    private static readonly double[] Places = [0.13, 0.41];

    [Fact]
    public void Taps_at_several_places_are_found_unaided()
    {
        (int Sample, double Place)[] taps = [(400, 0.2), (2900, 0.55), (5700, 0.9)];
        var random = new Random(1);
        var result = Identify([.. Places.Select(at => Beam.Sensed(
            random, Beam.Sum([.. taps.Select(tap => Beam.Usual.Respond(Beam.Blows(8192, tap.Sample), at, tap.Place))]),
                0.03))]);

        Beam.Usual.AssertModes(result);
        Beam.AssertShapes(result, Places);
        Assert.Equal(taps.Length, result.Taps.Count);
        Assert.All(taps.Zip(result.Taps), pair =>
            Assert.InRange(pair.Second.Seconds * Beam.Rate - pair.First.Sample, 2, 40));
        Assert.All(result.Modes, mode => Assert.Empty(mode.Gains));
        Assert.Empty(result.Model.Terms);
    }

    [Fact]
    public void A_tone_is_no_mode_but_a_mode_at_the_mains_frequency_is()
    {
        var beam = new Beam((50, 0.006), (131, 0.01));
        var ringing = Beam.Sensed(new(2), beam.Respond(Beam.Blows(4096, 200), 0.3, 0.2), 0.03);
        var result =
            IdentifyOne([.. ringing.Select((value, n) => 9.81 + value + 0.01 * Math.Sin(Math.Tau * 0.0773 * n))]);

        beam.AssertModes(result);
        Assert.Contains(result.Warnings, warning => warning.Code == "tone");
    }

    [Fact]
    public void A_record_may_begin_in_motion_and_hardly_decay()
    {
        var beam = new Beam((12.3, 0.0006));
        beam.AssertModes(IdentifyOne(Beam.Sensed(new(3), Decay(12.3, 0.0006, 8000), 0.02)));
    }

    [Fact]
    public void Beats_are_no_taps()
    {
        var result = IdentifyOne(Beam.Sensed(new(4), Beam.Sum(Decay(40, 0.004, 6000), Decay(41.5, 0.004, 6000)), 0.02));

        new Beam((40, 0.004), (41.5, 0.004)).AssertModes(result);
        Assert.Single(result.Taps);
    }

    [Fact]
    public void A_mode_that_softens_and_damps_more_at_large_amplitudes_is_one_mode()
    {
        var (size, phase, samples) = (1.0, 0.0, new double[6000]);
        for (var n = 300; n < samples.Length; n++)
        {
            var step = Math.Tau * 60 * (1 - 0.004 * size) / Beam.Rate;
            (samples[n], phase, size) =
                (size * Math.Sin(phase), phase + step, size * Math.Exp(-step * (0.002 + 0.002 * size)));
        }

        var mode = Assert.Single(IdentifyOne(Beam.Sensed(new(5), samples, 0.01)).Modes);

        Assert.NotNull(mode.AmplitudeDependence);
        Assert.InRange(mode.AmplitudeDependence.FrequencyChangeHz, -0.24, -0.1);
        Assert.InRange(mode.AmplitudeDependence.DampingChange, 0.0008, 0.002);
    }

    [Fact]
    public void Taps_on_a_structure_that_still_rings_are_found()
    {
        var beam = new Beam((61, 0.0012), (171, 0.0005), (172, 0.0006));
        var ringing = beam.Respond(Beam.Blows(8192, 300, 2100, 4300, 6200), 0.3, 0.13);
        var result = IdentifyOne(Beam.Sensed(new(6), ringing, 0.0005));

        Assert.Equal([61, 171, 172], result.Modes.Select(mode => Math.Round(mode.FrequencyHz, 2)));
        Assert.Equal(0.0005, result.Modes[1].DampingRatio, 0.00001);
        Assert.Equal(4, result.Taps.Count);
    }

    [Fact]
    public void The_hand_that_lets_go_and_catches_is_left_out()
    {
        var random = new Random(7);
        double[] held = [.. Beam.Noise(random, 700, 0.5), .. Decay(14, 0.002, 5000), .. Beam.Noise(random, 600, 1.5)];

        new Beam((14, 0.002)).AssertModes(Identify([Beam.Sensed(random, held, 0.02), Beam.Noise(random, held.Length)]));
    }

    private static double[] Decay(double hz, double damping, int length) => [.. Enumerable.Range(0, length)
        .Select(n => Math.Tau * hz * n / Beam.Rate)
        .Select(angle => Math.Exp(-damping * angle) * Math.Cos(Math.Sqrt(1 - damping * damping) * angle))];

    private static IdentificationResult IdentifyOne(double[] output) => Identify([output]);

    private static IdentificationResult Identify(double[][] outputs)
    {
        var result = Identifier.Identify(new Measurement([], outputs, 1 / Beam.Rate));
        Assert.Equal(TestKind.Taps, result.Kind);
        return result;
    }
}
