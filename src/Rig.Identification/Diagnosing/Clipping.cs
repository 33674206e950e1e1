namespace Rig.Identification.Diagnosing;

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

    /// <param name="samples">A channel. Values that are no numbers are passed over.</param>
    /// <param name="judged">
    /// How many samples around each extreme are looked at. The peaks of a signal that repeats come again in every
    /// period, which is no sign of clipping.
    /// </param>
    public static Clipping Of(double[] samples, int judged = int.MaxValue)
    {
        var (low, high) = Extremes(samples);
        if (low == high || !double.IsFinite(high - low))
        {
            return None;
        }

        double rim = Rim * (high - low);
        if (!HasStepUnder(samples, rim))
        {
            return None;
        }

        int count = Math.Min(judged, samples.Length);
        ReadOnlySpan<double> Around(double limit) =>
            samples.AsSpan(Math.Clamp(Array.IndexOf(samples, limit) - (count / 2), 0, samples.Length - count), count);
        var (lower, upper) = (Edge.Of(Around(low), low, rim), Edge.Of(Around(high), high, -rim));

        // A converter that clips one way is taken to clip the other way too, with less proof.
        bool converterClips = lower.IsHard || upper.IsHard;
        var (bottom, top) = (lower.Pile(converterClips), upper.Pile(converterClips));
        bool bothPile = Math.Min(bottom.Count, top.Count) > LeastBetween * count;
        if (bothPile && count - bottom.Count - top.Count < LeastBetween * count)
        {
            return None;
        }

        bottom = bothPile || bottom.Count < RestShare * count ? bottom : default;
        top = bothPile || top.Count < RestShare * count ? top : default;
        return new(bottom.Count + top.Count, bottom.Level, top.Level);
    }

    private static (double Low, double High) Extremes(double[] samples)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double sample in samples)
        {
            low = sample < low && double.IsFinite(sample) ? sample : low;
            high = sample > high && double.IsFinite(sample) ? sample : high;
        }

        return (low, high);
    }

    /// <summary>A signal of only a few levels has many samples at each, so its ends show nothing.</summary>
    private static bool HasStepUnder(double[] samples, double size)
    {
        // More distinct levels than there are rims in the range must include two that are closer than a rim.
        double[] levels = [.. samples.Where(double.IsFinite).Distinct().Take((int)(1 / Rim) + 2).Order()];
        return levels.Zip(levels.Skip(1)).Any(pair => pair.Second - pair.First < size);
    }

    /// <summary>How the samples lie at one end of their range.</summary>
    /// <param name="Limit">The extreme value.</param>
    /// <param name="Inwards">The rim's depth, with the sign that leads away from the limit.</param>
    /// <param name="At">How many equal the limit.</param>
    /// <param name="InRim">How many others lie in the rim.</param>
    /// <param name="Inside">How many lie in the next two rims.</param>
    private sealed record Edge(double Limit, double Inwards, int At, int InRim, int Inside)
    {
        public bool IsHard => At >= FewestClipped && At > InRim + Inside;

        public static Edge Of(ReadOnlySpan<double> samples, double limit, double inwards)
        {
            int at = 0, inRim = 0, inside = 0;
            foreach (double sample in samples)
            {
                double rims = (sample - limit) / inwards;
                at += rims == 0 ? 1 : 0;
                inRim += rims is > 0 and < 1 ? 1 : 0;
                inside += rims is >= 1 and < 3 ? 1 : 0;
            }

            return new(limit, inwards, at, inRim, inside);
        }

        public (int Count, double? Level) Pile(bool converterClips) =>
            IsHard || (converterClips && At >= FewestClipped && At > InRim) ? (At, Limit)
            : InRim > (SteepestSine * Inside) + FewestInRim ? (At + InRim, Limit + Inwards)
            : (0, null);
    }
}
