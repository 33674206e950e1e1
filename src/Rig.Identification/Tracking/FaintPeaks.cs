namespace Rig.Identification.Tracking;

/// <summary>
/// The peaks that a record's known modes leave in its residual. Most are too faint to be told from chance, which a
/// short drive on each can then settle.
/// </summary>
internal static class FaintPeaks
{
    /// <summary>Each peak as a rough mode, with no gains.</summary>
    /// <param name="channels">The input, and then the outputs.</param>
    /// <param name="options">The period, the delay and the band.</param>
    /// <param name="known">The modes that have been found.</param>
    public static List<Mode> In(IReadOnlyList<double[]> channels, TrackingOptions options, IEnumerable<Mode> known)
    {
        var window = new SampleWindow(channels.Count, channels[0].Length);
        window.Restart(0, (int)Math.Round((options.DelaySeconds ?? 0) / options.PeriodSeconds));
        window.TryAdvance(new StoredSamples(channels), channels[0].Length);
        var lines = window.Transform(options.FromHz(options.Band.LowHz), options.FromHz(options.Band.HighHz));
        var modes =
            new ModeList(known.Where(mode => mode.DampingStd > 0).Select(mode => TrackedMode.From(mode, options)));
        modes.Update(lines);
        return [.. modes.Unlisted(lines).Select(prospect => Rough(prospect, options))];
    }

    /// <summary>Either part of a pole is known to 2/evidence of its half-width.</summary>
    private static Mode Rough(Prospect prospect, TrackingOptions options)
    {
        var (hz, evidence) = (prospect.Pole.Magnitude / options.FromHz(1), Math.Sqrt(prospect.Gain));
        var damping = Math.Abs(prospect.Pole.Real) / prospect.Pole.Magnitude;
        return new()
        {
            FrequencyHz = hz,
            FrequencyStdHz = 2 * damping * hz / evidence,
            DampingRatio = damping,
            DampingStd = 2 * damping / evidence,
            Evidence = evidence,
        };
    }
}
