using Rig.Monitoring;
using Rig.Results;

namespace Rig.Display;

/// <summary>A comparison of two results as text for people.</summary>
internal static class ComparisonView
{
    public static void Print(Comparison comparison, Terminal terminal)
    {
        var table = new Table(
            ">mode", "", ">before", ">after", ">shift", ">per cent", ">error bars  ",
            comparison.Shapes is null ? "" : ">MAC", "verdict");
        foreach (var (index, mode) in comparison.Modes.Index())
        {
            var frequency = Cells(mode, one => (one.FrequencyHz, one.FrequencyStdHz), mode.FrequencyHz, 1);
            var damping = Cells(mode, one => (one.DampingRatio, one.DampingStd), mode.DampingRatio, 100);
            table.Add([$"{index + 1}", "frequency (Hz)", .. frequency, Mac(comparison, mode), Describe(mode)]);
            table.Add(["", "damping (%)", .. damping, "", ""]);
        }

        table.Print(terminal);
        terminal.Line();
        terminal.Line(Summary(comparison));
        if (comparison.Shapes is { } shapes)
        {
            terminal.Line($"The MAC is over {shapes.Entries} shared entries, matched by {shapes.MatchedBy}.");
        }

        terminal.Warnings(comparison.Warnings);
    }

    private static string[] Cells(
        ModeChange mode, Func<ModeEstimate, (double? Value, double Std)> quantity, Shift? shift, double scale)
    {
        string Scaled((double? Value, double Std) one) =>
            one.Value is { } value ? Digits.PlusMinus(scale * value, scale * one.Std) : "-";
        string Estimate(ModeEstimate? estimate) => estimate is null ? "-" : Scaled(quantity(estimate));
        return
        [
            Estimate(mode.Before),
            Estimate(mode.After),
            shift is null ? "-" : Scaled((shift.Change, shift.Std)),
            Signed(shift?.Percent),
            $"{Signed(shift?.ErrorBars)} {(shift is { Significant: true } ? '*' : ' ')}",
        ];
    }

    private static string Mac(Comparison comparison, ModeChange mode) =>
        comparison.Shapes is null ? "" : mode.Mac is { } mac ? $"{mac:F2}" : "-";

    private static string Signed(double? value) =>
        value is { } known ? $"{(known > 0 ? "+" : "")}{Digits.Plain(known, 3)}" : "-";

    private static string Summary(Comparison comparison) =>
        comparison.Modes.Count == 0 ? "Neither record shows a mode, so there is nothing to compare."
        : comparison.Changed
            ? $"{comparison.Modes.Count(mode => mode.IsFlagged)} of {comparison.Modes.Count} modes changed. "
                + $"A * marks a shift of over {Shift.Sigmas} standard deviations."
        : $"No mode shifted by more than {Shift.Sigmas} standard deviations.";

    private static string Describe(ModeChange mode) => mode.Verdict switch
    {
        Verdict.Same => "same",
        Verdict.Shifted => "SHIFTED",
        Verdict.Gone => "GONE",
        Verdict.New => "NEW",
        _ => $"outside the band or doubtful {(mode.Before is null ? "before" : "after")}",
    };
}
