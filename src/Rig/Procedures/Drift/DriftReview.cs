using Rig.Identification;
using Rig.Identification.Tracking;
using Rig.Procedures.Conducting;
using Rig.Results;
using Rig.Runs;
using static Rig.Procedures.Conducting.Findings;

namespace Rig.Procedures.Drift;

/// <summary>
/// Follows the modes through the record of a run that forgot, as the live estimate did. That one's updates fell as the
/// processor allowed, and these fall evenly, so a replay gives the same.
/// </summary>
internal static class DriftReview
{
    private const int UpdatesPerMemory = 4, MostUpdates = 120;

    /// <summary>
    /// A mode has drifted if it has moved by this many standard deviations, and this share of its half-width.
    /// </summary>
    private const double DriftSigmas = 5, DriftShare = 0.1;

    /// <summary>Any other analysis is returned as it is.</summary>
    public static Analysis Of(Analysis analysis, string path, ReplaySettings settings, CancellationToken cancellation)
    {
        if (analysis.Document.Inputs.Count != 1
            || analysis.Header?.Identification.GetValueOrDefault("forget") is not { } text
            || SettingText.ReadPositive(text) is not { } memory)
        {
            return analysis;
        }

        settings.Options.Progress?.Report("Following the modes through the record");
        var tracks = Follow(Source.Load(path, settings), analysis.Result, memory, cancellation);
        string[] moves = [.. tracks.Select(Describe).OfType<string>()];
        string opening = $"The modes were followed with a memory of {Seconds(memory)}.";
        return analysis
            .With(
                entry => entry with { Drift = tracks },
                moves.Length > 0 ? [opening, .. moves]
                    : tracks.Count > 0 ? [$"{opening} None drifted by more than its error bars allow."]
                    : [$"{opening} None stands clear in so short a time, so lengthen procedure.forget_s."])
            .Warned(moves.Length == 0 ? null : new(
                "drifted",
                "A mode drifted during the run. The table is fitted to the whole record, so it shows that mode too "
                + "broad, or as several. Take its values from the drift instead, or fit a stretch "
                + "with --from and --to."));
    }

    private static List<ModeTrack> Follow(
        Source source, IdentificationResult whole, double memory, CancellationToken end)
    {
        var samples = source.Samples;
        double period = samples.PeriodSeconds;
        var options = new TrackingOptions(period, [.. samples.Outputs.Select(output => output.LagSeconds)], whole.Band)
        {
            Hold = whole.Hold,
            DelaySeconds = Math.Max(whole.DelaySeconds, 0),
            ForgetSeconds = memory,
        };
        var tracker = new ModeTracker(options, []);
        var stored = new StoredSamples([.. samples.Inputs.Concat(samples.Outputs).Select(channel => channel.Samples)]);
        long stride = (long)Math.Max(Math.Max(memory / period / UpdatesPerMemory, source.Length / MostUpdates), 1);
        List<(double Seconds, IReadOnlyList<ModeEntry> Modes)> updates = [];
        for (long tick = stride; tick <= source.Length; tick += stride)
        {
            end.ThrowIfCancellationRequested();
            stored.Ticks = tick;
            tracker.CatchUp(stored);
            double middle = samples.StartSeconds + Math.Max((tick * period) - (memory / 2), tick * period / 2);
            updates.Add((middle, [.. tracker.Modes.Select(ModeEntry.Of)]));
        }

        TrackPoint PointAt((int List, int Mode) at) =>
            TrackPoint.Of(updates[at.List].Modes[at.Mode]) with { TimeSeconds = updates[at.List].Seconds };
        return Review.Link(updates.ConvertAll(update => update.Modes))
            .ConvertAll(track => new ModeTrack(track.ConvertAll(PointAt)));
    }

    private static string? Describe(ModeTrack track)
    {
        var low = track.Points.MinBy(point => point.FrequencyHz + (DriftSigmas * point.FrequencyStdHz))!;
        var high = track.Points.MaxBy(point => point.FrequencyHz - (DriftSigmas * point.FrequencyStdHz))!;
        double change = high.FrequencyHz - low.FrequencyHz;
        var (from, to) = low.TimeSeconds < high.TimeSeconds ? (low, high) : (high, low);
        return change > DriftSigmas * (low.FrequencyStdHz + high.FrequencyStdHz)
            && change > DriftShare * low.FrequencyHz * Math.Abs(low.DampingRatio)
                ? $"A mode drifted from {Digits.Plain(from.FrequencyHz, 5)} Hz at {Seconds(from.TimeSeconds ?? 0)} to "
                    + $"{Digits.Plain(to.FrequencyHz, 5)} Hz at {Seconds(to.TimeSeconds ?? 0)}."
                : null;
    }
}
