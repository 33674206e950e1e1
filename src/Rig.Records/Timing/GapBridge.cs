namespace Rig.Records.Timing;

/// <summary>
/// Puts back the few rows that a logger lost, on straight lines between their neighbours, and says so.
/// </summary>
internal static class GapBridge
{
    /// <summary>Bridged samples act as noise. docs/files.md gives what this share of them does to a mode.</summary>
    private const double MostLostShare = 0.02;

    /// <summary>
    /// Bridges a record that has one time channel. Exact stamps come from an instrument that loses no rows unless
    /// something else is wrong, so their gaps are bridged only on request.
    /// </summary>
    public static Recording Apply(Recording recording, ReadOptions options)
    {
        var isAsked = options.Gaps switch
        {
            null or "keep" => false,
            "bridge" => true,
            var word => throw new RecordException($"--gaps is bridge or keep, not '{ChannelNames.Printable(word)}'."),
        };
        var times = recording.Channels.Select(channel => channel.Time).OfType<Channel>().Distinct().ToList();
        if (options.Gaps == "keep" || recording.Header is not null || times is not [var time]
            || Spacing.Of(time.Samples).Fault is null
            || Bridgeable(time) is not { } clock || !(clock.Jitters || isAsked))
        {
            return recording;
        }

        var gaps = clock.Gaps;
        Limits.Check(recording.Channels.Count, time.Samples.Length + gaps.Sum(gap => gap.Lost));
        var whole = Bridged(time, gaps);
        if (time.Unit is not null)
        {
            whole = whole with { RateHz = 1 / clock.Period };
        }

        Channel Mended(Channel channel) =>
            ReferenceEquals(channel, time) ? whole
            : channel.Time is null ? channel
            : Bridged(channel, gaps) with { Time = whole, RateHz = whole.RateHz ?? channel.RateHz };

        var note = $"{Describe(recording, time, clock)} They were bridged with straight lines. "
            + "To use only measured samples, give --gaps keep with --from and --to.";
        return recording with
        {
            Channels = [.. recording.Channels.Select(Mended)],
            Notes = [.. recording.Notes, note],
            RowJumps = recording.IsTable ? Rows(recording, gaps) : [],
            Breaks = [],
        };
    }

    /// <summary>The clock of a time channel whose gaps are few and short enough to bridge, or else null.</summary>
    public static EvenClock? Bridgeable(Channel time) =>
        EvenClock.Of(time.Samples) is { Gaps.Count: > 0 } clock
        && clock.Gaps.Sum(gap => gap.Lost) <= MostLostShare * time.Samples.Length ? clock : null;

    public static string Describe(Recording recording, Channel time, EvenClock clock)
    {
        var (lost, place) = (clock.Gaps.Sum(gap => gap.Lost), recording.Place(clock.Gaps[0].Sample));
        var where = clock.Gaps.Count == 1 ? $"a gap at {place}" : $"{clock.Gaps.Count} gaps, the first at {place}";
        var all = time.Samples.Length + lost;
        return $"The time in '{time.Name}' has {where}: {lost:N0} of {all:N0} samples were lost.";
    }

    private static Channel Bridged(Channel channel, IReadOnlyList<(int Sample, int Lost)> gaps)
    {
        var samples = channel.Samples;
        var inside = gaps.Where(gap => gap.Sample < samples.Length).ToList();
        var whole = new double[samples.Length + inside.Sum(gap => gap.Lost)];
        int from = 0, to = 0;
        foreach (var (sample, lost) in inside)
        {
            samples.AsSpan(from..sample).CopyTo(whole.AsSpan(to));
            (to, from) = (to + sample - from, sample);
            for (var step = 1; step <= lost; step++)
            {
                whole[to++] = double.Lerp(samples[sample - 1], samples[sample], step / (lost + 1.0));
            }
        }

        samples.AsSpan(from).CopyTo(whole.AsSpan(to));
        return channel with
        {
            Samples = whole,
            FirstUnreadable = channel.FirstUnreadable is var (at, text)
                ? (at + inside.Where(gap => gap.Sample <= at).Sum(gap => gap.Lost), text)
                : null,
        };
    }

    /// <summary>Keeps each measured sample on the row that it came from.</summary>
    private static List<(int Sample, int Row)> Rows(Recording recording, IReadOnlyList<(int Sample, int Lost)> gaps)
    {
        var (lostBefore, rowAt) = (gaps.ToDictionary(), recording.RowJumps.ToDictionary());
        var rows = new List<(int, int)>();
        int shift = 0, rowLessSample = 0;
        foreach (var sample in lostBefore.Keys.Union(rowAt.Keys).Order())
        {
            shift += lostBefore.GetValueOrDefault(sample);
            rowLessSample = rowAt.TryGetValue(sample, out var row) ? row - sample : rowLessSample;
            rows.Add((sample + shift, sample + rowLessSample));
        }

        return rows;
    }
}
