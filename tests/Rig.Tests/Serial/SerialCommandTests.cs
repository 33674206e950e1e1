namespace Rig.Tests.Serial;

public sealed class SerialCommandTests
{
    [Fact]
    public void The_example_config_finds_three_modes_through_the_real_firmware()
    {
        (double Hz, double Damping, double Gain)[] modes = [(8, 0.02, 0.1), (61, 0.008, -0.05), (190, 0.015, 0.2)];
        using var board = EmulatedBoard.Start([.. modes.Select(mode => $"{mode.Hz}:{mode.Damping}:{mode.Gain}")]);
        using var scratch = new Scratch();

        var result =
            Cli.Run("run", board.ExampleConfig(), "--port", board.Port, "--out", scratch.PathOf("run"), "--json").Json;

        Assert.Equal(modes.Length, result.GetProperty("modes").GetArrayLength());
        foreach (var (truth, found) in modes.Zip(result.GetProperty("modes").EnumerateArray()))
        {
            Assert.Equal(1, found.GetProperty("frequencyHz").GetDouble() / truth.Hz, 0.001);
            Assert.Equal(1, found.GetProperty("dampingRatio").GetDouble() / truth.Damping, 0.03);
            Assert.Equal(1, found.GetProperty("gains")[0][0].GetDouble() / truth.Gain, 0.03);
        }

        // The sensor is sampled 18 µs after the update. Uncorrected, that would show here.
        Assert.Equal(0, result.GetProperty("delaySeconds").GetDouble(), 2e-6);
    }

    [Fact]
    public void Probe_shakes_hands_and_lists_the_sensor()
    {
        using var board = EmulatedBoard.Start();

        var probe = Cli.Run("probe", board.ExampleConfig(), "--port", board.Port);

        Assert.True(probe.Status == 0, probe.Error);
        Assert.Contains("protocol 1, 16 MHz", probe.Out, StringComparison.Ordinal);
        Assert.Contains("response", probe.Out, StringComparison.Ordinal);
        Assert.Matches($"{board.Port} +serial port", probe.Out);
        Assert.Contains("add --clock", probe.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Probe_prints_the_clocks_lines_as_a_config_takes_them()
    {
        using var board = EmulatedBoard.Start();

        var probe = Cli.Run("probe", board.ExampleConfig(), "--port", board.Port, "--clock", "2");

        // The value depends on how fast this machine emulates. It is tested on an injected clock.
        Assert.Matches(@"in \[serial\]:\s+clock_error_ppm = -?\d+\s+clock_uncertainty_ppm = \d+\s", probe.Out);
    }

    [Fact]
    public void A_lock_holds_for_as_long_as_its_emulated_board_and_not_for_the_next()
    {
        using var locks = new Acquisition.Devices.DeviceLocks();
        using (var gone = EmulatedBoard.Start())
        {
            Assert.Equal(ExitStatus.Success, Cli.Run("neutral", "--port", gone.Port).Status);
            locks.Take(gone.Port);
            Cli.Run("neutral", "--port", gone.Port).AssertRefused("in use by another rig process", ExitStatus.Failed);
        }

        // The kernel gives out the lowest free number, which is likely to be the one that was just locked.
        using var next = EmulatedBoard.Start();

        Assert.Equal(ExitStatus.Success, Cli.Run("neutral", "--port", next.Port).Status);
    }

    [Fact]
    public void A_response_past_the_abort_level_stops_the_board()
    {
        using var board = EmulatedBoard.Start("100:0.01:50");
        using var scratch = new Scratch();

        var run = Cli.Run("run", board.ExampleConfig(), "--port", board.Port, "--out", scratch.PathOf("run"));

        Assert.Equal(1, run.Status);
        Assert.Contains("abort level", run.Error, StringComparison.Ordinal);
        Assert.InRange(board.WaitFor("neutral")["run_s"], 0, 1);
    }
}
