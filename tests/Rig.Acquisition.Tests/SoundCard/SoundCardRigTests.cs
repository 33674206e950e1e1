using Rig.Acquisition.Capturing;
using Rig.Acquisition.Excitation;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Tests.SoundCard;

public sealed class SoundCardRigTests
{
    // Half a second to settle, the buffer, and the filter's delay of 40 ticks.
    private const int FirstDriveFrame = 24_000 + 9600 + 640;

    [Theory]
    [InlineData("excitation = { band_hz = [10, 1200] }")]
    [InlineData("excitation = { kind = 'noise', distribution = 'binary' }")]
    public void A_wire_gives_back_the_recorded_drive_and_no_frame_passes_the_peak(string excitation)
    {
        var config = LoopedCard.Config(excitation);
        using var card = new LoopedCard();

        var run = Captured.From(config, card.Open(config));

        Assert.Equal(
            (Outcome.Done, 4500, "bandlimited"), (run.Result.Outcome, run.Result.Ticks, run.Record.Header!.Hold));
        Assert.Equal(run["drive"], run["response"]);
        Assert.InRange(card.Peak, 0.49, 0.5);
        Assert.Empty(run.Record.Notes);
    }

    [Fact]
    public void The_recorded_drive_is_the_designed_one_on_the_same_ticks()
    {
        var config = LoopedCard.Config("excitation = { tones_hz = [1200], period_s = 0.01, phases = 'schroeder' }");
        using var card = new LoopedCard();
        double[] designed = new double[4500];
        new Drive(config, 0).Read(designed);

        var run = Captured.From(config, card.Open(config));

        Assert.All(designed.Zip(run["drive"]), pair => Assert.Equal(pair.First, pair.Second, 1e-5));
    }

    [Theory]
    [InlineData(1500)]
    [InlineData(2900)]
    [InlineData(20_003)]
    public void A_tone_from_half_the_rate_up_does_not_fold_into_the_record(double hz)
    {
        var config = LoopedCard.Config();
        using var card =
            new LoopedCard { Wire = (frame, _) => 0.9 * Math.Cos(Math.Tau * hz * frame / LoopedCard.RateHz) };

        Assert.InRange(Captured.From(config, card.Open(config))["response"].Max(Math.Abs), 0, 1e-6);
    }

    [Fact]
    public void One_clipped_frame_is_counted_though_the_filter_hides_it()
    {
        var config = LoopedCard.Config();
        using var card = new LoopedCard { Wire = (frame, _) => frame == 50_001 ? -1 : 0 };

        var run = Captured.From(config, card.Open(config));

        Assert.InRange(run["response"].Max(Math.Abs), 0, 0.1);
        Assert.Contains("range in 1 of 4500 samples", Assert.Single(run.Record.Notes));
    }

    [Theory]
    [InlineData(FirstDriveFrame + 24_000, "at 0.500 s")]
    [InlineData(25_000, "at 0.000 s")]
    public void One_frame_past_the_abort_level_ends_the_run_within_its_period(long frame, string when)
    {
        var config = LoopedCard.Config(sensor: ", abort_v = 0.6");
        using var card = new LoopedCard { Wire = (now, _) => now == frame ? 0.7 : 0 };

        var result = Captured.From(config, card.Open(config)).Result;

        Assert.Equal(Outcome.Aborted, result.Outcome);
        Assert.Contains($"read 0.7 V {when}", result.Cause);
        Assert.InRange(card.Frames - frame, 1, 480);
        AssertSafe(card);
    }

    [Fact]
    public void A_card_that_falls_silent_is_stopped_after_200_ms()
    {
        var config = LoopedCard.Config();
        using var card = new LoopedCard { FreezesAt = 48_000 };
        double frozenAt = card.Seconds + 1;

        var run = Captured.From(config, card.Open(config));

        Assert.Contains("stopped giving samples", run.Result.Cause);
        Assert.InRange(card.Seconds - frozenAt, 0.2, 0.25);
        Assert.Equal((48_000 - FirstDriveFrame - 640) / 16, run["response"].Length);
        AssertSafe(card);
    }

    [Fact]
    public void The_amplifier_is_enabled_only_after_the_output_has_settled_and_until_just_before_it_stops()
    {
        var config = LoopedCard.Config();
        using var card = new LoopedCard();

        Captured.From(config, card.Open(config));

        Assert.Equal(24_000, card.EnabledAt);
        AssertSafe(card);
    }

    [Fact]
    public void A_frame_allocates_nothing()
    {
        var config = LoopedCard.Config();
        long[] allocated = new long[2];
        using var card = new LoopedCard
        {
            Wire = (frame, _) => 0 * (allocated[frame < 40_000 ? 0 : 1] = GC.GetAllocatedBytesForCurrentThread()),
        };

        Assert.Equal(Outcome.Done, Captured.From(config, card.Open(config)).Result.Outcome);
        Assert.Equal(allocated[0], allocated[1]);
    }

    [Theory]
    [InlineData("rate_hz = 5000", "line 3: experiment.rate_hz must divide sound-card.rate_hz, 48000 Hz. The nearest")]
    [InlineData("period_s = 0.02", "line 3: experiment.period_s must give at least 100 Hz")]
    [InlineData("[excitation]\nband_hz = [5, 450]", "line 4: excitation.band_hz must end by 400 Hz")]
    [InlineData("[excitation]\ntones_hz = [410, 20]", "line 4: excitation.tones_hz must end by 400 Hz")]
    public void A_rate_or_a_band_that_the_filter_cannot_give_is_refused_with_its_line(string toml, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<SettingsException>(() => Configs.Parse($"rig = 'sound-card'\n[experiment]\n{toml}")).Message);

    private static void AssertSafe(LoopedCard card) =>
        Assert.Equal((false, false, false), (card.IsPlaying, card.IsEnabled, card.WasEnabledWrongly));
}
