using Rig.Acquisition.Configuration;

namespace Rig.Tests.Commands;

/// <summary>The commands that come before and after a run: init, probe and neutral.</summary>
public sealed class RigCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("simulated", "Simulated")]
    [InlineData("arduino", "Serial")]
    [InlineData("pi-daq", "PiDaq")]
    [InlineData("sound-card", "SoundCard")]
    public void Init_writes_a_commented_config_that_loads(string rig, string kind)
    {
        var path = scratch.PathOf("rig.toml");

        Assert.Equal(ExitStatus.Success, Cli.Run("init", rig, "--out", path).Status);

        Assert.Equal(kind, Config.Load(path).Kind.ToString());
        Assert.StartsWith("# ", File.ReadAllText(path), StringComparison.Ordinal);
        Assert.Equal(File.ReadAllText(path), Cli.Run("init", rig, "--out", "-").Out);
    }

    [Fact]
    public void Init_keeps_an_existing_file_and_lists_the_rigs_that_it_knows()
    {
        var path = scratch.Write("rig.toml", "mine");

        Cli.Run("init", "--out", path).AssertRefused("exists");
        Cli.Run("init", "teensy", "--out", path).AssertRefused("arduino, pi-daq, simulated, sound-card");

        Assert.Equal("mine", File.ReadAllText(path));
    }

    [Fact]
    public void Probe_shows_each_sensors_level_and_noise()
    {
        var config = scratch.Write("rig.toml", "[[sensor]]\nname = \"tip\"\n[simulated]\nnoise_v = 0.02");

        var sensor = Cli.Run("probe", config, "--json").Json.GetProperty("rig").GetProperty("sensors")[0];

        Assert.Equal(0, sensor.GetProperty("levelVolts").GetDouble(), 0.005);
        Assert.Equal(0.02, sensor.GetProperty("noiseVolts").GetDouble(), 0.003);
        Assert.Matches(@"tip +0 +-?0\.00\d\d +(19|20)", Cli.Run("probe", config).Out);
    }

    [Fact]
    public void Probe_with_no_rig_only_lists_ports() =>
        Assert.Contains("give its config", Cli.Run("probe").Out, StringComparison.Ordinal);

    [Fact]
    public void Probe_measures_a_clock_only_where_there_is_one_and_for_a_sensible_time()
    {
        var config = scratch.Write("rig.toml", "");

        Cli.Run("probe", "--clock", "30").AssertRefused("--clock needs a rig");
        Cli.Run("probe", config, "--clock", "soon").AssertRefused("seconds from 2 to 3600, not 'soon'");
        Cli.Run("probe", config, "--clock", "30", "--json").AssertRefused("no clock of its own");
    }

    [Fact]
    public void Neutral_says_which_rig_answered() =>
        Assert.StartsWith(
            "The output is neutral: Simulated",
            Cli.Run("neutral", scratch.Write("rig.toml", "")).Out,
            StringComparison.Ordinal);

    [Theory]
    [InlineData("probe")]
    [InlineData("neutral")]
    public void A_missing_device_is_named_with_status_1(string command)
    {
        var call = Cli.Run(command, "--port", scratch.PathOf("ttyACM9"));

        Assert.Equal(ExitStatus.Failed, call.Status);
        Assert.Contains("ttyACM9", call.Error, StringComparison.Ordinal);
    }
}
