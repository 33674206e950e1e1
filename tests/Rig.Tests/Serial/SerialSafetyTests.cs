using Rig.Acquisition.Capturing;

namespace Rig.Tests.Serial;

/// <summary>What the board does by itself, and what its amplifier gets. All times are the emulator's.</summary>
public sealed class SerialSafetyTests
{
    // The emulator prints its times to this.
    private const double PrintedSeconds = 1e-4;

    [Theory]
    [InlineData(200, 1, "cut-to-host:0.15")]
    [InlineData(1000, 4, "cut-to-board:0.15")]
    [InlineData(5000, 2, "stall:0.05")]
    [InlineData(1000, 1, "noise:0.02")]
    public void The_board_aborts_within_two_ticks_whatever_the_line_does(double rateHz, int sensors, string fault)
    {
        using var board = EmulatedBoard.Start("--fault", $"0.1:{fault}", "--fault", "0.12:knock:2");

        var capture = SerialCapture.Of($"{SerialCapture.Toml(board, rateHz, sensors, seconds: 2)}abort_v = 1.5");

        Assert.Equal(Outcome.Aborted, capture.Result.Outcome);
        var past = capture.Record.Channels[^1].Samples.Index().Where(sample => sample.Item >= 1.5);
        int tick = Assert.Single(past).Index;
        Assert.Equal(0.12, tick / rateHz, 0.003 + (1 / rateHz));
        Assert.InRange(board.WaitFor("neutral")["run_s"] - (tick / rateHz), -PrintedSeconds, 2 / rateHz);
        Assert.Equal(0, board.WaitFor("amplifier")["steps"]);
    }

    [Fact]
    public void A_resonance_that_builds_up_on_a_noisy_line_is_stopped_at_its_abort_level()
    {
        using var board = EmulatedBoard.Start("20:0.002:0.04", "--fault", "1.57:noise:0.05");

        SerialCapture.Of($$"""
            rig = "serial"
            serial = { port = "{{board.Port}}", watch_s = 2 }
            experiment.rate_hz = 200
            excitation = { tones_hz = [20], peak_v = 0.5 }
            sensor = [{ abort_v = 1.5 }]
            """);

        Assert.InRange(board.WaitFor("neutral")["run_s"], 1.5, 1.6);
    }

    [Fact]
    public void A_board_whose_samples_do_not_reach_the_host_stops_though_it_still_hears_the_host()
    {
        using var board = EmulatedBoard.StartInRealTime("--fault", "0.1:cut-to-host:0.4");

        var capture = SerialCapture.Of(SerialCapture.Toml(board, rateHz: 200, sensors: 1, seconds: 5));

        Assert.Contains("samples that did not reach it", capture.Result.Cause, StringComparison.Ordinal);
        Assert.InRange(board.WaitFor("neutral")["run_s"] - 0.1, 0, 0.25);
    }

    [Theory]
    [InlineData("reset", "dac", 0.003)]
    [InlineData("power", "dac", 0.003)]
    [InlineData("power", "pwm", 0.003)]
    [InlineData("hang", "pwm", 0.1)]
    [InlineData("stall:0.4", "dac", 0.25)]
    public void Power_up_and_then_a_fault_put_no_step_into_the_enabled_amplifier(
        string fault, string output, double mostSeconds)
    {
        using var board = EmulatedBoard.Start("--fault", $"0.1:{fault}", "--old-bootloader");

        var capture = SerialCapture.Of(SerialCapture.Toml(board, rateHz: 1000, sensors: 1, seconds: 2, output));

        var amplifier = board.WaitFor("amplifier");
        Assert.Equal((Outcome.Failed, 0), (capture.Result.Outcome, amplifier["steps"]));
        Assert.InRange(amplifier["off_s"] - 0.1, 0, mostSeconds);
        Assert.Matches("was reset|silence", capture.Result.Cause);
    }

    [Fact]
    public void An_amplifier_with_no_enable_line_gets_the_step_at_power_up()
    {
        using var board = EmulatedBoard.Start("--no-enable");

        Assert.Equal(2.5, board.WaitFor("step")["volts"]);
    }

    [Theory]
    [InlineData(0, 100 / 1.004, 2900e-6)]
    [InlineData(4000, 100, 200e-6)]
    public void A_clocks_error_moves_the_modes_until_the_config_states_it(int ppm, double hz, double uncertainty)
    {
        using var board = EmulatedBoard.Start("100:0.02:0.3", "--clock-error", "4000");
        using var scratch = new Scratch();
        string toml = SerialCapture.Toml(board, rateHz: 1000, sensors: 1, seconds: 2)
            .Replace("[serial]", $"[serial]\nclock_error_ppm = {ppm}", StringComparison.Ordinal);

        var result = Cli.Run("run", scratch.Write("rig.toml", toml), "--out", scratch.PathOf("run"), "--json").Json;

        Assert.Equal(hz, result.GetProperty("modes")[0].GetProperty("frequencyHz").GetDouble(), 0.01);
        var header = Records.RecordingFile.Read(scratch.PathOf("run/record.rig")).Header!;
        Assert.Equal(uncertainty, header.ClockUncertainty!.Value, 1e-12);
    }
}
