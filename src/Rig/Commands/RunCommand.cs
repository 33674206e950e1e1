using System.CommandLine;
using Rig.Acquisition;
using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Display;
using Rig.Identification;
using Rig.Records;
using Rig.Runs;

namespace Rig.Commands;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var configPath = SharedOptions.Config();
        var port = SharedOptions.Port();
        var folderPath = new Option<string?>("--out")
        {
            Description = "The folder for the record, result and report. By default, a new one under runs/.",
            HelpName = "DIR",
        };
        const string Summary = "Excite a structure, record it and find its modes. An earlier run is never overwritten.";
        var command = new Command("run", Summary) { configPath, port, folderPath };
        var output = new ResultOptions(command);
        Examples.AddTo(
            command,
            ("rig run", "Try it on the built-in simulated structure."),
            (
                "rig run rig.toml --port /dev/ttyUSB0 --out runs/beam-bolted",
                "Run a serial rig on another port, into a folder of your choice."));

        command.SetAction(parse =>
        {
            var config = SharedOptions.LoadConfig(parse.GetValue(configPath), parse.GetValue(port));
            using var stop = new Interruption();
            var (folder, capture) = Capture(config, parse.GetValue(folderPath), terminal, stop);
            if (capture.Outcome != Outcome.Done)
            {
                var cause = $"The run ended early, after {capture.Ticks} samples. {capture.Cause}";
                return Fail(string.Join('\n', [cause, .. capture.Warnings]), folder, terminal);
            }

            try
            {
                var analysis = IdentifyCommand.Replay([folder.RecordPath], new ReplaySettings(), terminal, stop.Token);

                // Printed first, so that a full disk does not cost the result too.
                output.Print(analysis, parse, terminal);
                analysis.Store(folder);
            }
            catch (Exception error) when (
                error is IdentificationException or RecordException or IOException or OperationCanceledException)
            {
                return Fail(Failure.Of(error).Message, folder, terminal);
            }

            terminal.Note("");
            terminal.Note($"Record: {folder.RecordPath}");
            terminal.Note($"Report: {folder.ReportPath}");
            return ExitStatus.Success;
        });
        return command;
    }

    private static (RunFolder, CaptureResult) Capture(
        Config config, string? folderPath, Terminal terminal, Interruption stop)
    {
        using var suspension = stop.AlsoOnSuspend();
        using var bench = Bench.Claim(config);
        var isNew = !Directory.Exists(folderPath);
        var folder = folderPath is null
            ? RunFolder.CreateUnder("runs", TimeProvider.System)
            : RunFolder.CreateAt(folderPath);
        var live = new LiveView();
        using var progress = new ProgressLine(terminal, TimeProvider.System);
        progress.Follow(() => Describe(live.Snapshot(0)));
        try
        {
            Log.Current?.Info($"Recording to {folder.RecordPath}");
            var capture = bench.Capture(config, folder.RecordPath, live, stop.Token);
            Log.Current?.Info($"The capture ended after {capture.Ticks} samples: {capture.Cause ?? "done"}");
            return (folder, capture);
        }
        finally
        {
            // A rig that never started leaves no empty folder among the runs.
            if (isNew && Directory.Exists(folder.Location)
                && !Directory.EnumerateFileSystemEntries(folder.Location).Any())
            {
                Directory.Delete(folder.Location);
            }
        }
    }

    private static string Describe(LiveSnapshot? run)
    {
        if (run is null)
        {
            return "Waiting for the rig";
        }

        var sensors = run.Traces.Skip(1).ToList();
        var level = sensors.Exists(sensor => sensor.ClippedTicks > 0)
            ? "CLIPPING"
            : $"peak {100 * sensors.Max(sensor => sensor.Peak / sensor.FullScale):F0} % of range";
        return $"Recording {run.Ticks * run.PeriodSeconds:F1} of {run.TotalTicks * run.PeriodSeconds:F1} s, {level}. "
            + "Ctrl-C stops.";
    }

    private static int Fail(string cause, RunFolder folder, Terminal terminal)
    {
        Log.Current?.Info(cause);
        terminal.Complain(
            $"{cause}\nWhat was captured is kept. To look for modes in it: rig identify {folder.Location}");
        return ExitStatus.Failed;
    }
}
