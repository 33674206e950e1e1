namespace Rig.Daemon.Viewing;

/// <summary>Where a channel's samples pile up at a limit.</summary>
/// <param name="Samples">How many lie at a limit.</param>
/// <param name="Low">The level at or under which a sample is clipped.</param>
/// <param name="High">The level at or over which a sample is clipped.</param>
internal sealed record Clipping(int Samples, double? Low = null, double? High = null)
{
    /// <summary>Fewer equal peaks than this come about by rounding.</summary>
    private const int FewestClipped = 4;

    /// <summary>
    /// The share of the range in which noise, added after an amplifier has clipped, spreads the pile.
    /// </summary>
    private const double Rim = 0.02;

    /// <summary>
    /// A sine has 1.4 times as many samples in the rim as in the two rims inside it; a pile has far more.
    /// </summary>
    private const int SteepestSine = 3;

    /// <summary>With fewer samples in the rim, chance alone makes it that steep.</summary>
    private const int FewestInRim = 20;

    /// <summary>
    /// A signal with less than this share of its samples between its limits has two levels by design.
    /// </summary>
    private const double LeastBetween = 0.01;

    /// <summary>A limit that alone holds this share is the level at which a hammer's force rests.</summary>
    private const double RestShare = 0.4;

    public static Clipping None { get; } = new(0);

    public static Clipping Of(Envelope channel)
    {
        var samples = channel.Samples;
        if (channel.Of(0, samples.Length) is not var (low, high) || low == high || !double.IsFinite(high - low))
        {
            return None;
        }

        var (bottom, top) = (PileAt(samples, low, Rim * (high - low)), PileAt(samples, high, -Rim * (high - low)));
        bool bothPile = Math.Min(bottom.Count, top.Count) > LeastBetween * samples.Length;
        if (bothPile && samples.Length - bottom.Count - top.Count < LeastBetween * samples.Length)
        {
            return None;
        }

        bottom = bothPile || bottom.Count < RestShare * samples.Length ? bottom : default;
        top = bothPile || top.Count < RestShare * samples.Length ? top : default;
        return new(bottom.Count + top.Count, bottom.Level, top.Level);
    }

    private static (int Count, double? Level) PileAt(double[] samples, double limit, double inwards)
    {
        int at = 0, inRim = 0, inside = 0;
        foreach (double sample in samples)
        {
            double rims = (sample - limit) / inwards;
            at += rims == 0 ? 1 : 0;
            inRim += rims is > 0 and < 1 ? 1 : 0;
            inside += rims is >= 1 and < 3 ? 1 : 0;
        }

        return at >= FewestClipped && at > inRim + inside ? (at, limit)
            : inRim > (SteepestSine * inside) + FewestInRim ? (at + inRim, limit + inwards)
            : default;
    }
}
