using Rig.Display;
using Rig.Procedures.Watching;
using Rig.Results;

namespace Rig.Commands;

/// <summary>The lines that show a run in the terminal while it goes on.</summary>
internal sealed class LiveText(RunWatch watch)
{
    /// <summary>More rows would scroll a small terminal, and could then not be redrawn.</summary>
    private const int MostModes = 14;

    private const int PlotWidth = 16, MostRemembered = 1024;

    /// <summary>A mode is the one of the update before that lies within this share of its frequency.</summary>
    private const double SameMode = 0.03;

    private List<List<double>> histories = [];

    public string Now()
    {
        var status = watch.Status;
        return string.Join('\n', [.. Heading(status), .. Modes(status)]);
    }

    private string[] Heading(LiveStatus status)
    {
        if (status.Hammer is { } hammer)
        {
            string state = hammer.Phase switch
            {
                HammerPhase.Armed => " The rig is armed, so hit it now.",
                HammerPhase.Recording => " The rig is recording, so keep still.",
                HammerPhase.Arming => " Wait for the rig to arm.",
                _ => "",
            };
            return [$"{status.Activity}.{state}", HammerKeys.Help];
        }

        if (watch.View.Snapshot(0) is not { } run)
        {
            return [status.Activity];
        }

        var sensors = run.Traces.Skip(1).ToList();
        string level = sensors.Exists(sensor => sensor.ClippedTicks > 0)
            ? "CLIPPING"
            : $"peak {100 * sensors.Max(sensor => sensor.Peak / sensor.FullScale):F0} % of range";
        string time = status.MostSeconds is { } most
            ? $"{status.Seconds:F1} of at most {most:F1} s"
            : $"{run.Ticks * run.PeriodSeconds:F1} of {run.TotalTicks * run.PeriodSeconds:F1} s";
        return [$"{status.Activity}.", $"Recording {time}, {level}. Ctrl-C stops."];
    }

    private IEnumerable<string> Modes(LiveStatus status)
    {
        var modes = status.Modes.Take(MostModes).ToList();
        if (modes.Count == 0)
        {
            return [];
        }

        bool drifts = status.ForgetSeconds is not null;
        histories = modes.ConvertAll(Remembered);
        var (frequencies, dampings) = (ModeTables.Frequencies(modes), ModeTables.Dampings(modes));
        var table = new Table(">mode", "frequency (Hz)", "damping (%)", ">known to", drifts ? "drift" : "");
        foreach (var (index, mode) in modes.Index())
        {
            table.Add(
                $"{index + 1}",
                frequencies[index],
                dampings[index],
                $"{Digits.Plain(100 * mode.DampingStd / Math.Abs(mode.DampingRatio), 2)} %",
                drifts ? Sparkline.Of(histories[index], mode.FrequencyStdHz, PlotWidth) : "");
        }

        int more = status.Modes.Count - modes.Count;
        return more > 0 ? table.Lines().Append($"  and {more} more") : table.Lines();
    }

    private List<double> Remembered(ModeEntry mode)
    {
        double Distance(List<double> history) => Math.Abs((history[^1] / mode.FrequencyHz) - 1);
        var own = histories.Where(history => Distance(history) < SameMode).MinBy(Distance) ?? [];
        return own is [.., var last] && last == mode.FrequencyHz
            ? own
            : [.. own.TakeLast(MostRemembered), mode.FrequencyHz];
    }
}
