using System.CommandLine;
using System.Text.Json;
using Rig.Display;
using Rig.Monitoring;
using Rig.Results;

namespace Rig.Commands;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        var before = new Argument<string>("A") { Description = "The record or run folder from before." };
        var after = new Argument<string>("B") { Description = "The one from after." };
        var json = SharedOptions.Json();
        var command = new Command(
            "compare",
            "Identify two records of one structure, and flag the modes that shifted by more than their error bars.")
        {
            before, after,
        };
        var options = new IdentifyOptions(command);
        command.Options.Add(json);
        Examples.AddTo(command, ("rig compare runs/before runs/after", "See what a repair did to each mode."));

        command.SetAction(parse =>
        {
            var settings = options.Read(parse);
            ResultDocument Identify(Argument<string> file) =>
                IdentifyCommand.Replay([parse.GetRequiredValue(file)], settings, terminal, CancellationToken.None)
                    .Document;
            var comparison = Comparison.Of(Identify(before), Identify(after));
            if (parse.GetValue(json))
            {
                terminal.Json(
                    writer => JsonSerializer.Serialize(writer, comparison, ComparisonJson.Default.Comparison));
            }
            else
            {
                ComparisonView.Print(comparison, terminal);
            }

            return ExitStatus.Success;
        });
        return command;
    }
}
