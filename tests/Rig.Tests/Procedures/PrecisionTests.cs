using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Simulated;
using Rig.Acquisition.Tests.PiDaq;
using Rig.Results;
using Rig.Tests.SoundCard;

namespace Rig.Tests.Procedures;

public sealed class PrecisionTests : ProcedureTest
{
    private static readonly (double, double)[] Truth = [(20, 0.03), (70, 0.01)];

    [Fact]
    public void It_starts_low_keeps_to_the_peak_and_needs_under_a_fifth_of_a_flat_drives_time()
    {
        var flat = Read(Cli.Run("run", Scratch.Write("flat.toml", Toml()), "--out", Scratch.PathOf("flat"), "--json"));
        double percent = 100 * flat.Modes.Max(ErrorOf);

        var result = Run(Toml(), "--precision", $"{percent}");

        AssertFinds(result.Modes, Truth);
        Assert.True(result.Procedure!.Precision!.Reached);
        Assert.InRange(100 * result.Modes.Max(ErrorOf), 0, percent);
        Assert.InRange(result.Records.Sum(record => record.Samples), 1, flat.Records[0].Samples / 5);
        var drives = Steps.Select(step => Samples(step.File, "drive")).ToList();
        Assert.Equal(drives.Sum(drive => drive.Length), result.Records.Sum(record => record.Samples));
        Assert.InRange(drives[0].Max(Math.Abs), 0.001, 0.0083);
        Assert.InRange(drives.Max(drive => drive.Max(Math.Abs)), 0.79, 0.8002);
        Assert.All(drives, drive => Assert.Equal((0, 0), (drive[0], drive[^1])));
        Assert.Contains("this is only the first", Cli.Run("inspect", Folder.Location).Error);
        AssertReplaysTheSame();
    }

    [Fact]
    public void A_mode_is_found_at_the_height_that_it_says_it_could_not_miss_and_not_at_a_third_of_it()
    {
        const string Strong = "experiment.duration_s = 24\n[[simulated.mode]]\nfrequency_hz = 12\n";
        var limit = Run(Strong, "--precision", "5").Procedure!.Precision!.Missable[^1];
        int CountWith(double share)
        {
            string weak = DrawnStructure.Table(
                new(limit.FrequencyHz, limit.DampingRatio, [share * 2 * limit.DampingRatio * limit.Peaks[0]]));
            Directory.Delete(Folder.Location, recursive: true);
            return Run(Strong + weak, "--precision", "5").Modes.Count;
        }

        Assert.Equal((2, 1), (CountWith(1), CountWith(0.33)));
    }

    [Theory]
    [InlineData("[[sensor]]\nabort_v = 0.3\nunits_per_v = -40", 12)]
    [InlineData("[simulated]\nrange_v = 0.3", 0.3)]
    public void The_level_rises_only_as_far_as_a_sensor_has_room(string tables, double room)
    {
        var result = Run(Toml(tables), "--precision", "6");

        AssertFinds(result.Modes, Truth);
        Assert.True(result.Procedure!.Precision!.Reached);
        Assert.InRange(Steps.Max(step => Samples(step.File, "response").Max(Math.Abs)), 0.4 * room, 0.99 * room);
    }

    [Fact]
    public void A_resonance_that_a_tenth_of_the_limit_would_abort_is_measured_below_its_abort_level()
    {
        string toml = "experiment.duration_s = 30\ndrive = { limit_v = 10, ramp_s = 1 }\n[[sensor]]\nabort_v = 3\n";

        var result = Run(toml + DrawnStructure.Table(new(30, 0.002, [3])), "--precision", "3");

        AssertFinds(result.Modes, (30, 0.002));
        Assert.True(result.Procedure!.Precision!.Reached);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_mode_that_rings_up_long_after_the_first_bursts_does_not_reach_the_abort_level(int seed)
    {
        string toml = $"experiment.duration_s = 40\nexcitation.seed = {seed}\n[[sensor]]\nabort_v = 2\n";

        var result = Run(toml + DrawnStructure.Table(new(12, 0.003, [30])), "--precision", "3");

        AssertFinds(result.Modes, (12, 0.003));
        double[] levels = [.. Steps.Select(step => step.PeakVolts!.Value)];
        Assert.All(levels.Index().Skip(1), one => Assert.InRange(one.Item / levels[..one.Index].Max(), 0, 10.01));
    }

    [Fact]
    public void A_generous_duration_does_not_lengthen_a_run_that_has_found_its_weak_mode()
    {
        double SecondsWith(string duration)
        {
            Assert.True(Run(Toml(weakGain: 0.003).Replace("= 60", duration), "--precision", "1")
                .Procedure!.Precision!.Reached);
            double seconds = Steps.Sum(step => step.Seconds!.Value);
            Directory.Delete(Folder.Location, recursive: true);
            return seconds;
        }

        Assert.Equal(SecondsWith("= 300"), SecondsWith("= 3000"), 0.01);
    }

    [Fact]
    public void A_strong_mode_that_rings_for_long_is_not_taken_for_the_weak_one_that_ends_the_survey()
    {
        string modes = DrawnStructure.Table(new(9, 0.0005, [0.05])) + DrawnStructure.Table(new(47, 0.01, [0.0002]));

        var result = Run($"experiment.duration_s = 300\n{modes}", "--precision", "4");

        AssertFinds(result.Modes, (9, 0.0005), (47, 0.01));
        Assert.InRange(Steps.Sum(step => step.Seconds!.Value), 1, 50);
    }

    [Fact]
    public void A_duration_with_no_time_to_raise_the_level_is_kept_to_and_the_result_says_so()
    {
        var result = Run(Toml().Replace("= 60", "= 1.5"), "--precision", "1");

        Assert.Equal(Obstacle.Time, result.Procedure!.Precision!.Obstacle);
        Assert.InRange(Steps.Sum(step => step.Seconds!.Value), 0.5, 1.5);
    }

    [Fact]
    public void With_a_force_sensor_it_finds_the_structures_own_modes()
    {
        var result = Run(
            Toml("[[sensor]]\n[[sensor]]\nname = 'force'\nrole = 'force'\n[simulated.shaker]"), "--precision", "6");

        AssertFinds(result.Modes, Truth);
        Assert.True(result.Procedure!.Precision!.Reached);
    }

    [Theory]
    [InlineData("", "time", "allows 60 s")]
    [InlineData("[simulated.joint]\nstiffness_n_per_m = 2000\nslip_force_n = 0.05", "distortion", "Distortion")]
    public void A_precision_that_is_out_of_reach_ends_the_run_early_with_the_reason(
        string tables, string why, string words)
    {
        var result = Run(Toml(tables, weakGain: why == "time" ? 0.001 : 0.1), "--precision", "0.05");

        Assert.Equal(
            (false, Enum.Parse<Obstacle>(why, true)),
            (result.Procedure!.Precision!.Reached, result.Procedure.Precision.Obstacle));
        Assert.Contains(words, result.Warnings[result.WarningCodes.ToList().IndexOf("precision-not-reached")]);
        Assert.InRange(Steps.Sum(step => step.Seconds!.Value), 1, 20);
    }

    [Fact]
    public void With_nothing_to_find_it_takes_no_more_than_its_duration_with_a_check_for_aliasing_too()
    {
        var result = Run(
            "experiment.duration_s = 6\n[[simulated.mode]]\nfrequency_hz = 9\ngains = [0]",
            "--precision",
            "2",
            "--check-aliasing");

        Assert.Empty(result.Modes);
        Assert.Contains("precision-not-reached", result.WarningCodes);
        Assert.Equal(Purpose.Alias, Steps[^1].Purpose);
        Assert.InRange(Steps.Sum(step => step.Seconds!.Value), 5, 6);
    }

    [Fact]
    public void A_sensor_that_rests_past_its_abort_level_ends_the_run_in_its_first_burst()
    {
        Call(Toml("[[sensor]]\nzero_v = 1\nabort_v = 0.5"), "--precision", "2")
            .AssertRefused("abort level", ExitStatus.Failed);

        Assert.Equal(Purpose.Trial, Assert.Single(Steps).Purpose);
    }

    [Theory]
    [InlineData("--precision 0", "a percentage above zero")]
    [InlineData("--precision 80", "--precision: procedure.precision_percent must be")]
    [InlineData("--precision 2 --levels 3", "different tests")]
    [InlineData("--precision 2 --forget 2", "is for a single run")]
    [InlineData("--listen --check-aliasing", "needs a drive")]
    [InlineData("--points a,a", "names a point twice")]
    [InlineData("--points 0", "a count from 1")]
    [InlineData("--geometry absent.csv", "absent.csv")]
    public void Flags_that_make_no_test_are_refused_before_anything_moves(string flags, string cause)
    {
        Call("", flags.Split(' ')).AssertRefused(cause);

        Assert.False(Directory.Exists(Folder.Location));
    }

    [Fact]
    public void It_works_through_the_real_firmware()
    {
        using var board = EmulatedBoard.Start("20:0.02:0.1", "130:0.01:0.002");

        var result = Run(File.ReadAllText(board.ExampleConfig()), "--port", board.Port, "--precision", "4");

        AssertFinds(result.Modes, (20, 0.02), (130, 0.01));
        Assert.True(result.Procedure!.Precision!.Reached);
        Assert.Contains(Steps, step => step.Purpose == Purpose.Focus);

        // After its last sample the board ticks on at neutral until it is told to stop, or its watchdog stops it.
        Assert.All(Steps, step => Assert.InRange(board.WaitFor("neutral")["run_s"] - step.Seconds!.Value, -0.01, 0.25));
    }

    [Fact]
    public void It_works_on_a_sound_card_which_can_check_for_aliasing_too()
    {
        using var card = new EmulatedCard("120:0.01:0.3", "--latency", "0.05");

        string[] flags = ["--precision", "1", "--check-aliasing", "--json"];
        var result = Read(card.Call(["run", card.Config(seconds: 20), "--out", Folder.Location, .. flags]));

        AssertFinds(result.Modes, (120, 0.01));
        Assert.True(result.Procedure!.Precision!.Reached);
        Assert.Equal(AliasVerdict.Confirmed, result.Procedure.Aliasing!.Modes[0].Verdict);
    }

    [Fact]
    public void It_works_on_a_pi_whose_ticks_are_late()
    {
        var config = Config.Parse(
            "rig = 'pi-daq'\npi-daq = { priority = 0, enable_pin = 25 }\nexperiment.duration_s = 24\n"
                + "procedure.precision_percent = 3",
            "the test");
        var pi = new EmulatedPi(config, new SimulatedMode(14, 0.02, [0.3]), new SimulatedMode(143, 0.01, [0.0003]));
        pi.MakeBusy();

        var end = Conduct(config, pi.Rig);

        var result = Replay();
        Assert.Equal((Outcome.Done, false), (end.Outcome, pi.IsAmplifierOn));
        AssertFinds(result.Modes, (14, 0.02), (143, 0.01));
        Assert.True(result.Procedure!.Precision!.Reached);
    }

    private static double ErrorOf(ModeEntry mode) => mode.DampingStd / mode.DampingRatio;

    private static string Toml(string tables = "", double weakGain = 0.001) => $$"""
        experiment = { rate_hz = 500, duration_s = 60 }
        excitation = { band_hz = [4, 150], peak_v = 0.8, phases = "low-crest" }
        {{tables}}
        {{DrawnStructure.Table(new(20, 0.03, [0.5]))}}
        {{DrawnStructure.Table(new(70, 0.01, [weakGain]))}}
        """;
}
