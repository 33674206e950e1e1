using System.CommandLine;
using Rig.Display;
using Rig.Records;
using Rig.Records.Responses;
using Rig.Runs;

namespace Rig.Commands;

internal static class InspectCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = SharedOptions.FileHelp };
        var json = SharedOptions.Json();
        var command = new Command("inspect", "Show what Rig understands of a file: its channels, units, rate, length and anything suspicious.") { file, json };
        var rate = OptionValues.Positive("--rate", "HZ", "The sample rate, where the file does not say.");
        command.Options.Add(rate);
        var flags = new ReadFlags(command);
        Examples.AddTo(
            command,
            ("rig inspect scope.csv", "List the channels, with the numbers that --input and --output take."),
            ("rig inspect logger.txt --time-unit ms --decimal comma", "Settle what the file leaves open."));

        command.SetAction(parse =>
        {
            var path = Source.FileAt(parse.GetRequiredValue(file));
            var options = flags.Read(parse);
            var (recording, responses) = Read(path, options with { Gaps = options.Gaps ?? "keep" });
            recording = parse.GetValue(rate) is { } hz ? recording.AtRate(hz) : recording;
            var inspection = responses is null || recording.Channels.Count > 0 ? Inspection.Of(recording) : null;
            if (parse.GetValue(json))
            {
                terminal.Json(writer => InspectionJson.Write(writer, recording, inspection, responses));
            }
            else if (responses is not null)
            {
                ResponseListing.Print(terminal, path, recording.Format, responses);
            }
            else
            {
                InspectionView.Print(terminal, path, recording, inspection!);
            }

            foreach (var warning in new RunFolder(parse.GetRequiredValue(file)).FirstOfSeveral())
            {
                terminal.Note($"Warning: {warning}");
            }

            return ExitStatus.Success;
        });
        return command;
    }

    /// <summary>The file's columns, and the frequency responses that identify would make of them, if any.</summary>
    private static (Recording Columns, ResponseSet? Responses) Read(string path, ReadOptions options)
    {
        Recording? AsResponses()
        {
            try
            {
                return InputFile.IsRegular(path)
                    ? RecordingFile.Read(path, options with { Responses = new() })
                    : null;
            }
            catch (RecordException)
            {
                // The columns are still worth showing.
                return null;
            }
        }

        try
        {
            var columns = RecordingFile.Read(path, options);
            var isTimed = columns.Channels.Any(channel => channel.RateHz is not null)
                && FrequencyAxis.Named(columns.Channels).Count == 0
                && new AnalyserHeader(columns.Preamble).HertzPerUnit is null;
            return (columns, isTimed ? null : AsResponses()?.Responses);
        }
        catch (RecordException)
        {
            if (AsResponses() is not { Responses: { } responses } file)
            {
                throw;
            }

            return (file, responses);
        }
    }
}
