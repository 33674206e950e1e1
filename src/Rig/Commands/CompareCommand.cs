using System.CommandLine;
using System.Text.Json;
using Rig.Display;
using Rig.Monitoring;

namespace Rig.Commands;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = new Argument<string[]>("A B")
        {
            Description = "What was before, and what came after. Each is a record, a run's folder, a result that "
                + "--json printed, or modes in a Universal File. Beside those two, a test may have several files.",
            Arity = new(2, ArgumentArity.OneOrMore.MaximumNumberOfValues),
        };
        var json = SharedOptions.Json();
        var command = new Command(
            "compare",
            "Pair the modes of two tests, or of a test and a model, and flag those that shifted by more than their "
            + "error bars.")
        {
            files,
        };
        var options = new IdentifyOptions(command);
        command.Options.Add(json);
        Examples.AddTo(
            command,
            ("rig compare runs/before runs/after", "See what a repair did to each mode."),
            ("rig compare plate.csv model.uff --geometry points.csv", "Check a finite-element model against a test."));

        command.SetAction(parse =>
        {
            var sides = new ComparedSides(options.Read(parse), terminal);
            var (before, after) = sides.Read(parse.GetRequiredValue(files));
            var comparison = Comparison.Of(before, after);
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
