namespace Rig.Records.Timing;

/// <summary>What a channel's name says about its being time.</summary>
internal static class TimeNames
{
    private const string TimeWords =
        " t datetime elapsed epoch tt tvec tout temps tiempo tempo tid tijd czas čas aika время 时间 時間 時刻 시간 "
        + "zaman süre idő timp vreme vrijeme čase час waktu laikas laiks aeg χρόνος horodatage durée dauer uptime ";
    private const string CounterWords =
        " n k i # no nr num number index idx sample samples sequence seq row scan point count record tick ticks frame "
        + "counter cnt packet pkt line id zähler ";

    /// <summary>Whether the name or the unit speaks of time. The samples must still rise.</summary>
    public static bool SuggestsTime(Channel channel) =>
        UnitSeconds(channel) is not null || SuggestsTime(channel.Name);

    public static bool SuggestsTime(string name) =>
        ChannelNames.Words(name).Exists(word => IsIn(TimeWords, word) || AfterTimeWord(word) is not null
            || word.StartsWith("time", StringComparison.Ordinal) || word.StartsWith("zeit", StringComparison.Ordinal));

    /// <summary>Whether the name can mean nothing else, however the samples run. T may be a torque.</summary>
    public static bool IsPlainlyTime(Channel channel) =>
        channel.Name == "t" || channel.Name.Equals("time", StringComparison.OrdinalIgnoreCase);

    public static bool SuggestsCounter(Channel channel) => ChannelNames.Words(channel.Name + " " + channel.Unit).Exists(word => IsIn(CounterWords, word));

    public static bool SuggestsFrequency(Channel channel) =>
        channel.Unit?.EndsWith("Hz", StringComparison.OrdinalIgnoreCase) ?? ChannelNames.Words(channel.Name).Exists(word => word is "hz" || word.StartsWith("freq", StringComparison.Ordinal));

    /// <summary>The seconds in the channel's unit, which may be part of its name, as in time_ms or timems.</summary>
    public static double? UnitSeconds(Channel channel) =>
        channel.Unit is { } unit ? Units.Seconds(unit) : ChannelNames.Words(channel.Name)
            .Select(word =>
                Units.Seconds(word is ['t', 'i', 'm', 'e', _, _, ..] ? word[4..] : AfterTimeWord(word) ?? word))
            .LastOrDefault(seconds => seconds is not null);

    /// <summary>
    /// Whether a name seems to give a unit, in brackets or after "in", though it may be no known one.
    /// </summary>
    public static bool HintsAtUnit(string name) =>
        name.AsSpan().ContainsAny("([") || ChannelNames.Words(name) is [_, .., var joint, _]
        && TimeUnits.Prepositions.Contains(joint);

    /// <summary>Chinese and Japanese put no blank between the word for time and its unit.</summary>
    private static string? AfterTimeWord(string word) =>
        word.IndexOfAny(['间', '間', '刻']) is > 0 and var end && IsIn(TimeWords, word[(end - 1)..(end + 1)])
            ? word[(end + 1)..]
            : null;

    private static bool IsIn(string list, string word) => list.Contains($" {word} ", StringComparison.Ordinal);
}
