using Rig.Identification.Checking;

namespace Rig.Identification.Taps;

/// <summary>
/// Finds the ring-downs in a record that has no input. A tap is a rise of the envelope far above all that came shortly
/// before. What follows is free motion if it only falls, which random motion does not do for long.
/// </summary>
internal sealed class TapFinder
{
    /// <summary>A tap has this many times the power that came before it.</summary>
    private const double Rise = 4;

    /// <summary>A rise goes on while one of the next so many blocks is higher still.</summary>
    private const int RiseBlocks = 3;

    /// <summary>Motion has sunk into the noise under this many times the floor.</summary>
    private const double Sunk = 2;

    /// <summary>A stretch is judged in this many parts.</summary>
    private const int Parts = 8;

    /// <summary>Beats may rise again, but not in the second half to this share of the power at the start.</summary>
    private const double SteepFall = 0.2;

    /// <summary>
    /// A tap that beats stands this many times above the floor, and rises in under this share of its ringing.
    /// </summary>
    private const double LeastHeight = 20, LongestRise = 0.3;

    /// <summary>
    /// A force has peaked once the motion has this share of its highest power; a filter rings this much longer.
    /// </summary>
    private const double PeakShare = 0.3, FilterSamples = 4;

    /// <summary>The next tap may begin this many samples before the block that shows it.</summary>
    private const int Guard = 8;

    private readonly Envelope envelope;
    private readonly double[] powers;

    private TapFinder(Measurement measurement, int record)
    {
        var innovations = new Innovations(measurement);
        envelope = new(measurement, innovations.Noises);
        powers = envelope.Powers;
        var (onsets, free) = (Onsets(), 0.0);
        foreach (var (n, (onset, peak)) in onsets.Index())
        {
            var isLast = n + 1 == onsets.Count;
            var end = isLast ? powers.Length : onsets[n + 1].Onset - 1;
            if (end <= peak + 1)
            {
                continue;
            }

            var ringing = Ringing(peak, end);
            var first = Start(onset, peak);
            var length = (isLast ? measurement.Length : end * envelope.Block - Guard) - first;
            var decay = new Decay(record, first, length, Math.Min(ringing * envelope.Block, length));
            if (length >= Requirements.FewestSamples)
            {
                Candidates.Add(decay);
                if (Falls(onset, peak, Math.Min(end, peak + Math.Max(ringing, Parts))))
                {
                    Decays.Add(decay);
                    free += Above(powers[onset..(peak + ringing)]);
                }
            }
        }

        FreeShare = free / (Above(powers) + 1e-300);

        // A blow inside a ring-down is a tap that the envelope missed.
        var isMissed = innovations.Blows.Exists(blow => Decays.Exists(decay =>
            blow.First > decay.First + Innovations.Order && blow.End < decay.First + decay.Length));
        if (2 * FreeShare <= 1 || isMissed)
        {
            var slow = SlowDecays.BetweenBlows(innovations, envelope, record, measurement.Length);
            slow = slow.Count == 0 && 2 * FreeShare <= 1 ? SlowDecays.Release(envelope, record) : slow;
            (Decays, FreeShare) = slow.Count > 0 ? (slow, 1) : (Decays, FreeShare);
        }
    }

    /// <summary>The stretches that fall as free motion does.</summary>
    private List<Decay> Decays { get; } = [];

    /// <summary>Every stretch after a rise, whether it falls or not.</summary>
    private List<Decay> Candidates { get; } = [];

    /// <summary>The share of the motion above the noise that lies in <see cref="Decays"/>.</summary>
    private double FreeShare { get; }

    /// <summary>
    /// The ring-downs, if most of the motion lies in them or the kind is stated; none for ambient motion.
    /// </summary>
    public static List<Decay> Find(IReadOnlyList<Measurement> measurements, TestKind? stated)
    {
        var finders = stated == TestKind.Ambient ? [] : measurements.Select((one, m) => new TapFinder(one, m)).ToList();
        List<Decay> decays = [.. finders.SelectMany(finder => finder.Decays)];
        if (stated != TestKind.Taps)
        {
            return 2 * finders.Sum(finder => finder.FreeShare) > finders.Count ? decays : [];
        }

        decays = decays.Count > 0 ? decays : [.. finders.SelectMany(finder => finder.Candidates)];
        Requirements.Require(
            decays.Count > 0,
            $"No tap is followed by {Requirements.FewestSamples} samples of free motion. Record for longer.");
        return decays;
    }

    /// <summary>The power that counts as no motion. A slow decay never rests, and its floor is motion too.</summary>
    private double Noise => (powers.Max() > LeastHeight * envelope.Floor ? Sunk : 1) * envelope.Floor;

    private double Above(double[] blocks) => Noise is var noise ? blocks.Sum(power => Math.Max(power - noise, 0)) : 0;

    /// <summary>The block at which each rise begins, and that at which it ends. A record may begin in motion.</summary>
    private List<(int Onset, int Peak)> Onsets()
    {
        List<(int Onset, int Peak)> onsets = [(0, Peak(0))];
        for (var b = onsets[0].Peak + 2; b < powers.Length; b++)
        {
            // The later half of the time since the last tap holds the top of any beat.
            var from = (onsets[^1].Peak + b - 1) / 2;
            if (powers[b] > Rise * Math.Max(powers[b - 2], envelope.Floor)
                && powers[b] > Rise * powers[from..(b - 1)].Max())
            {
                onsets.Add((b, Peak(b)));
                b = onsets[^1].Peak + 1;
            }
        }

        // A pull that builds up slowly shows no rise, and is let go at the highest block before the next tap.
        return [.. onsets.Select((one, n) =>
        {
            var end = n + 1 < onsets.Count ? Math.Max(onsets[n + 1].Onset - 1, one.Peak + 1) : powers.Length;
            var top = one.Peak + powers[one.Peak..end].Index().MaxBy(block => block.Item).Index;
            return powers[top] > Sunk * powers[one.Peak] ? (one.Onset, top) : one;
        })];
    }

    private int Peak(int block)
    {
        for (var next = block + 1; next <= block + RiseBlocks && next < powers.Length; next++)
        {
            block = powers[next] > powers[block] ? next : block;
        }

        return block;
    }

    /// <summary>
    /// How many blocks pass before the motion first stays in the noise. One that never rests has no such end.
    /// </summary>
    private int Ringing(int peak, int end)
    {
        for (var b = peak + 1; b < end && powers[peak] > LeastHeight * envelope.Floor; b++)
        {
            if (powers[b] < Sunk * envelope.Floor
                && powers[b..Math.Min(b + (b - peak) / 2 + 1, end)].Average() < Sunk * envelope.Floor)
            {
                return b - peak;
            }
        }

        return end - peak;
    }

    private bool Falls(int onset, int peak, int end)
    {
        var count = Math.Min(Parts, end - peak);
        double[] parts = [.. Enumerable.Range(0, count).Select(part =>
            powers[(peak + (end - peak) * part / count)..(peak + (end - peak) * (part + 1) / count)].Average())];
        var risen = peak - Array.FindIndex(powers, onset, power => power >= powers[peak] / Rise);
        return envelope.FallsSmoothly(peak, end)
            || (parts[0] > LeastHeight * envelope.Floor && parts[(count / 2)..].Max() < SteepFall * parts[0]
                && risen <= Math.Max(LongestRise * (end - peak), 1));
    }

    /// <summary>The first sample that is free of the force.</summary>
    private int Start(int onset, int peak)
    {
        var block = envelope.Block;
        if (peak - onset > RiseBlocks || onset == 0)
        {
            // A slow rise, or one that the record does not show, may be forced up to its top.
            return (peak + 1) * block;
        }

        // A pulse falls for as long as it rose.
        var from = Math.Max(onset - 2, 0) * block;
        var detail = envelope.Detail(from, (peak + 1) * block);
        var (before, highest) = (detail[..block].Max(), detail.Max());
        var risen = Array.FindIndex(detail, power => power >= Math.Min(before + PeakShare * highest, highest));
        var begun = Math.Min(
            risen, Array.FindIndex(detail, power => power >= Math.Min(Sunk * before + highest / 100, highest)));
        return from + risen + Math.Min(2 * (risen - begun), block) + (int)FilterSamples;
    }
}
