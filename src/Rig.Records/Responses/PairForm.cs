using System.Numerics;

namespace Rig.Records.Responses;

/// <summary>How two columns of real numbers make a complex one.</summary>
internal sealed record PairForm(bool IsPolar, bool InDecibels = false, bool InDegrees = false)
{
    public const string Words = "real-imag, mag-deg, mag-rad, db-deg or db-rad";

    /// <summary>A phase that passes a resonance spans more than this in degrees, and hardly ever in radians.</summary>
    private const double LeastDegrees = 45;

    /// <summary>A wrapped phase comes this close to its limit, and passes it only by rounding.</summary>
    private const double NearLimit = 0.9, PastLimit = 1.001;

    /// <summary>A phase dwells far from zero between modes, where an imaginary part only peaks.</summary>
    private const double FarShare = 0.75, LeastDwell = 0.1;

    /// <summary>A resonance lifts a magnitude this far above its median, but not a level in positive dB.</summary>
    private const double LeastPeak = 3;

    public static PairForm Rectangular { get; } = new(IsPolar: false);

    public string Description => IsPolar
        ? $"{(InDecibels ? "a level in dB" : "a magnitude")} and a phase in {(InDegrees ? "degrees" : "radians")}"
        : "real and imaginary parts";

    public static PairForm? Parse(string word) => word.ToLowerInvariant().Split('-') switch
    {
        ["real", "imag"] => Rectangular,
        [("mag" or "db") and var size, ("deg" or "rad") and var angle] => new(true, size == "db", angle == "deg"),
        _ => null,
    };

    /// <summary>The form of a known magnitude and phase. A unit that is not stated is found from the values.</summary>
    public static PairForm Polar(double[] size, double[] angle, bool? inDecibels, bool? inDegrees)
    {
        var angles = angle.Where(double.IsFinite).DefaultIfEmpty().ToList();
        return new(
            IsPolar: true,
            inDecibels ?? Array.Exists(size, value => value < 0),
            inDegrees ?? angles.Max() - angles.Min() > LeastDegrees);
    }

    /// <summary>The form of columns with no headings; null if the first may be a magnitude or a level in dB.</summary>
    public static PairForm? Guess(IReadOnlyList<(double[] First, double[] Second)> pairs)
    {
        var inDegrees = pairs.All(pair => IsWrapped(pair.Second, 180));
        if (!inDegrees && !pairs.All(pair => IsWrapped(pair.Second, Math.PI)))
        {
            return Rectangular;
        }

        var inDecibels = pairs.Any(pair => Array.Exists(pair.First, value => value < 0));
        return inDecibels || pairs.Any(pair => Peaks(pair.First)) ? new(true, inDecibels, inDegrees) : null;
    }

    /// <summary>A line that either column lacks is NaN.</summary>
    public Complex[] Join(double[] first, double[] second, int lines) => [.. Enumerable.Range(0, lines).Select(line =>
        line >= first.Length || line >= second.Length ? Complex.NaN
        : !IsPolar ? new Complex(first[line], second[line])
        : Complex.FromPolarCoordinates(
            InDecibels ? Math.Pow(10, first[line] / 20) : first[line],
            InDegrees ? double.DegreesToRadians(second[line]) : second[line]))];

    private static bool IsWrapped(double[] values, double halfTurn)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToList();

        // Some analysers count from zero to a whole turn, either way.
        var wraps = finite.Zip(finite.Skip(1)).Any(pair => Math.Abs(pair.Second - pair.First) > halfTurn);
        var limit = wraps && (finite.Min() >= 0 || finite.Max() <= 0) ? 2 * halfTurn : halfTurn;
        return finite.Max(Math.Abs) / limit is > NearLimit and < PastLimit
            && finite.Count(value => Math.Abs(value) > FarShare * halfTurn) > LeastDwell * finite.Count;
    }

    private static bool Peaks(double[] values) =>
        values.Where(double.IsFinite).Order().ToList() is [.., var top] sorted
        && top > LeastPeak * sorted[sorted.Count / 2];
}
