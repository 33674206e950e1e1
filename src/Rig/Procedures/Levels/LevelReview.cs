using Rig.Identification.Designing;
using Rig.Identification.Numerics;
using Rig.Procedures.Conducting;
using Rig.Results;
using Rig.Runs;
using static Rig.Procedures.Conducting.Findings;

namespace Rig.Procedures.Levels;

/// <summary>
/// Finds the modes at each level by itself, follows each through the series, and says up to where none changes. The
/// run's modes are those of the highest such level, where the noise matters least.
/// </summary>
internal static class LevelReview
{
    /// <summary>
    /// A mode has changed if its pole has moved by this many standard deviations, and by this share of its half-width:
    /// that share of its damping, or as much in frequency. A smaller change alters no response by more.
    /// </summary>
    private const double ChangeSigmas = 4, ChangeShare = 0.03;

    public static Analysis Of(Review review)
    {
        var steps = review.Used;
        var levels = steps.ConvertAll(step => review.Fit([step]));
        var inputs = steps.Select(review.Load).Select(source =>
            (Energy: new EnergySpectrum([source.Samples.Inputs[0].Samples], source.Samples.PeriodSeconds),
                Seconds: source.Length * source.Samples.PeriodSeconds)).ToList();
        var tracks = Review.Link(levels.ConvertAll(level => level.Document.Modes)).ConvertAll(track =>
        {
            var shape = levels[track[^1].List].Result.Modes[track[^1].Mode].Shape;
            int output = shape.Index().MaxBy(entry => entry.Item.Magnitude).Index;
            var points = track.ConvertAll(at =>
            {
                var (term, (input, seconds)) = (levels[at.List].Result.Modes[at.Mode].Term, inputs[at.List]);
                return TrackPoint.Of(levels[at.List].Document.Modes[at.Mode]) with
                {
                    PeakVolts = steps[at.List].PeakVolts,
                    Amplitude = Math.Sqrt(input.Sum(hz => term.Response(hz, output, 0).Power()) / seconds),
                };
            });
            return new ModeTrack(Judged(points), levels[0].Document.Outputs[output]);
        });

        var first = tracks.SelectMany(track => track.Points.Select(point => (Track: track, Point: point)))
            .Where(one => one.Point.Changed is true).OrderBy(one => one.Point.PeakVolts).FirstOrDefault();
        int chosen = Math.Max(steps.FindLastIndex(step => !(step.PeakVolts >= first.Point?.PeakVolts)), 0);
        bool isCompared = tracks.Exists(track => track.Points.Count > 1), isLinear = isCompared && first.Point is null;
        double volts = steps[chosen].PeakVolts ?? 0;
        string verdict = !isCompared ? "No mode was found at two levels, so nothing can be said of linearity."
            : isLinear
                ? $"The structure is linear from {Volts(steps[0].PeakVolts ?? 0)} to {Volts(volts)} of drive. "
                + $"Any change in a mode is within its error bars, or under {Percent(ChangeShare)} of its half-width."
            : chosen == 0
                ? "The structure is not linear even between the two lowest levels. To find where it is, lower "
                + "procedure.lowest_level."
            : $"The structure is linear up to {Volts(volts)} of drive, "
                + $"and not at {Volts(first.Point!.PeakVolts ?? 0)}.";
        return levels[chosen]
            .With(
                entry => entry with { Levels = new(isLinear, tracks, isCompared && chosen > 0 ? volts : null) },
                [
                    verdict,
                    .. tracks.Where(track => track.Points.Any(point => point.Changed is true)).Select(Describe),
                    $"The modes that are listed are those at {Volts(volts)}.",
                    .. review.Log.Ending is { } ending ? [ending] : (string[])[],
                ])
            .Warned(
                first.Point is null ? null : new("nonlinear", $"{verdict} The modes hold for {Volts(volts)} only."));
    }

    /// <summary>Compares each level with the weighted mean of those below it that have not changed.</summary>
    private static List<TrackPoint> Judged(List<TrackPoint> points)
    {
        List<TrackPoint> judged = [];
        foreach (var point in points)
        {
            var lower = judged.TakeWhile(one => one.Changed is false).ToList();
            bool Differs(Func<TrackPoint, double> value, Func<TrackPoint, double> std, double halfWidth)
            {
                double weight = lower.Sum(one => 1 / Math.Pow(std(one), 2));
                double change =
                    Math.Abs(value(point) - (lower.Sum(one => value(one) / Math.Pow(std(one), 2)) / weight));
                return change > ChangeSigmas * Math.Sqrt(Math.Pow(std(point), 2) + (1 / weight))
                    && change > ChangeShare * Math.Abs(halfWidth);
            }

            double widthHz = point.FrequencyHz * point.DampingRatio;
            judged.Add(point with
            {
                Changed = lower.Count > 0
                    && (Differs(one => one.FrequencyHz, one => one.FrequencyStdHz, widthHz)
                        || Differs(one => one.DampingRatio, one => one.DampingStd, point.DampingRatio)),
            });
        }

        return judged;
    }

    private static string Describe(ModeTrack track)
    {
        var (low, high) = (track.Points[0], track.Points[^1]);
        return $"From {Volts(low.PeakVolts ?? 0)} to {Volts(high.PeakVolts ?? 0)}, the mode at {Hz(low.FrequencyHz)} "
            + $"goes to {Hz(high.FrequencyHz)}, and its damping from {Digits.Plain(100 * low.DampingRatio, 3)} % to "
            + $"{Digits.Plain(100 * high.DampingRatio, 3)} %.";
    }
}
