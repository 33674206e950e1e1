using System.CommandLine;
using Rig.Display;
using Rig.Exports;
using Rig.Records;
using Rig.Results;
using Rig.Runs;

namespace Rig.Commands;

internal static class ExportCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("export", "Write a record, or its modes, model or responses, for another program.")
        {
            Record(terminal),
            Identified(terminal, () => Export.Modes, analysis => analysis.Document, "modes", "Identify, and write the modes as CSV, JSON or Universal File 55."),
            Identified(
                terminal, () => Export.Model, analysis => analysis, "model",
                "Identify, and write the state-space matrices and each mode's transfer function as a MAT-file or JSON.",
                ModelDocument.Caveats),
            Identified(
                terminal, () => Export.Responses, analysis => analysis, "responses",
                "Identify, and write the measured and modelled responses as CSV, a MAT-file or Universal File 58."),
        };
        Examples.AddTo(
            command,
            ("rig export record runs/20270114-093000 --out beam.csv", "Write a run's samples for a spreadsheet."),
            ("rig export modes beam.csv --band 5:400 --out modes.uff", "Write the modes for a modal analysis program."),
            ("rig export model runs/20270114-093000 --out model.mat", "Write the model for MATLAB, Octave or SciPy."));
        return command;
    }

    private static Command Record(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = SharedOptions.FileHelp };
        var command = new Command("record", "Write the channels as CSV, a MAT-file or Universal File 58.") { file };
        var target = new ExportTarget(command);
        var options = new SelectionOptions(command);
        command.SetAction(parse =>
        {
            var path = parse.GetRequiredValue(file);
            var write = target.Prepare(parse, Export.Record, [path], terminal);
            var settings = options.Read(parse);
            var source = Source.Load(path, settings with { Selection = settings.Selection with { NeedsOutput = false } });
            write(source.Samples);
            Warn(terminal, new RunFolder(path).FirstOfSeveral());
            Warn(terminal, [.. source.Samples.Notes, .. Losses(source, target.PathIn(parse))]);
            return ExitStatus.Success;
        });
        return command;
    }

    // The exporter is asked for late, so that other commands start without it.
    private static Command Identified<T>(
        Terminal terminal, Func<Exporter<T>> exporter, Func<Analysis, T> part, string name, string description,
        Func<ResultDocument, IEnumerable<string>>? caveats = null)
    {
        var files = new Argument<string[]>("FILE") { Description = $"{SharedOptions.FileHelp} Several of one structure are fitted together.", Arity = ArgumentArity.OneOrMore };
        var command = new Command(name, description) { files };
        var target = new ExportTarget(command);
        var options = new IdentifyOptions(command);
        command.SetAction(parse =>
        {
            var paths = parse.GetRequiredValue(files);
            var write = target.Prepare(parse, exporter(), paths, terminal);
            var analysis = IdentifyCommand.Replay(paths, options.Read(parse), terminal, CancellationToken.None);
            Warn(terminal, analysis.Document.Warnings);
            write(part(analysis));
            Warn(terminal, caveats?.Invoke(analysis.Document) ?? []);
            return ExitStatus.Success;
        });
        return command;
    }

    /// <summary>What the source knows and the copy cannot say.</summary>
    private static IEnumerable<string> Losses(Source source, string copy)
    {
        static string Names(IEnumerable<Channel> channels) =>
            string.Join(',', channels.Select(channel => channel.Name));
        var samples = source.Samples;
        string?[] flags =
        [
            samples.Inputs.Count == 0 ? "--input none" : null,
            samples.Inputs.Count > 1 ? $"--input {Names(samples.Inputs)}" : null,
            samples.References.Count > 0 ? $"--reference {Names(samples.References)}" : null,
            samples.TimesSeconds is null ? null : "--uneven",
            samples.Inputs.Count > 0 && source.Header?.Hold is { } hold ? $"--hold {hold}" : null,
        ];
        if (flags.Any(flag => flag is not null))
        {
            yield return $"The copy holds only samples, so identify it with {string.Join(' ', flags.OfType<string>())}.";
        }

        if (samples.Outputs.MaxBy(channel => Math.Abs(channel.LagSeconds)) is { LagSeconds: not 0 } late && Export.Record.For(copy) != Export.Record.For(".uff"))
        {
            yield return $"'{late.Name}' was sampled {late.LagSeconds:G4} s after the input, which in this format will look like a delay. A .uff file keeps it.";
        }
    }

    private static void Warn(Terminal terminal, IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            terminal.Note($"Warning: {warning}");
        }
    }
}
