using System.CommandLine;
using Rig.Acquisition;
using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Display;
using Rig.Identification;
using Rig.Procedures;
using Rig.Procedures.Watching;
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
        var procedure = new ProcedureOptions(command);
        var output = new ResultOptions(command);
        Examples.AddTo(
            command,
            ("rig run", "Try it on the built-in simulated structure."),
            ("rig run rig.toml --precision 2", "Let Rig design the drive, until every damping is known to 2 %."),
            ("rig run rig.toml --levels 5 --check-aliasing", "Find where the structure is linear, and expose aliases."),
            ("rig run rig.toml --hammer --points 8", "Be led through a hammer test of eight points."),
            ("rig run rig.toml --hammer --geometry plate.csv", "Hit a geometry's points, and see the shapes move."),
            (
                "rig run rig.toml --port /dev/ttyUSB0 --out runs/beam-bolted",
                "Run a serial rig on another port, into a folder of your choice."));

        command.SetAction(parse =>
        {
            var config = SharedOptions.LoadConfig(parse.GetValue(configPath), parse.GetValue(port));
            config = procedure.ApplyTo(config, parse);
            string? geometryPath = procedure.GeometryPath(parse);
            using var stop = new Interruption();
            var (folder, capture) = Capture(config, parse.GetValue(folderPath), geometryPath, terminal, stop);
            if (capture.Outcome != Outcome.Done)
            {
                var cause = $"The run ended early, after {capture.Ticks} samples. {capture.Cause}";
                return Fail(string.Join('\n', [cause, .. capture.Warnings]), folder, terminal);
            }

            try
            {
                var analysis = IdentifyCommand.Replay([folder.Location], new ReplaySettings(), terminal, stop.Token);

                // Printed first, so that a full disk does not cost the result too.
                output.Print(analysis, parse, terminal);
                analysis.Store(folder);
            }
            catch (Exception error) when (
                error is IdentificationException or RecordException or IOException or OperationCanceledException
                    or UsageException)
            {
                return Fail(Failure.Of(error).Message, folder, terminal);
            }

            terminal.Note("");
            terminal.Note(
                folder.AllSamplesPaths.Count > 1 ? $"Records: {folder.Location}" : $"Record: {folder.RecordPath}");
            terminal.Note($"Report: {folder.ReportPath}");
            return ExitStatus.Success;
        });
        return command;
    }

    private static (RunFolder, CaptureResult) Capture(
        Config config, string? folderPath, string? geometryPath, Terminal terminal, Interruption stop)
    {
        using var suspension = stop.AlsoOnSuspend();
        using var bench = Bench.Claim(config);
        var isNew = !Directory.Exists(folderPath);
        var folder = folderPath is null
            ? RunFolder.CreateUnder("runs", TimeProvider.System)
            : RunFolder.CreateAt(folderPath);
        using var watch = new RunWatch(config, terminal.Note);
        using var progress = new ProgressLine(terminal, TimeProvider.System);
        progress.Follow(new LiveText(watch).Now);
        if (watch.Desk is { } desk)
        {
            HammerKeys.Follow(terminal, desk);
        }

        try
        {
            return (folder, Procedure.Conduct(bench, config, folder, watch, geometryPath, stop.Token));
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

    private static int Fail(string cause, RunFolder folder, Terminal terminal)
    {
        Log.Current?.Info(cause);
        terminal.Complain(File.Exists(folder.RecordPath)
            ? $"{cause}\nWhat was captured is kept. To look for modes in it: rig identify {folder.Location}"
            : cause);
        return ExitStatus.Failed;
    }
}
