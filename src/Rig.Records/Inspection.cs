using Rig.Records.Timing;

namespace Rig.Records;

/// <summary>The range of a channel's values.</summary>
/// <param name="Channel">The channel.</param>
/// <param name="Least">The least value, or NaN if it has none.</param>
/// <param name="Greatest">The greatest value, or NaN if it has none.</param>
/// <param name="Missing">How many samples are not finite numbers.</param>
internal sealed record ChannelRange(Channel Channel, double Least, double Greatest, int Missing)
{
    public static ChannelRange Of(Channel channel)
    {
        double least = double.PositiveInfinity, greatest = double.NegativeInfinity;
        var missing = 0;
        foreach (var value in channel.Samples)
        {
            if (double.IsFinite(value))
            {
                least = value < least ? value : least;
                greatest = value > greatest ? value : greatest;
            }
            else
            {
                missing++;
            }
        }

        return missing == channel.Samples.Length ? new(channel, double.NaN, double.NaN, missing) : new(channel, least, greatest, missing);
    }
}

/// <summary>What a user should know of a recording before identifying from it.</summary>
/// <param name="Ranges">One for each channel.</param>
/// <param name="Inputs">The default inputs; none if the file has no input and output.</param>
/// <param name="Outputs">The default outputs.</param>
/// <param name="Warnings">Anything suspicious.</param>
internal sealed record Inspection(IReadOnlyList<ChannelRange> Ranges, IReadOnlyList<Channel> Inputs, IReadOnlyList<Channel> Outputs, IReadOnlyList<string> Warnings)
{
    private const int LeastSamplesToJudge = 100;

    public static Inspection Of(Recording recording)
    {
        var ranges = recording.Channels.Select(ChannelRange.Of).ToList();
        List<string> warnings = [.. recording.Notes];
        var signals = ranges.FindAll(range => range.Channel.Role is not (ChannelRole.Time or ChannelRole.Aside));
        if (recording.Header is null)
        {
            warnings.AddRange(signals.Select(range => range.Channel.Time).OfType<Channel>().Distinct().Select(time => AboutTime(recording, time)).OfType<string>());
        }

        if (signals is [{ Channel: var first }, ..])
        {
            if (signals.TrueForAll(range => range.Channel.RateHz is null))
            {
                warnings.Add(Stretch.WhyNoRate(recording, first));
            }

            warnings.AddRange(recording.Breaks.Where(place => first.Time is null && place.Sample < first.Samples.Length).Take(1).Select(place => place.Cause));
            var longest = signals.Max(range => range.Channel.Samples.Length);
            warnings.AddRange(signals.Select(range => AboutValues(recording, range, longest)).OfType<string>());
        }

        var (inputs, outputs) = DefaultRoles(recording, warnings);
        return new Inspection(ranges, inputs, outputs, warnings);
    }

    /// <summary>What a channel is used as when no channels are named, or null if it is not used.</summary>
    public ChannelRole? RoleOf(Channel channel) =>
        channel.Role is ChannelRole.Time or ChannelRole.Reference ? channel.Role
        : Inputs.Contains(channel) ? ChannelRole.Input : Outputs.Contains(channel) ? ChannelRole.Output : null;

    private static (List<Channel> Inputs, List<Channel> Outputs) DefaultRoles(Recording recording, List<string> warnings)
    {
        try
        {
            return new ChannelChoice().Pick(recording, warnings);
        }
        catch (RecordException)
        {
            return ([], []);
        }
    }

    private static string? AboutTime(Recording recording, Channel time) =>
        Spacing.Of(time.Samples) is not { Fault: { } fault } spacing ? null
        : GapBridge.Bridgeable(time) is { Jitters: true } clock
            ? $"{GapBridge.Describe(recording, time, clock)} They are bridged when the file is identified."
        : Stretch.DescribeFault(recording, time, fault, spacing.Period);

    private static string? AboutValues(Recording recording, ChannelRange range, int longest)
    {
        var (channel, least, greatest, missing) = range;
        var samples = channel.Samples;
        if (missing > 0)
        {
            var first = Array.FindIndex(samples, value => !double.IsFinite(value));
            return $"{Selection.DescribeMissing(recording, channel, first)}{(missing > 1 ? $", and lacks {missing - 1:N0} more" : "")}.";
        }

        if (recording.IsTable && samples.Length < longest)
        {
            return $"'{channel.Name}' has no value from {recording.Place(samples.Length)} on.";
        }

        return samples.Length < LeastSamplesToJudge ? null
            : least == greatest ? $"'{channel.Name}' is constant."
            : channel.Role != ChannelRole.Input && (IsPiledUp(samples, greatest, least) ? greatest : IsPiledUp(samples, least, greatest) ? least : double.NaN) is var rail && !double.IsNaN(rail)
                ? $"'{channel.Name}' may be clipped: {samples.AsSpan().Count(rail):N0} samples sit at {rail:G6}."
            : null;
    }

    /// <summary>
    /// A clipped signal has far more samples at its limit than just inside it. A two-level one has none between.
    /// </summary>
    private static bool IsPiledUp(double[] samples, double limit, double opposite)
    {
        int atLimit = 0, near = 0, between = 0;
        var next = opposite;
        foreach (var value in samples)
        {
            if (value == limit)
            {
                atLimit++;
            }
            else if (value != opposite)
            {
                between++;
                (next, near) = Math.Abs(value - limit) < Math.Abs(next - limit) ? (value, 1) : (next, value == next ? near + 1 : near);
            }
        }

        return atLimit >= 10 && atLimit > 10 * near && 2 * between > samples.Length && Math.Abs(next - limit) < Math.Abs(opposite - limit) / 20;
    }
}
