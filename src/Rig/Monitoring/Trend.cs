using Rig.Results;

namespace Rig.Monitoring;

internal sealed record TrendRun(string Id, DateTimeOffset StartedAt);

/// <summary>A run of the series that cannot be trusted, and why.</summary>
internal sealed record LeftOutRun(string Id, DateTimeOffset StartedAt, string Reason);

/// <summary>One mode through a series of runs.</summary>
/// <param name="Points">For each run, the change since the mode was first seen.</param>
internal sealed record Track(IReadOnlyList<ModeChange> Points);

/// <summary>Each mode of a structure, followed from run to run.</summary>
/// <param name="Runs">The runs, oldest first.</param>
/// <param name="Modes">The modes, in rising frequency.</param>
internal sealed record Trend(IReadOnlyList<TrendRun> Runs, IReadOnlyList<Track> Modes)
{
    /// <summary>The runs of the same name that are no part of the trend, oldest first.</summary>
    public IReadOnlyList<LeftOutRun> LeftOut { get; init; } = [];

    /// <summary>
    /// A mode is recognised by its latest estimate, so that a slow drift is followed, and judged against its first,
    /// so that the drift adds up to a flag.
    /// </summary>
    public static Trend Of(IEnumerable<(TrendRun Run, ResultDocument Result)> series)
    {
        List<TrendRun> runs = [];
        List<Follower> followers = [];
        ResultDocument? baseline = null;
        foreach (var (run, result) in series)
        {
            baseline ??= result;
            bool sameOutputs = followers.TrueForAll(follower => follower.HasOutputsOf(result));
            var partners =
                ModePairing.Pair([.. followers.Select(follower => follower.Latest)], result.Modes, sameOutputs);
            foreach (var (follower, partner) in followers.Zip(partners))
            {
                follower.Add(partner is { } k ? result.Modes[k] : null, result);
            }

            foreach (var mode in result.Modes.Where((_, k) => !partners.Contains(k)))
            {
                var opening = runs.Count == 0
                    ? ModeChange.Between(mode, mode, sameOutputs: true)
                    : ModeChange.New(baseline, mode);
                followers.Add(
                    new Follower(mode, result, [.. runs.Select(_ => new ModeChange(Verdict.Unknown)), opening]));
            }

            runs.Add(run);
        }

        return new(
            runs,
            [
                .. followers.OrderBy(follower => follower.Latest.FrequencyHz)
                    .Select(follower => new Track(follower.Points)),
            ]);
    }

    /// <summary>How many modes are flagged in the latest run.</summary>
    public int CountFlagged() => Modes.Count(track => track.Points[^1].IsFlagged);

    private sealed class Follower(ModeEntry first, ResultDocument firstResult, List<ModeChange> points)
    {
        private readonly ModeEntry first = first;

        public ModeEntry Latest { get; private set; } = first;

        public List<ModeChange> Points => points;

        public bool HasOutputsOf(ResultDocument result) => Comparison.HaveSameOutputs(firstResult, result);

        public void Add(ModeEntry? found, ResultDocument result)
        {
            Latest = found ?? Latest;
            bool wasInBaseline = points[0].After is not null;
            points.Add(found is not null ? ModeChange.Between(first, found, HasOutputsOf(result))
                : wasInBaseline ? ModeChange.Gone(first, result)
                : new ModeChange(Verdict.Unknown));
        }
    }
}
