using System.CommandLine;
using Rig.Daemon.Runs;
using Rig.Display;
using Rig.Identification;
using Rig.Procedures;
using Rig.Runs;

namespace Rig.Commands;

internal static class IdentifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = $"{SharedOptions.FileHelp} Several of one structure are fitted together.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("identify", "Find the modes in recorded experiments. Whatever is left out comes from the record, else from the data.") { files };
        var options = new IdentifyOptions(command);
        var output = new ResultOptions(command);
        var report = new Option<string?>("--report") { Description = "Also write a report with plots.", HelpName = "FILE.html" };
        command.Options.Add(report);
        Examples.AddTo(
            command,
            ("rig identify runs/20270114-093000", "Replay a run, to the same result."),
            ("rig identify beam.csv --input force --output tip,middle --sensor acceleration --band 5:400", "Choose the channels, and say what is known."),
            ("rig identify shaker.csv --input force --reference drive", "Keep a shaker's own motion out of the modes."),
            ("rig identify beam.csv --add-mode 212 --strike-mode 50", "Overrule the list of modes."),
            ("rig identify hit1.uff hit2.uff hit3.uff --report beam.html", "Fit repeated hits together, and keep a report."),
            ("rig identify bridge.csv --input none", "Find the modes in taps or ambient motion."),
            ("rig identify point*.csv --roving input --driving-point 1", "Join the hits of a roving hammer."),
            ("rig identify plate.uff --geometry plate.csv --report plate.html", "See the shapes move."),
            ("rig identify motor.csv --rate 1000 --hold zoh --structure 2/0,2/0,1/0 --json", "Fit two modes and a real pole, for a script to read."));

        command.SetAction(parse =>
        {
            var reportPath = parse.GetValue(report);
            CheckReportPath(reportPath);
            var analysis = Replay(parse.GetRequiredValue(files), options.Read(parse), terminal, CancellationToken.None);
            output.Print(analysis, parse, terminal);
            if (reportPath is not null)
            {
                analysis.WriteReport(reportPath);
                terminal.Note($"Report: {reportPath}");
            }

            return ExitStatus.Success;
        });
        return command;
    }

    /// <summary>Runs the pipeline, with its progress on the terminal.</summary>
    public static Analysis Replay(IReadOnlyList<string> paths, ReplaySettings settings, Terminal terminal, CancellationToken cancellation)
    {
        using var progress = new ProgressLine(terminal, TimeProvider.System);
        if (paths is [var folder] && StoredRun.At(folder) is { } run)
        {
            settings = run.Describe(settings);
        }

        IdentificationOptions options = settings.Options with { Progress = progress };
        return Procedure.Replay(paths, settings with { Options = options }, cancellation);
    }

    private static void CheckReportPath(string? path)
    {
        if (path is null)
        {
            return;
        }

        // In `--report a.csv b.csv` the report's name was forgotten, and a measurement would be lost.
        if (Path.Exists(path) && Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm"))
        {
            throw new UsageException($"--report: {path} exists and is not a report, so it is left alone. Give a name that ends in .html.");
        }

        if (path.Length == 0 || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new UsageException($"--report: there is no folder to hold '{path}'.");
        }
    }
}
