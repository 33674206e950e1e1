using Rig.Results;

namespace Rig.Display;

/// <summary>What a procedure found, as text: its sentences, and each mode against the level or against time.</summary>
internal static class ProcedureView
{
    private const int PlotWidth = 40;

    public static void Print(ProcedureEntry procedure, Terminal terminal)
    {
        terminal.Line();
        foreach (string finding in procedure.Findings)
        {
            terminal.Paragraph("", finding);
        }

        if (procedure.Levels is { Modes.Count: > 0 } levels)
        {
            terminal.Line();
            Levels(levels.Modes).Print(terminal);
        }

        if (procedure.Drift is [_, ..] drift)
        {
            terminal.Line();
            Drift(drift).Print(terminal);
        }
    }

    private static Table Levels(IReadOnlyList<ModeTrack> tracks)
    {
        var rows = tracks
            .SelectMany(track => track.Points.Select((point, index) => (Track: track, Point: point, index)))
            .ToList();
        string[] frequencies =
            Digits.AlignedOnSign(rows.Select(row => Digits.PlusMinus(row.Point.FrequencyHz, row.Point.FrequencyStdHz)));
        string[] dampings = Digits.AlignedOnSign(
            rows.Select(row => Digits.PlusMinus(100 * row.Point.DampingRatio, 100 * row.Point.DampingStd)));
        var table = new Table("mode at", ">drive (V)", ">amplitude (rms)", "frequency (Hz)", "damping (%)", "");
        foreach (var (place, (track, point, index)) in rows.Index())
        {
            table.Add(
                index == 0 ? $"{Digits.Plain(point.FrequencyHz)} Hz" : "",
                Digits.Plain(point.PeakVolts ?? 0, 3),
                $"{Digits.Plain(point.Amplitude ?? 0, 3)} {track.AmplitudeOf?.Unit}".TrimEnd(),
                frequencies[place],
                dampings[place],
                point.Changed is true ? "changed" : "");
        }

        return table;
    }

    private static Table Drift(IReadOnlyList<ModeTrack> tracks)
    {
        var table = new Table(">first (Hz)", "frequency against time", ">last (Hz)", ">first (%)", ">last (%)");
        foreach (var points in tracks.Select(track => track.Points))
        {
            table.Add(
                Digits.Plain(points[0].FrequencyHz, 5),
                Sparkline.Of([.. points.Select(point => point.FrequencyHz)], points[^1].FrequencyStdHz, PlotWidth),
                Digits.Plain(points[^1].FrequencyHz, 5),
                Digits.Plain(100 * points[0].DampingRatio, 3),
                Digits.Plain(100 * points[^1].DampingRatio, 3));
        }

        return table;
    }
}
