using Rig.Identification.Checking;

namespace Rig.Identification.Taps;

/// <summary>Finds free motion that never comes to rest, and so shows no rise out of the noise.</summary>
internal static class SlowDecays
{
    /// <summary>
    /// A blow that sets the structure ringing raises the power this many times, for this many blocks.
    /// </summary>
    private const int Rise = 20, RiseBlocks = 8;

    /// <summary>Random motion seldom falls after this many blows in a row.</summary>
    private const int ManyFalls = 5;

    /// <summary>The second half of a stretch between blows has under this share of the first half's power.</summary>
    private const double HalfFall = 0.95;

    /// <summary>A record is searched for a release in this many parts, of which the release lasts this share.</summary>
    private const double Parts = 48, LeastShare = 0.3;

    /// <summary>From one part to the next, free motion's power changes by a factor between these.</summary>
    private const double Steepest = 0.5, Wobble = 1.1;

    /// <summary>
    /// The stretches between blows that land on a structure that still rings, as on a wheel or a bell. Wild samples are
    /// blows too, so the motion must fall after many, or after most if one of them starts the ringing.
    /// </summary>
    public static List<Decay> BetweenBlows(Innovations innovations, Envelope envelope, int record, int length)
    {
        var (blows, powers) = (innovations.Blows, envelope.Powers);
        var stretches = blows.Select((blow, n) =>
        {
            // The predictor sees a blow for as many samples after its end as it has terms.
            var first = Math.Max(blow.End - Innovations.Order / 2, blow.First + Innovations.Order / 2);
            var samples = (n + 1 < blows.Count ? blows[n + 1].First - Innovations.Order : length) - first;
            return new Decay(record, first, samples, samples);
        }).Where(decay => decay.Length >= Math.Max(Requirements.FewestSamples, 4 * envelope.Block)).ToList();
        var falling = stretches.FindAll(decay => Power(decay.First + decay.Length / 2, decay.First + decay.Length)
            < HalfFall * Power(decay.First, decay.First + decay.Length / 2));
        var areTaps = (falling.Count == stretches.Count && falling.Count >= ManyFalls)
            || (2 * falling.Sum(decay => decay.Length) > stretches.Sum(decay => decay.Length)
                && blows.Exists(blow => Rings(blow.First, blow.End)));
        return areTaps ? falling : [];

        bool Rings(int first, int end) => Power(end + envelope.Block, end + RiseBlocks * envelope.Block)
            > Rise * Power(first - RiseBlocks * envelope.Block, first - envelope.Block);

        double Power(int first, int end)
        {
            var from = Math.Clamp(first / envelope.Block, 0, powers.Length - 1);
            return powers[from..Math.Clamp(end / envelope.Block, from + 1, powers.Length)].Average();
        }
    }

    /// <summary>The longest smooth fall, which a hand that pulls and later catches the structure lies around.</summary>
    public static List<Decay> Release(Envelope envelope, int record)
    {
        var size = Math.Max((int)(envelope.Powers.Length / Parts), 2);
        double[] parts = [.. envelope.Powers.Chunk(size).Where(part => part.Length == size).Select(Enumerable.Average)];
        var (first, end, start) = (0, 0, 0);
        for (var part = 1; part < parts.Length; part++)
        {
            start = parts[part] / parts[part - 1] is > Steepest and < Wobble ? start : part;
            (first, end) = part + 1 - start > end - first ? (start, part + 1) : (first, end);
        }

        // The parts at its ends may hold the hand.
        var (from, to) = ((first + 1) * size, (end - 1) * size);
        var samples = (to - from) * envelope.Block;
        return end - first >= LeastShare * parts.Length && envelope.FallsSmoothly(from, to)
            && samples >= Requirements.FewestSamples
            ? [new(record, from * envelope.Block, samples, samples)]
            : [];
    }
}
