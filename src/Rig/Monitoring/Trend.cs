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
        ModeSet? baseline = null;
        foreach (var (run, result) in series)
        {
            var now = ModeSet.Of(result);
            baseline ??= now;
            var latest = followers.ConvertAll(follower => follower.Latest);
            var mac = followers.TrueForAll(follower => follower.HasEntriesOf(result))
                ? SharedShapes.Table(latest.Select(mode => mode.Shape), [.. now.Modes.Select(mode => mode.Shape)])
                : null;
            var partners = ModePairing.Pair(latest, now.Modes, mac, result.ShapeChannels.Count);
            foreach (var (follower, partner) in followers.Zip(partners))
            {
                follower.Add(partner is { } k ? now.Modes[k] : null, now);
            }

            foreach (var mode in now.Modes.Where((_, k) => !partners.Contains(k)))
            {
                var opening = runs.Count == 0
                    ? ModeChange.Between(mode.Estimate, mode.Estimate, mode.Shape.Count > 1 ? 1 : null)
                    : ModeChange.New(baseline, mode.Estimate);
                followers.Add(
                    new Follower(mode, result, [.. runs.Select(_ => new ModeChange(Verdict.Unknown)), opening]));
            }

            runs.Add(run);
        }

        return new(
            runs,
            [
                .. followers.OrderBy(follower => follower.Latest.Estimate.FrequencyHz)
                    .Select(follower => new Track(follower.Points)),
            ]);
    }

    /// <summary>How many modes are flagged in the latest run.</summary>
    public int CountFlagged() => Modes.Count(track => track.Points[^1].IsFlagged);

    private sealed class Follower(ComparedMode first, ResultDocument firstResult, List<ModeChange> points)
    {
        private readonly ComparedMode first = first;

        public ComparedMode Latest { get; private set; } = first;

        public List<ModeChange> Points => points;

        public bool HasEntriesOf(ResultDocument result) => SharedShapes.HaveSameEntries(firstResult, result);

        public void Add(ComparedMode? found, ModeSet run)
        {
            Latest = found ?? Latest;
            bool wasInBaseline = points[0].After is not null;
            double? mac = first.Shape.Count > 1 && HasEntriesOf(run.Result!)
                ? SharedShapes.MacOf(first.Shape, Latest.Shape)
                : null;
            points.Add(found is not null ? ModeChange.Between(first.Estimate, found.Estimate, mac)
                : wasInBaseline ? ModeChange.Gone(first.Estimate, run)
                : new ModeChange(Verdict.Unknown));
        }
    }
}
