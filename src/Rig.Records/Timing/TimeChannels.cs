namespace Rig.Records.Timing;

/// <summary>Finds the time channels of a file of any format, and gives each signal its time and its rate.</summary>
internal static class TimeChannels
{
    /// <summary>A signal may rise for fewer samples than this by chance.</summary>
    private const int LeastCount = 50;

    public static Recording Attach(Recording recording, ReadOptions options)
    {
        double? givenUnit = options.TimeUnit is null ? null : Units.Seconds(options.TimeUnit)
            ?? throw new RecordException($"--time-unit is s, ms, us, ns, min, h or day, not '{ChannelNames.Printable(options.TimeUnit)}'.");
        var channels = recording.Channels.ToList();
        var ignored = "none".Equals(options.Time, StringComparison.OrdinalIgnoreCase);
        if (recording.Header is not null)
        {
            return ignored ? recording with { Channels = channels.ConvertAll(channel => channel with { Time = null }) } : recording;
        }

        var chosen = options.Time is null || ignored ? -1 : ChannelNames.Find(channels, options.Time, "--time");
        var notes = recording.Notes.ToList();
        JoinMilliseconds(channels);
        MarkTimes(channels, chosen, mayGuess: !ignored && channels.Count > 1 && (recording.IsTable || AgreesWithStatedRate(channels[0])));
        var times = Enumerable.Range(0, channels.Count).Where(index => channels[index].Role == ChannelRole.Time);
        var counters = times.Where(index => Counters.CountsRows(channels[index])).ToHashSet();
        var hasStamps = chosen < 0 && times.Count() > counters.Count;
        for (var index = 0; index < channels.Count && !ignored; index++)
        {
            if (channels[index].Role == ChannelRole.Time && (chosen < 0 || index == chosen))
            {
                // Beside a time stamp, a counter is not what --time-unit speaks of.
                var unit = hasStamps && counters.Contains(index) ? null : givenUnit;
                channels[index] = TimeScale.InSeconds(channels[index], unit, notes);
            }
        }

        for (var index = 0; index < channels.Count && !ignored; index++)
        {
            if (channels[index].Role != ChannelRole.Time
                && (chosen < 0 ? TimeOf(channels, index, counters) : channels[chosen]) is { } time
                && Stamps(time, channels[index], recording))
            {
                channels[index] = channels[index] with { Time = time, RateHz = time.RateHz ?? channels[index].RateHz, StartSeconds = time.StartSeconds };
            }
        }

        var format = channels.Find(channel => channel.IsUnitAssumed) is { } bare ? $"{recording.Format}; '{bare.Name}' has no unit, and is taken as seconds" : recording.Format;
        return recording with { Format = format, Channels = channels, Notes = notes };
    }

    /// <summary>Whether any of a table's columns is a time stamp.</summary>
    public static bool HasStamps(IEnumerable<Channel> columns)
    {
        var channels = columns.ToList();
        MarkTimes(channels, chosen: -1, mayGuess: channels.Count > 1);
        return channels.Exists(channel => channel.Role == ChannelRole.Time && !Counters.CountsRows(channel));
    }

    /// <summary>Some loggers give the clock to the second, and its milliseconds in the next column.</summary>
    private static void JoinMilliseconds(List<Channel> channels)
    {
        for (var index = 1; index < channels.Count; index++)
        {
            var (clock, part) = (channels[index - 1], channels[index]);
            if (clock is { Role: ChannelRole.Time, Unit: "s" } && TimeNames.UnitSeconds(part) == 1e-3 && part.Samples.Length == clock.Samples.Length
                && Array.TrueForAll(clock.Samples, double.IsInteger) && Array.TrueForAll(part.Samples, value => value is >= 0 and < 1000) && Trend(part.Samples).Falls > 0)
            {
                channels[index - 1] = clock with { Samples = [.. clock.Samples.Zip(part.Samples, (seconds, ms) => (1000 * seconds + ms - part.Samples[0]) / 1000)] };
                channels[index] = part with { Role = ChannelRole.Aside };
            }
        }
    }

    /// <summary>Where a format gives every channel its rate, a ramp in the first is a signal.</summary>
    private static bool AgreesWithStatedRate(Channel channel) =>
        channel.RateHz is not { } rate || TimeNames.SuggestsTime(channel) || Spacing.UsualStep(channel.Samples) * rate is (> 0.9 and < 1.1) or (> 900 and < 1100);

    private static void MarkTimes(List<Channel> channels, int chosen, bool mayGuess)
    {
        Channel? last = null;
        var followsTime = false;
        for (var index = 0; index < channels.Count; index++)
        {
            // Traces saved side by side each bring a copy of the time column, often with no name.
            var channel = channels[index];
            var isCopy = channel.Role == ChannelRole.Unstated && last is { Samples.Length: > 2 } && channel.Samples.AsSpan().SequenceEqual(last.Samples);
            if (isCopy || index == chosen || IsTime(channel, mayGuess) || (followsTime && IsUnnamedCount(channel)))
            {
                last = channels[index] = channel with { Role = ChannelRole.Time, Unit = channel.Unit ?? (isCopy ? last?.Unit : null) };
            }

            // Time may follow a row number or a serial monitor's clock, and a counter may follow time.
            var isTime = channels[index].Role == ChannelRole.Time;
            followsTime = isTime && (mayGuess || followsTime);
            mayGuess &= channel is { Role: ChannelRole.Aside, Unit: "s" }
                || (isTime && TimeNames.UnitSeconds(channel) is null && Counters.IsWhole(channel.Samples));
        }
    }

    /// <summary>One with a name of its own may be an encoder on a turning shaft.</summary>
    private static bool IsUnnamedCount(Channel channel) =>
        channel is { Role: ChannelRole.Unstated, Unit: null, Samples.Length: >= LeastCount }
        && (channel.Name == "" || channel.Name.StartsWith("column", StringComparison.Ordinal))
        && Trend(channel.Samples).Rises > 0.99 * channel.Samples.Length - 1 && Counters.IsWhole(channel.Samples);

    /// <summary>In a table, a column may stop early. Elsewhere that makes them unrelated.</summary>
    private static bool Stamps(Channel time, Channel signal, Recording recording) =>
        time.Samples.Length == signal.Samples.Length || recording.IsTable;

    private static bool IsTime(Channel channel, bool leading)
    {
        if (channel.Role != ChannelRole.Unstated)
        {
            return channel.Role == ChannelRole.Time;
        }

        if (TimeNames.IsPlainlyTime(channel) && (leading || TimeNames.UnitSeconds(channel) is not null))
        {
            return true;
        }

        var named = TimeNames.SuggestsTime(channel);
        var counter = TimeNames.SuggestsCounter(channel);
        if (!named && !counter && (!leading || channel.Unit is not null || TimeNames.SuggestsFrequency(channel)))
        {
            return false;
        }

        var (rises, falls) = Trend(channel.Samples);
        return rises > 20 * falls && (named ? rises > 1 || 2 * rises >= channel.Samples.Length : 5 * rises >= channel.Samples.Length && rises > 1);
    }

    private static (long Rises, long Falls) Trend(double[] samples)
    {
        long rises = 0, falls = 0;
        for (var k = 1; k < samples.Length; k++)
        {
            rises += samples[k] > samples[k - 1] ? 1 : 0;
            falls += samples[k] < samples[k - 1] ? 1 : 0;
        }

        return (rises, falls);
    }

    /// <summary>The best of the time channels that stand together nearest before a signal, or else after it.</summary>
    private static Channel? TimeOf(List<Channel> channels, int signal, HashSet<int> counters)
    {
        Channel? best = null;
        var bestRank = -1;
        var together = false;
        for (var index = 0; index < channels.Count; index++)
        {
            var time = channels[index];
            if (time.Role != ChannelRole.Time)
            {
                together = false;
                continue;
            }

            var rank = (time.Samples.Length == channels[signal].Samples.Length ? 8 : 0) + (time.Unit is null ? 0 : 4)
                + (time.RateHz is null ? 0 : 2) + (counters.Contains(index) ? 0 : 1);
            if (rank > bestRank || (rank == bestRank && index < signal && !together))
            {
                (best, bestRank) = (time, rank);
            }

            together = true;
        }

        return best;
    }
}
