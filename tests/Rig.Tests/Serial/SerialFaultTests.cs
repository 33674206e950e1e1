using System.Diagnostics;
using Rig.Acquisition.Capturing;
using Rig.Records;

namespace Rig.Tests.Serial;

/// <summary>
/// All at 5 kHz with two sensors. The emulator's noise is seeded, so a run that loses nothing equals a clean one.
/// </summary>
public sealed class SerialFaultTests
{
    private static readonly Lazy<SerialCapture> Clean = new(() =>
    {
        using var board = EmulatedBoard.Start();
        return SerialCapture.Of(SerialCapture.Toml(board));
    });

    [Theory]
    [InlineData("corrupt-to-board")]
    [InlineData("corrupt-to-host")]
    [InlineData("drop-to-board")]
    [InlineData("drop-to-host")]
    [InlineData("repeat-to-board")]
    [InlineData("repeat-to-host")]
    public void Damaged_bytes_are_recovered_and_reported(string fault)
    {
        using var board = EmulatedBoard.Start(
            [.. Enumerable.Range(1, 8).SelectMany(i => new[] { "--fault", $"{0.047 * i}:{fault}" })]);

        var capture = SerialCapture.Of(SerialCapture.Toml(board));

        AssertNothingLost(capture);
        Assert.Contains("serial line had faults", Assert.Single(capture.Result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_line_that_damages_one_byte_in_a_thousand_loses_nothing()
    {
        using var board = EmulatedBoard.Start("--fault", "0:noise:0.001");

        AssertNothingLost(SerialCapture.Of(SerialCapture.Toml(board)));
    }

    [Fact]
    public void Host_stalls_of_50_ms_lose_nothing()
    {
        using var board = EmulatedBoard.Start("--fault", "0.1:stall:0.05", "--fault", "0.35:stall:0.05");

        var capture = SerialCapture.Of(SerialCapture.Toml(board));

        board.WaitFor("fault");
        AssertNothingLost(capture);
        Assert.Empty(capture.Result.Warnings);
    }

    [Theory]
    [InlineData("stall:0.4", "underrun")]
    [InlineData("noise:0.5", "The board on")]
    [InlineData("reset", "was reset")]
    [InlineData("hang", "was reset")]
    public void A_fault_that_cannot_be_recovered_ends_the_run_with_its_cause_and_a_neutral_output(
        string fault, string cause)
    {
        using var board = EmulatedBoard.Start("--fault", $"0.2:{fault}");

        AssertEndedEarly(SerialCapture.Of(SerialCapture.Toml(board)), cause);

        // After a reset the DAC holds its last code until the emulated bootloader's 0.3 s are over.
        Assert.InRange(board.WaitFor("neutral")["run_s"] - 0.2, 0, fault == "reset" ? 0.31 : 0.25);
    }

    [Fact]
    public void An_unplugged_cable_ends_the_run_with_its_cause()
    {
        using var board = EmulatedBoard.Start("--fault", "0.2:unplug");

        AssertEndedEarly(SerialCapture.Of(SerialCapture.Toml(board)), "unplugged");
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(31)]
    public void The_output_is_neutral_within_250_ms_of_silence_though_the_board_has_more_to_play(double rateHz)
    {
        using var board = EmulatedBoard.Start("--fault", "0.2:stall:0.4");

        var capture = SerialCapture.Of(SerialCapture.Toml(board, rateHz, sensors: 1, seconds: 2));

        Assert.Contains("silence", capture.Result.Cause, StringComparison.Ordinal);
        Assert.InRange(board.WaitFor("neutral")["since_host_ms"], 150, 250);
    }

    [Fact]
    public void Killing_the_program_leaves_a_neutral_output_a_readable_record_and_a_usable_board()
    {
        using var board = EmulatedBoard.StartInRealTime();
        using var scratch = new Scratch();
        string config = scratch.Write("rig.toml", SerialCapture.Toml(board, rateHz: 1000, seconds: 600));
        string record = scratch.PathOf("run/record.rig");
        var start = new ProcessStartInfo(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "rig.dll"), "run", config, "--out", scratch.PathOf("run")])
        {
            RedirectStandardError = true,
        };
        using var program = Process.Start(start)!;
        board.WaitFor("running");
        long headerBytes = new FileInfo(record).Length;
        while (new FileInfo(record).Length < headerBytes + 10_000 && !program.WaitForExit(20))
        {
        }

        program.Kill();
        program.WaitForExit();

        Assert.Equal(128 + 9, program.ExitCode);
        Assert.InRange(board.WaitFor("neutral")["since_host_ms"], 150, 250);
        var recording = RecordingFile.Read(record);
        Assert.NotEmpty(recording.Channels[1].Samples);
        Assert.NotEmpty(recording.Notes);
        Assert.Equal(0, Cli.Run("neutral", config).Status);
    }

    [Fact]
    public void A_stop_makes_the_output_neutral_without_waiting_for_the_boards_timeout()
    {
        using var board = EmulatedBoard.StartInRealTime();
        using var stop = new CancellationTokenSource();
        var stopper = new Thread(() =>
        {
            board.WaitFor("running");
            stop.Cancel();
        });
        stopper.Start();

        var capture = SerialCapture.Of(SerialCapture.Toml(board, rateHz: 1000, seconds: 600), stop.Token);

        stopper.Join();
        Assert.Equal(Outcome.Stopped, capture.Result.Outcome);
        Assert.InRange(board.WaitFor("neutral")["since_host_ms"], 0, 5);
    }

    private static void AssertNothingLost(SerialCapture capture)
    {
        capture.AssertDone();
        Assert.Equal(3000, capture.Length);
        AssertStartOfCleanRecord(capture);
    }

    private static void AssertEndedEarly(SerialCapture capture, string cause)
    {
        Assert.Equal(Outcome.Failed, capture.Result.Outcome);
        Assert.Contains(cause, capture.Result.Cause, StringComparison.Ordinal);
        Assert.Equal(capture.Result.Cause, capture.Record.End!.Cause);
        Assert.InRange(capture.Length, 800, 1600);
        AssertStartOfCleanRecord(capture);
    }

    private static void AssertStartOfCleanRecord(SerialCapture capture) =>
        Assert.Equal(
            Clean.Value.Record.Channels.Select(channel => channel.Samples[..capture.Length]),
            capture.Record.Channels.Select(channel => channel.Samples));
}
