using Rig.Results;

namespace Rig.Runs;

/// <summary>Warns where several files are fitted together that do not seem to belong so.</summary>
internal static class StrayFiles
{
    /// <summary>An entry under this share of a shape's largest takes no part in that mode.</summary>
    private const double Still = 0.03;

    /// <summary>Repeats of one measurement fit better than this many per cent, unless they are very noisy.</summary>
    private const double LeastFitOfRepeats = 60;

    public static ResultDocument Check(ResultDocument result) =>
        result.Records.Count < 2 ? result
        : result is { Roving: null, ShapePoints: null, Inputs.Count: > 0, FitPercent: [_, ..] fits }
            && fits.Max() < LeastFitOfRepeats
            ? result.Warned("unlike-files", "The files are fitted as repeats of one measurement, but one model "
                + "explains little of them. If the hammer or the sensors moved between them, give --roving.")
        : result.ShapePoints is null ? result
        : Strays(result).Aggregate(result, (warned, stray) => warned.Warned("unlike-files", stray));

    /// <summary>The points that move in none of the others' modes, and have modes that no other point shows.</summary>
    private static IEnumerable<string> Strays(ResultDocument result)
    {
        var moving = result.Modes.Select(mode => mode.Shape.ToComplex().Index()
            .Where(entry => entry.Item.Magnitude > Still).Select(entry => entry.Index).ToList()).ToList();
        return
            from point in result.ShapeChannels.Index()
            let own = result.Modes.Where((_, mode) => moving[mode].Contains(point.Index)).ToList()
            where own.Count > 0 && moving.Exists(entries => entries.Count > 1)
                && moving.TrueForAll(entries => entries.Count == 1 || !entries.Contains(point.Index))
            select $"{point.Item.Name} disagrees with the others: it has none of their modes, and it alone has those "
                + $"at {string.Join(", ", own.Select(mode => Digits.Plain(mode.FrequencyHz)))} Hz. If it is of another "
                + "structure, or has another rate, leave it out.";
    }
}
