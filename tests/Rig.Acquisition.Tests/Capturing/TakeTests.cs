using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Excitation;
using Rig.Acquisition.Hits;
using Rig.Acquisition.Numerics;
using Rig.Acquisition.Settings;
using Rig.Records;
using Rig.Records.Native;

namespace Rig.Acquisition.Tests.Capturing;

public sealed class TakeTests
{
    [Fact]
    public void A_drive_that_backs_off_ramps_out_before_the_abort_level()
    {
        // At resonance the response would grow to 15 V.
        var config = Configs.Parse(
            "excitation = { tones_hz = [12], period_s = 1 }\nsensor = [{ abort_v = 14 }]\nsimulated.range_v = 20");

        var (result, record) = Capture(Take.Of(config) with { BacksOff = true });

        double[] drive = record.Channels[0].Samples;
        Assert.Equal((Outcome.Done, true), (result.Outcome, result.BackedOff));
        Assert.InRange(result.UsedShare, Headroom.BackOffShare, 0.95);
        Assert.InRange(drive.Length, 1000, 1500);
        Assert.InRange(drive.Zip(drive.Skip(1).Append(0), (one, next) => Math.Abs(next - one)).Max(), 0, 0.077);
    }

    [Fact]
    public void No_stimulus_goes_past_the_configs_peak()
    {
        var config = Configs.Parse("excitation.peak_v = 0.5");

        var (_, record) = Capture(new Take(config, Stimulus.Of(config) with { PeakVolts = 1.4 }));

        Assert.Equal(0.5, record.Channels[0].Samples.Max(Math.Abs), 0.001);
    }

    [Fact]
    public void A_hits_record_has_its_length_and_the_samples_before_the_trigger()
    {
        var config = Configs.Parse("procedure.kind = 'hammer'\nhammer = { record_s = 0.5, pre_trigger_s = 0.1 }");

        var (result, record) = Capture(Take.OfHit(config, 0));

        double[] force = record.Channels.Single(channel => channel.Role == ChannelRole.Input).Samples;
        Assert.Equal((Outcome.Done, 500, 500), (result.Outcome, (int)result.Ticks, force.Length));
        Assert.Equal(100, Array.FindIndex(force, volts => volts > 0.3));
    }

    [Theory]
    [InlineData(1, 0, 0, null)]
    [InlineData(-1, 0, 0, null)]
    [InlineData(1, -0.4, 30, null)]
    [InlineData(1, 0.05, 30, null)]
    [InlineData(1, 0.2, 5, null)]
    [InlineData(1, 0.5, 5, "double hit")]
    [InlineData(-1, -0.15, 200, "15 % came 200 ms after")]
    [InlineData(0.5, 1, 20, "before the main one")]
    [InlineData(0.1, 0, 0, "too weak")]
    public void A_bounce_is_told_from_ringing_an_undershoot_and_noise(
        double first, double second, int after, string? flaw)
    {
        var random = new SeededRandom(1);
        static double Bell(double ticks) => Math.Exp(-ticks * ticks);
        double[] force =
        [
            .. Enumerable.Range(-40, 400).Select(
                tick => 0.7 + (first * Bell(tick)) + (second * Bell(tick - after)) + (0.002 * random.Gaussian())),
        ];

        var hit = HitJudge.Of(force, 39, 0.2, Config.Default.Sensors[0], 0.001);

        Assert.Contains(flaw ?? "good", hit.Flaw ?? "good");
    }

    [Theory]
    [InlineData("rig = 'serial'\nprocedure.kind = 'hammer'", "role = \"force\"")]
    [InlineData("hammer = { points = [1, 2], driving_point = 3 }", "must be one of hammer.points")]
    [InlineData("hammer.points = [true]", "hammer.points must be one line")]
    [InlineData("hammer.record_s = 0.01", "gives 10 samples")]
    [InlineData("procedure.precision_percent = 1\nexcitation.tones_hz = [10]", "needs a band")]
    [InlineData("procedure.precision_percent = 1\nexperiment.duration_s = 0.7", "at least 0.756 s")]
    [InlineData("procedure.forget_s = 0.1", "at least 0.256 s")]
    public void Settings_that_make_no_test_are_refused(string toml, string cause) =>
        Assert.Contains(cause, Assert.Throws<SettingsException>(() => Configs.Parse(toml)).Message);

    [Theory]
    [InlineData("procedure.precision_percent = 1")]
    [InlineData("procedure.kind = 'hammer'\nhammer.points = [1, 'tip \"a\"']\nsimulated.hammer.weak_share = 0")]
    public void A_procedures_settings_read_back_the_same(string toml)
    {
        string written = Configs.Parse(toml).ToToml();

        Assert.Equal(written, Configs.Parse(written).ToToml());
    }

    private static (CaptureResult Result, Recording Record) Capture(Take take)
    {
        using var rig = take.Config.Rig.Open(CancellationToken.None);
        var disk = new MemoryStream();
        var result = new Capture(take, rig).Run(header => new RecordWriter(disk, header), null, CancellationToken.None);
        return (result, RecordingFile.Read(new MemoryStream(disk.ToArray()), new ReadOptions()));
    }
}
