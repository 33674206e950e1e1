using Rig.Identification.Numerics;

namespace Rig.Identification.Ambient;

/// <summary>
/// Finds where a channel's power stands above the lines on both sides, at every width. Each level of a pyramid pools
/// twice as many lines as the one before.
/// </summary>
internal static class PeakSeeds
{
    /// <summary>A top is two cells, and each side is the cells from this near to this far.</summary>
    private const int Near = 2, Far = 5;

    /// <summary>A top has this many times the power of its higher side, and gains this deviance over it: 4 σ.</summary>
    private const double LeastRatio = 1.4, LeastGain = 16;

    /// <summary>The places and the channels that show them, the narrowest first and then the clearest.</summary>
    public static IEnumerable<(Resonance Peak, int Channel)> Of(AmbientLines lines, Band band)
    {
        var powers = Array.ConvertAll(lines.Channels, channel => Array.ConvertAll(channel, value => value.Power()));
        for (var size = 2; lines.Count / size > 2 * Far; size *= 2)
        {
            powers = Array.ConvertAll(powers, Halved);
            var found = new List<(Resonance Peak, int Channel, double Gain)>();
            foreach (var (channel, cells) in powers.Index())
            {
                for (var c = Near; c + Near + 1 < cells.Length; c++)
                {
                    if (Gain(cells, c, size) is > LeastGain and var gain
                        && band.Contains(lines.FrequenciesHz[(c + 1) * size]))
                    {
                        double low = lines.FrequenciesHz[c * size], high = lines.FrequenciesHz[(c + 2) * size];
                        found.Add((new(lines.FrequenciesHz[(c + 1) * size], (high - low) / 2), channel, gain));
                    }
                }
            }

            foreach (var (peak, channel, _) in found.OrderByDescending(one => one.Gain))
            {
                yield return (peak, channel);
            }
        }
    }

    private static double[] Halved(double[] cells)
    {
        var halved = new double[cells.Length / 2];
        for (var c = 0; c < halved.Length; c++)
        {
            halved[c] = (cells[2 * c] + cells[2 * c + 1]) / 2;
        }

        return halved;
    }

    /// <summary>The likelihood ratio of two levels, for the top and its higher side, against one.</summary>
    private static double Gain(double[] cells, int c, int size)
    {
        const int SideCells = Far - Near + 1;
        var top = (cells[c] + cells[c + 1]) / 2;
        var side = Math.Max(
            Statistics.Mean(cells.AsSpan(Math.Max(c - Far, 0)..(c - Near + 1))),
            Statistics.Mean(cells.AsSpan((c + 1 + Near)..Math.Min(c + Far + 2, cells.Length))));
        var ratio = top / (side + 1e-300);
        return ratio < LeastRatio ? 0
            : 2 * size * ((2 + SideCells) * Math.Log((2 * ratio + SideCells) / (2 + SideCells)) - 2 * Math.Log(ratio));
    }
}
