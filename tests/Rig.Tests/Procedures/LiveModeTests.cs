using Rig.Acquisition.Configuration;
using Rig.Identification;
using Rig.Identification.Tracking;
using Rig.Results;
using Rig.Tests.Commands;

namespace Rig.Tests.Procedures;

public sealed class LiveModeTests : ProcedureTest
{
    private static readonly TrueMode[] Truth =
        [new(120, 0.02, [0.3, 0.1]), new(470, 0.004, [-0.05, 0.1]), new(1130, 0.01, [0.0008, 0.0005])];

    [Theory]
    [InlineData("period_s = 2")]
    [InlineData("kind = 'noise'")]
    public void The_error_bars_go_on_narrowing_past_one_window_and_hold_the_truth(string excitation)
    {
        List<List<ModeEntry>> lists = [];
        LiveRun.Play(AtFiveKilohertz(36, excitation), (seconds, update) =>
            lists.AddRange(seconds < 5 || Math.Round(seconds / 0.6) % 5 == 0 ? [update()] : []));

        Assert.All(lists, list => Assert.Equal(list.Count, Truth.Count(mode => mode.In(list) is not null)));
        Assert.Equal(lists.Select(list => list.Count).Order(), lists.Select(list => list.Count));
        AssertFinds(lists[^1], [.. Truth.Select(mode => (mode.FrequencyHz, mode.DampingRatio))]);
        Assert.All(lists[^1].Zip(Truth), pair =>
            Assert.Equal(pair.Second.Gains[1], pair.First.Gains[1][0], 4 * pair.First.GainStds[1][0]));

        // From 12 to 36 s they should narrow by √3.
        Assert.InRange(lists[^9][0].DampingStd / lists[^1][0].DampingStd, 1.4, 2.2);
    }

    [Fact]
    public void An_estimate_that_falls_behind_skips_to_the_latest_samples()
    {
        List<ModeEntry> last = [];
        LiveRun.Play(AtFiveKilohertz(44, "kind = 'noise'"), (seconds, update) =>
            last = seconds is < 2 or > 42 ? update() : last);

        AssertFinds(last, [.. Truth.Select(mode => (mode.FrequencyHz, mode.DampingRatio))]);
    }

    [Fact]
    public void A_long_latency_is_found_and_moves_no_mode()
    {
        const int Delay = 123;
        string record = Path.GetRelativePath(Folder.Location, Experiments.Record(Scratch, "late.rig"));
        Directory.CreateDirectory(Folder.Location);
        var source =
            new StoredSamples([Samples(record, "drive"), [.. new double[Delay], .. Samples(record, "response")]]);
        var tracker = new ModeTracker(new(0.002, [0], new Band(4, 120)) { DelaySeconds = null, RepeatTicks = 500 }, []);

        for (source.Ticks = 300; source.Ticks <= 2100; source.Ticks += 300)
        {
            tracker.Update(source);
        }

        AssertFinds([.. tracker.Modes.Select(ModeEntry.Of)], (20, 0.03), (70, 0.02));
    }

    [Fact]
    public void A_mode_that_drifts_is_followed_as_one_mode_and_the_result_says_so()
    {
        string toml = Experiments.Toml().Replace("duration_s = 4", "duration_s = 24") + "\ndrift_hz_per_s = -0.2";

        var result = Run(toml, "--forget", "3");

        var tracks = result.Procedure!.Drift!;
        Assert.Equal(2, tracks.Count);
        Assert.All(tracks[0].Points, point => Assert.Equal(20, point.FrequencyHz, 0.02));
        Assert.All(tracks[1].Points, point =>
            Assert.Equal(70 - (0.2 * point.TimeSeconds!.Value), point.FrequencyHz, 0.25));
        Assert.InRange(tracks[1].Points.Count, 28, 32);
        Assert.Contains("drifted", result.WarningCodes);
        AssertReplaysTheSame();
    }

    private static Config AtFiveKilohertz(double seconds, string excitation) => Config.Parse(
        $"experiment = {{ rate_hz = 5000, duration_s = {seconds} }}\nsensor = [{{}}, {{}}]\n"
            + $"[excitation]\nband_hz = [10, 1500]\n{excitation}\n{string.Concat(Truth.Select(DrawnStructure.Table))}",
        "the test");
}
