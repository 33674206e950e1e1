using Rig.Identification;
using Rig.Procedures.Conducting;
using Rig.Runs;

namespace Rig.Procedures.Hammer;

/// <summary>
/// Fits a hammer test's good hits together, which averages those of a point and joins the points' shapes.
/// </summary>
internal static class HammerReview
{
    public static Analysis Of(Review review)
    {
        var (hits, log, given) = (review.Used, review.Log, review.Settings);
        var points = hits.Select(hit => hit.Point).Distinct().ToList();
        var analysis = review.Fit(hits, given with
        {
            Options = given.Options with { Roving = given.Options.Roving ?? (points.Count > 1 ? Roving.Input : null) },
        });
        static string Count(int count, string thing) => $"{count} {thing}{(count == 1 ? "" : "s")}";
        int others = log.Steps.Count - hits.Count;
        string[] missing = [.. (log.Points ?? []).Except(points).OfType<string>()];
        return analysis
            .With(
                entry => entry,
                $"The modes come from {Count(hits.Count, "good hit")} at {Count(points.Count, "point")}."
                + (others == 0 ? "" : $" {Count(others, "other")} {(others == 1 ? "was" : "were")} left out.")
                + (log.Ending is null ? "" : $" {log.Ending}"))
            .Warned(missing.Length == 0 ? null : new(
                "points-missing",
                $"The shapes lack these points, which have no good hit: {string.Join(", ", missing)}."));
    }
}
