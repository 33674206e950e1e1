using System.Diagnostics;
using Rig.Commands;
using Rig.Records.Native;

namespace Rig.Tests.Commands;

/// <summary>What only a process of its own shows: signals, logs and the current folder.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly Scratch scratch = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    [InlineData("HUP")]
    public async Task A_signal_sets_the_output_to_neutral_and_closes_the_record(string signal)
    {
        using var board = EmulatedBoard.StartInRealTime();
        using var rig = Start("run", board.ExampleConfig(), "--port", board.Port, "--out", "run");
        board.WaitFor("running");

        using var kill = Process.Start("bash", ["-c", $"kill -{signal} {rig.Id}"]);
        (await Ended(rig)).AssertRefused("stopped", ExitStatus.Failed);

        // In the board's own time. A host that had simply died would leave it to the board's timeout, of 150 ms or
        // more.
        Assert.InRange(board.WaitFor("neutral")["since_host_ms"], 0, 5);
        Assert.Equal(RunOutcome.Aborted, RecordReader.ReadSummary(scratch.PathOf("run/record.rig")).End.Outcome);
    }

    [Fact]
    public async Task Logs_go_to_standard_error_and_to_the_example_log_file()
    {
        scratch.Write("rig.toml", Experiments.Toml());
        using var rig = Start("run", "rig.toml", "--json", "--verbose", "--log-config", Fixture.PathOf("nlog.config"));

        var run = await Ended(rig);

        Experiments.AssertFindsTheModes(run.Json);
        Assert.Contains("debug rig: Stage joint", run.Error, StringComparison.Ordinal);
        Assert.Contains("Found 2 modes", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.PathOf("logs")))), StringComparison.Ordinal);
        Assert.Single(Directory.GetFiles(scratch.PathOf("runs"), "record.rig", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task The_version_is_the_programs()
    {
        using var rig = Start("--version");

        Assert.StartsWith(typeof(CommandLine).Assembly.GetName().Version!.ToString(3), (await Ended(rig)).Out, StringComparison.Ordinal);
    }

    private static async Task<Cli> Ended(Process rig)
    {
        var streams = await Task.WhenAll(rig.StandardOutput.ReadToEndAsync(Cancellation), rig.StandardError.ReadToEndAsync(Cancellation));
        await rig.WaitForExitAsync(Cancellation);
        return new Cli(rig.ExitCode, streams[0], streams[1]);
    }

    // Tests started in the background or under nohup would hand down ignored signals.
    private Process Start(params string[] arguments) =>
        Process.Start(new ProcessStartInfo("env", ["--default-signal", Path.Combine(AppContext.BaseDirectory, "rig"), .. arguments])
        {
            WorkingDirectory = scratch.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
}
