using Rig.Records.Timing;

namespace Rig.Records.Logs;

/// <summary>
/// A serial monitor stamps lines as they arrive, which is in bursts. Its clock gives the rate on average, and so the
/// unit of the device's own stamps, but not the instant of a sample.
/// </summary>
internal static class MonitorClock
{
    /// <summary>USB and the monitor hold lines back for tens of milliseconds. A longer silence is a pause.</summary>
    private const double LongestHoldSeconds = 0.5;

    /// <summary>The same for a slow log, or a coarse clock, in its usual rises.</summary>
    private const double LongestHoldInRises = 4;

    /// <summary>Each takes a sentence, and a log with more has no stretch worth choosing.</summary>
    private const int MostPauses = 100;

    /// <summary>Settles what a log's first channel is good for, if it is a clock.</summary>
    public static Recording Apply(Recording log)
    {
        if (log.Channels is not [{ Role: ChannelRole.Time } clock, _, ..])
        {
            return log;
        }

        var stamps = clock.Samples;
        var others = log.Channels.Skip(1).Select(channel => Aside(channel, channel.Name == LogNames.Clock)).ToList();
        var hasOwnStamps = TimeChannels.HasStamps(others);
        if (!hasOwnStamps && Spacing.Of(stamps) is { Fault: null, Scatter: < 0.5 })
        {
            return log with { Channels = [clock, .. others] };
        }

        var pauses = Pauses(stamps);
        var (start, end) = pauses.Prepend(0).Zip(pauses.Append(stamps.Length)).MaxBy(run => run.Second - run.First);
        double? rate = Spacing.MeanPeriod(stamps.AsSpan(start..end)) is > 0 and var period ? 1 / period : null;
        var isUsed = !hasOwnStamps && rate is not null && others[0].RateHz is null;
        var note = $"The monitor's clock gives about {rate:G5} Hz. The serial monitor stamps lines as they arrive, so "
            + "lost rows do not show, and the rate and every frequency are only approximate. If you know the rate, "
            + "give --rate.";
        var breaks = pauses.Take(MostPauses).Select(k =>
            (k, $"The monitor's clock jumps by {stamps[k] - stamps[k - 1]:G3} s at {log.Place(k)}."));
        return log with
        {
            Channels = [Aside(clock, true),
                .. others.Select(channel => channel with { RateHz = channel.RateHz ?? rate })],
            Notes = isUsed ? [.. log.Notes, note] : log.Notes,
            Breaks = [.. log.Breaks, .. breaks],
        };
    }

    private static Channel Aside(Channel channel, bool isAside) =>
        isAside ? channel with { Role = ChannelRole.Aside } : channel;

    private static List<int> Pauses(double[] stamps)
    {
        var steps =
            Enumerable.Range(1, Math.Max(stamps.Length - 1, 0)).Select(k => (k, Step: stamps[k] - stamps[k - 1]));
        var rises = steps.Select(step => step.Step).Where(step => step > 0).Take(1000).Order().ToList();
        var longest = Math.Max(LongestHoldSeconds, LongestHoldInRises * rises.ElementAtOrDefault(rises.Count / 2));
        return [.. steps.Where(step => Math.Abs(step.Step) > longest).Select(step => step.k)];
    }
}
