using Rig.Monitoring;
using Rig.Results;
using Rig.Runs;

namespace Rig.Procedures.Conducting;

/// <summary>The replay of a run that has several captures, and what the procedures' replays share.</summary>
/// <param name="Folder">The run's folder.</param>
/// <param name="Log">Its steps.</param>
/// <param name="Settings">What the user says about the replay.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record Review(RunFolder Folder, StepLog Log, ReplaySettings Settings, CancellationToken Cancellation)
{
    public List<Step> Used => Log.UsedSteps(Folder);

    /// <summary>Fits some steps together.</summary>
    public Analysis Fit(IEnumerable<Step> steps, ReplaySettings? settings = null) =>
        Pipeline.Replay([.. steps.Select(step => Folder.PathOf(step.File))], settings ?? Settings, Cancellation);

    public Source Load(Step step) => Source.Load(Folder.PathOf(step.File), Settings);

    /// <summary>
    /// Puts the modes of successive lists into tracks, each of which is one mode. A track may have gaps.
    /// </summary>
    public static List<List<(int List, int Mode)>> Link(IReadOnlyList<IReadOnlyList<ModeEntry>> lists)
    {
        List<List<(int List, int Mode)>> tracks = [];
        foreach (var (index, modes) in lists.Index())
        {
            ComparedMode[] latest = [.. tracks.Select(track => ComparedMode.Of(lists[track[^1].List][track[^1].Mode]))];
            var partners = ModePairing.Pair(latest, [.. modes.Select(ComparedMode.Of)], mac: null, entries: 0);
            for (int mode = 0; mode < modes.Count; mode++)
            {
                int track = Array.IndexOf(partners, mode);
                tracks.AddRange(track < 0 ? [[]] : []);
                tracks[track < 0 ? ^1 : track].Add((index, mode));
            }
        }

        return [.. tracks.OrderBy(track => lists[track[0].List][track[0].Mode].FrequencyHz)];
    }
}
