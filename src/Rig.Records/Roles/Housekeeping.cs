namespace Rig.Records.Roles;

/// <summary>Recognises the channels that a logger keeps beside its signals: counters, supplies and the like.</summary>
internal static class Housekeeping
{
    /// <summary>A shorter channel may be even or level by chance.</summary>
    private const int LeastSamples = 64;

    /// <summary>A counter takes its usual step this often; the rest is where it wraps or loses a row.</summary>
    private const double LeastShareOfUsualSteps = 0.98;

    /// <summary>A supply's whole swing stays within this share of its level.</summary>
    private const double MostSupplySwing = 0.25;

    /// <summary>Rounding to two decimals leaves a resultant off by less than this share of its swing.</summary>
    private const double MostResultantError = 0.05;

    /// <summary>What the channel is, as a phrase, or null if it may be a signal.</summary>
    public static string? Describe(Channel channel) =>
        channel.Samples.Length < LeastSamples ? null
        : IsConstant(channel) ? "constant"
        : IsCounter(channel.Samples) ? "a counter"
        : IsNamedAsSupply(channel) && IsSteady(channel.Samples) ? "a steady supply or ambient reading"
        : null;

    /// <summary>
    /// Whether a channel is the length of the vector in the three before it, which phone apps add. It is not linear in
    /// the motion, so its harmonics would pass for modes.
    /// </summary>
    public static bool IsResultant(IReadOnlyList<Channel> channels, Channel channel)
    {
        var parts = channels.TakeWhile(other => !ReferenceEquals(other, channel)).TakeLast(3).ToList();
        var samples = channel.Samples;
        if (parts.Count < 3 || samples.Length < LeastSamples || Array.Exists(samples, value => value < 0)
            || parts.Exists(part => part.Samples.Length != samples.Length))
        {
            return false;
        }

        double Error(List<Channel> vector) => samples.Index().Max(sample =>
            Math.Abs(sample.Item - Math.Sqrt(vector.Sum(part => Math.Pow(part.Samples[sample.Index], 2)))));

        // A channel that only resembles one large neighbour is no resultant.
        var error = Error(parts);
        return error < MostResultantError * (samples.Max() - samples.Min())
            && parts.TrueForAll(part => error < Error([part]));
    }

    public static bool IsConstant(Channel channel) =>
        channel.Samples is [var first, ..] && Array.TrueForAll(channel.Samples, value => value == first);

    private static bool IsCounter(double[] samples)
    {
        // The middle of three steps is the usual one, even if the counter wraps among them.
        var step = Enumerable.Range(1, 3).Select(k => samples[k] - samples[k - 1]).Order().ElementAt(1);
        if (!(step > 0 && double.IsInteger(step) && double.IsInteger(samples[0])))
        {
            return false;
        }

        var usual = Enumerable.Range(1, samples.Length - 1).Count(k => samples[k] - samples[k - 1] == step);
        return usual >= LeastShareOfUsualSteps * (samples.Length - 1);
    }

    // Steadiness alone is not enough, since a true sensor may ride on a large offset.
    private static bool IsNamedAsSupply(Channel channel)
    {
        var words = ChannelNames.Words(channel.Name);
        return channel.Unit is "°C" or "°F"
            || (words.Contains("dc") && words.Exists(word => word is "link" or "v" or "u"))
            || words.Exists(word => word is "vdc" or "udc" or "dclink" or "bus" or "vbus" or "supply" or "vcc" or "vdd"
                or "battery" or "vbat" or "temperature" or "temp" or "humidity");
    }

    private static bool IsSteady(double[] samples)
    {
        var values = samples.Where(double.IsFinite).DefaultIfEmpty();
        var (least, greatest) = (values.Min(), values.Max());
        return greatest - least <= MostSupplySwing * Math.Abs(least + greatest) / 2;
    }
}
