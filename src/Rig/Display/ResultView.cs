using Rig.Results;

namespace Rig.Display;

/// <summary>A result as text for people. Warnings come last, where they stay on the screen.</summary>
internal static class ResultView
{
    /// <summary>A table with more rows than this would push the modes off the screen.</summary>
    private const int MostShapeRows = 12;

    public static void Print(ResultDocument result, Terminal terminal)
    {
        var band = $"between {Digits.Plain(result.Band.LowHz)} and {Digits.Plain(result.Band.HighHz)} Hz";
        if (result.Modes.Count == 0)
        {
            bool failed = result.WarningCodes.Contains("fit-failed");
            terminal.Line(failed ? "The fit failed, so no modes are listed." : $"No modes {band}.");
        }
        else
        {
            string count = result.Modes.Count == 1 ? "1 mode" : $"{result.Modes.Count} modes";
            terminal.Line($"{count} {band} (± is one standard deviation)");
            terminal.Line();
            ModeTables.PrintModes(result, terminal);
        }

        if (result.Doubtful.Count > 0)
        {
            Heading("Doubtful candidates, not counted as modes", terminal);
            ModeTables.PrintDoubtful(result.Doubtful, terminal);
        }

        if (result.ShapeChannels.Count > 1 && result.Modes.Count > 0)
        {
            PrintShapes(result, terminal);
        }

        if (result.Procedure is { Findings.Count: > 0 } procedure)
        {
            ProcedureView.Print(procedure, terminal);
        }

        terminal.Line();
        foreach (var (name, value) in ResultFacts.Of(result))
        {
            terminal.Paragraph($"{name,-10}", value);
        }

        terminal.Warnings(result.Warnings);
    }

    private static void PrintShapes(ResultDocument result, Terminal terminal)
    {
        if (Math.Max(result.ShapeChannels.Count, result.Modes.Count) > MostShapeRows)
        {
            terminal.Line();
            terminal.Line("The mode shapes and their MAC are too many to list here. The report and --json have them.");
            return;
        }

        Heading("Mode shapes, scaled to a largest entry of 1", terminal);
        ModeTables.PrintShapes(result, terminal);
        if (result.Modes.Count > 1)
        {
            Heading("Similarity of the shapes (MAC): 1 is the same shape", terminal);
            ModeTables.PrintMac(result, terminal);
        }
    }

    private static void Heading(string text, Terminal terminal)
    {
        terminal.Line();
        terminal.Line(text);
        terminal.Line();
    }
}
