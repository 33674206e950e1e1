using Microsoft.Extensions.Time.Testing;
using Rig.Daemon.Viewing;
using Rig.Identification.Diagnosing;
using Rig.Records;

namespace Rig.Tests.Daemon;

public sealed class ViewingTests
{
    [Fact]
    public void An_envelope_gives_what_reading_every_sample_would()
    {
        var random = new Random(1);
        double[] samples =
        [
            .. Enumerable.Range(0, 3000).Select(k => k is > 500 and < 900 ? double.NaN : random.NextDouble()),
        ];
        var envelope = new Envelope(samples);

        Assert.All(Enumerable.Range(0, 2000), _ =>
        {
            int start = random.Next(samples.Length), end = Math.Min(samples.Length, start + random.Next(600));
            double[] known = [.. samples[start..end].Where(double.IsFinite)];
            Assert.Equal(known.Length == 0 ? null : (known.Min(), known.Max()), envelope.Of(start, end));
        });
    }

    [Fact]
    public void One_wild_sample_in_ten_million_shows_at_every_zoom()
    {
        double[] samples = new double[10_000_000];
        samples[7_654_321] = 9;
        var (envelope, axis) = (new Envelope(samples), AxisOf(samples));
        double at = axis.At(7_654_321);

        var whole = Trace.Of(envelope, axis, null, null, 700);
        var close = Trace.Of(envelope, axis, at - 0.011, at + 0.011, 700);

        Assert.Equal((700, 9), (whole.Places.Length, whole.Highs!.Sum()));
        Assert.Null(close.Highs);
        Assert.Equal((13, 9, at), (close.Places.Length, close.Values[6], close.Places[6]));
    }

    [Theory]
    [InlineData(2, 0, 0)]
    [InlineData(0.8, 0, 0.41)]
    [InlineData(0.1, 0, 0.94)]
    [InlineData(0.8, 0.004, 0.43)]
    public void The_clipped_share_of_a_sine_is_found(double limit, double noise, double share)
    {
        var random = new Random(1);
        double[] samples =
            [
                .. Enumerable.Range(0, 5000)
                    .Select(k => Math.Clamp(Math.Sin(k), -limit, limit) + (noise * random.NextDouble())),
            ];

        Assert.Equal(share, Clipping.Of(samples).Samples / 5000.0, 0.02);
    }

    [Fact]
    public void A_signal_that_is_clipped_one_way_has_no_level_the_other_way()
    {
        double[] samples = [.. Enumerable.Range(0, 5000).Select(k => Math.Max(Math.Sin(k), -0.8))];

        Assert.Equal(new Clipping(samples.Count(sample => sample == -0.8), -0.8), Clipping.Of(samples));
    }

    [Fact]
    public void A_rest_level_and_a_signal_of_few_levels_are_not_clipping_but_a_flat_topped_pulse_is()
    {
        double[] pulse = [.. new double[500], 3, 8, 10, 7, 2, .. new double[500]];
        double[] flat = [.. Signals.Hit(1, 100).Force.Select(force => Math.Min(force, 60))];

        Assert.Equal(0, Clipping.Of(pulse).Samples);
        Assert.Equal(
            0, Clipping.Of([.. Enumerable.Range(0, 500).Select(k => k % 3 == 0 ? 1.0 : -1)]).Samples);
        Assert.Equal(0, Clipping.Of([.. flat.Select((_, k) => Math.Round(3 * Math.Sin(k)))]).Samples);
        Assert.Equal(new Clipping(5, High: 60), Clipping.Of(flat));
    }

    [Fact]
    public void A_half_sine_has_its_height_its_width_and_its_first_zero_at_one_and_a_half_over_its_length()
    {
        // The drift is far more than the pulse over the whole record, and must not show in the pulse's spectrum.
        double[] force = [.. Signals.Hit(1, 100).Force.Select((value, k) => value + (0.002 * k))];

        var (_, lineHz, db, pulse) = InputView.Of(1, force, AxisOf(force), null, null)!;

        Assert.Equal((104 / Signals.RateHz, 7 / Signals.RateHz), (pulse!.Seconds, pulse.WidthSeconds));
        Assert.Equal(100, pulse.Peak, 2.0);
        Assert.Empty(pulse.OthersSeconds);
        Assert.InRange(db[(int)(5 / lineHz)], -0.5, 0);
        Assert.Equal(1.5 / 0.016, (1 + db[..(int)(120 / lineHz)].Index().MinBy(line => line.Item).Index) * lineHz, 1.0);
    }

    [Fact]
    public void A_second_blow_is_named_unless_the_stretch_leaves_it_out()
    {
        double[] force = Signals.Hit(1, 100, 160).Force;

        Assert.Equal([161 / Signals.RateHz], InputView.Of(1, force, AxisOf(force), null, null)!.Pulse!.OthersSeconds);
        Assert.Empty(InputView.Of(1, force, AxisOf(force), 0.3, null)!.Pulse!.OthersSeconds);
    }

    [Fact]
    public void A_steady_input_has_a_spectrum_and_no_pulse_and_a_broken_one_has_neither()
    {
        double[] tone = [.. Enumerable.Range(0, 9000).Select(k => Math.Sin(2 * Math.PI * 60 * k / Signals.RateHz))];

        var view = InputView.Of(1, tone, AxisOf(tone), null, null)!;

        Assert.Null(view.Pulse);
        Assert.Equal(60, (1 + Array.IndexOf(view.SpectrumDb, 0)) * view.LineHz, view.LineHz);
        tone[5] = double.NaN;
        Assert.Null(InputView.Of(1, tone, AxisOf(tone), null, null));
    }

    [Theory]
    [InlineData("Acceleration", "g", "m/s^2", "cm/s2", "m/s²", "in/sec/sec", "m s^-2")]
    [InlineData("Velocity", "mm/s", "ips", "rad/s")]
    [InlineData("Displacement", "m", "µm", "nm", "deg")]
    [InlineData("", "V", "N", "Nm", "", "ms")]
    public void A_unit_names_its_sensor(string sensor, params string[] units) =>
        Assert.All(units, unit => Assert.Equal(sensor, $"{SensorGuess.Of(unit)}"));

    [Fact]
    public void A_file_is_read_once_while_it_is_looked_at_and_again_when_it_has_changed()
    {
        using var scratch = new Scratch();
        var clock = new FakeTimeProvider();
        var cache = new RecordCache(clock);
        OpenRecord Open() => cache.Open(scratch.PathOf("hit.csv"), new ReadOptions());
        scratch.Write("hit.csv", Signals.HitTable(1, 100));

        var first = Open();
        cache.ReleaseIfIdle();
        Assert.Same(first, Open());
        clock.Advance(TimeSpan.FromMinutes(3));
        cache.ReleaseIfIdle();
        Assert.NotSame(first, Open());
        scratch.Write("hit.csv", "t,u\n0,1\n1,2\n");
        Assert.Equal(2, Open().Recording.Channels.Count);
    }

    private static TimeAxis AxisOf(double[] samples) => new(samples.Length, k => k / Signals.RateHz, Signals.RateHz);
}
