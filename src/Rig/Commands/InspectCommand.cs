using System.CommandLine;
using Rig.Display;
using Rig.Records;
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
            var recording = RecordingFile.Read(path, options with { Gaps = options.Gaps ?? "keep" });
            recording = parse.GetValue(rate) is { } hz ? recording.AtRate(hz) : recording;
            var inspection = Inspection.Of(recording);
            if (parse.GetValue(json))
            {
                terminal.Json(writer => InspectionJson.Write(writer, recording, inspection));
            }
            else
            {
                InspectionView.Print(terminal, path, recording, inspection);
            }

            return ExitStatus.Success;
        });
        return command;
    }
}
