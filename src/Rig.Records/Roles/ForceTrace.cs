namespace Rig.Records.Roles;

/// <summary>A hammer's channel, with its rest level as 0 and its largest sample as 1.</summary>
/// <param name="Samples">The channel.</param>
/// <param name="Rest">Its level between blows.</param>
internal sealed record ForceTrace(ArraySegment<double> Samples, double Rest)
{
    /// <summary>
    /// A blow lasts while it is above this share of the peak. Another blow counts from the same share, because it then
    /// ripples the force's spectrum by as much.
    /// </summary>
    public const double Foot = 0.1;

    /// <summary>An anti-alias filter rings for a few samples about a short blow, by up to a quarter of it.</summary>
    private const double RingingSamples = 8, RingingShare = 0.25;

    /// <summary>Where the sample furthest from rest is.</summary>
    public int Top { get; } = Furthest(Samples, Rest);

    /// <summary>That sample's height over rest, with its sign.</summary>
    public double Peak => Samples[Top] - Rest;

    public double this[int sample] => (Samples[sample] - Rest) / Peak;

    /// <summary>The first sample of the blow that holds a given one, and the sample after its last.</summary>
    public (int Start, int End) BlowAt(int sample)
    {
        int start = sample, end = sample;
        while (start > 0 && this[start - 1] > Foot)
        {
            start--;
        }

        while (end < Samples.Count && this[end] > Foot)
        {
            end++;
        }

        return (start, end);
    }

    /// <summary>The other blows, in order. Each rises so far above the valleys on both sides of it.</summary>
    public IEnumerable<(int Start, int Top)> OtherBlows(double leastRise = Foot)
    {
        double Needed(int sample) =>
            Math.Abs(sample - Top) <= RingingSamples ? Math.Max(leastRise, RingingShare) : leastRise;
        double Height(int sample) => sample < Samples.Count ? Math.Max(this[sample], 0) : 0;
        double valley = 0;
        for (int sample = 0; sample < Samples.Count; sample++)
        {
            valley = Math.Min(valley, Height(sample));
            if (Height(sample) - valley > Needed(sample))
            {
                int start = sample, top = sample;
                for (; sample < Samples.Count && Height(top) - Height(sample) <= Needed(top); sample++)
                {
                    top = Height(sample) > Height(top) ? sample : top;
                }

                valley = Height(sample);
                if (Top < start || Top >= sample)
                {
                    yield return (start, top);
                }
            }
        }
    }

    private static int Furthest(ReadOnlySpan<double> samples, double rest)
    {
        int top = 0;
        for (int sample = 1; sample < samples.Length; sample++)
        {
            top = Math.Abs(samples[sample] - rest) > Math.Abs(samples[top] - rest) ? sample : top;
        }

        return top;
    }
}
