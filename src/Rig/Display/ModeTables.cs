using Rig.Reports;
using Rig.Results;

namespace Rig.Display;

/// <summary>The tables of a result: modes, doubtful candidates, shapes and their MAC.</summary>
internal static class ModeTables
{
    /// <summary>
    /// With more pairs of input and output than this, a mode keeps to one line, with its largest gain.
    /// </summary>
    private const int MostGainsShown = 2;

    private const int ModesAcross = 10;

    public static void PrintModes(ResultDocument result, Terminal terminal)
    {
        if (result.Inputs.Count == 0)
        {
            PrintWithoutGains(result, terminal);
            return;
        }

        var pairs = (from output in Enumerable.Range(0, result.Outputs.Count)
                     from input in Enumerable.Range(0, result.Inputs.Count)
                     select (Output: output, Input: input)).ToArray();
        (int Output, int Input)[] Shown(ModeEntry mode) => pairs.Length <= MostGainsShown
            ? pairs
            : [pairs.MaxBy(pair => Math.Abs(mode.Gains[pair.Output][pair.Input]))];
        var rows = result.Modes
            .SelectMany((mode, index) => Shown(mode)
                .Select((pair, place) => (Mode: mode, Index: index, IsFirst: place == 0, pair.Output, pair.Input)))
            .ToArray();

        var frequencies = Frequencies(result.Modes);
        var dampings = Dampings(result.Modes);
        var gains = Digits.AlignedOnSign(rows.Select(row =>
            Digits.PlusMinus(row.Mode.Gains[row.Output][row.Input], row.Mode.GainStds[row.Output][row.Input])));
        var sensor = Words.Sensors.Parse(result.Sensor)!.Value;
        var units =
            Array.ConvertAll(rows, row => GainUnit.Of(sensor, result.Outputs[row.Output], result.Inputs[row.Input]));
        var sharedUnit = units.Distinct().Count() == 1 ? units[0] : null;

        var table = new Table(
            ">mode",
            "frequency (Hz)",
            "damping (%)",
            (pairs.Length > MostGainsShown ? "largest gain" : "gain") + (sharedUnit is null ? "" : $" ({sharedUnit})"),
            result.ComplexResidues ? ">phase" : "",
            pairs.Length > 1 ? "from → to" : "",
            ">evidence",
            "");
        foreach (var (place, row) in rows.Index())
        {
            table.Add(
                row.IsFirst ? $"{row.Index + 1}" : "",
                row.IsFirst ? frequencies[row.Index] : "",
                row.IsFirst ? dampings[row.Index] : "",
                sharedUnit is null ? $"{gains[place]} {units[place]}".TrimEnd() : gains[place],
                result.ComplexResidues ? $"{Math.Round(row.Mode.GainPhasesDegrees[row.Output][row.Input]) + 0.0}°" : "",
                pairs.Length > 1 ? $"{result.Inputs[row.Input].Name} → {result.Outputs[row.Output].Name}" : "",
                row.IsFirst ? Evidence(row.Mode) : "",
                row.IsFirst ? $"{ModeRemarks.SignOf(row.Mode)} {ModeRemarks.Of(result, row.Mode)}".Trim() : "");
        }

        table.Print(terminal);
        if (ModeRemarks.Footnote(result) is { } footnote)
        {
            terminal.Line($"  {footnote}");
        }
    }

    public static void PrintDoubtful(IReadOnlyList<ModeEntry> candidates, Terminal terminal)
    {
        var frequencies = Frequencies(candidates);
        var dampings = Dampings(candidates);
        var table = new Table("frequency (Hz)", "damping (%)", ">evidence", "why it is doubtful");
        foreach (var (index, candidate) in candidates.Index())
        {
            table.Add(frequencies[index], dampings[index], Evidence(candidate), candidate.Doubt ?? "");
        }

        table.Print(terminal);
    }

    public static void PrintShapes(ResultDocument result, Terminal terminal) =>
        PrintByMode(
            result,
            result.ShapePoints is null ? "output" : "point",
            [.. result.ShapeChannels.Select(channel => channel.Name)],
            terminal,
            (entry, mode) =>
            {
                var shape = result.Modes[mode].Shape;
                return Math.CopySign(double.Hypot(shape.Real[entry], shape.Imaginary[entry]), shape.Real[entry]);
            });

    public static void PrintMac(ResultDocument result, Terminal terminal) =>
        PrintByMode(
            result,
            "mode",
            [.. result.Modes.Select((_, mode) => $"{mode + 1}")],
            terminal,
            (row, mode) => result.Mac[row][mode]);

    private static void PrintWithoutGains(ResultDocument result, Terminal terminal)
    {
        var (frequencies, dampings) = (Frequencies(result.Modes), Dampings(result.Modes));
        var table = new Table(">mode", "frequency (Hz)", "damping (%)", ">evidence", "");
        foreach (var (index, mode) in result.Modes.Index())
        {
            var remark = ModeRemarks.Of(result, mode);
            table.Add($"{index + 1}", frequencies[index], dampings[index], Evidence(mode), remark);
        }

        table.Print(terminal);
    }

    private static void PrintByMode(
        ResultDocument result, string heading, string[] rowNames, Terminal terminal, Func<int, int, double> value)
    {
        foreach (var modes in Enumerable.Range(0, result.Modes.Count).Chunk(ModesAcross))
        {
            var table = new Table([heading, .. modes.Select(mode => $">{mode + 1}")]);
            foreach (var (row, name) in rowNames.Index())
            {
                table.Add([name, .. modes.Select(mode => $"{Math.Round(value(row, mode), 2) + 0.0:F2}")]);
            }

            if (modes[0] > 0)
            {
                terminal.Line();
            }

            table.Print(terminal);
        }
    }

    public static string[] Frequencies(IEnumerable<ModeEntry> modes) =>
        Digits.AlignedOnSign(modes.Select(mode => Digits.PlusMinus(mode.FrequencyHz, mode.FrequencyStdHz)));

    public static string[] Dampings(IEnumerable<ModeEntry> modes) =>
        Digits.AlignedOnSign(modes.Select(mode => Digits.PlusMinus(100 * mode.DampingRatio, 100 * mode.DampingStd)));

    private static string Evidence(ModeEntry mode) => $"{Digits.Evidence(mode.Evidence)} σ";
}
