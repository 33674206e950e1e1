using Rig.Identification.Numerics;

namespace Rig.Identification.Taps;

/// <summary>
/// The power of a record's motion in blocks of about one cycle, summed over channels of unit noise.
/// </summary>
internal sealed class Envelope
{
    /// <summary>
    /// A block has at least this many samples, so that noise has a steady power, and a record this many blocks.
    /// </summary>
    private const int ShortestBlock = 16, FewestBlocks = 8;

    /// <summary>The first few lines hold a sensor's drift, which is no motion.</summary>
    private const int DriftLines = 3;

    /// <summary>The noise is the level that this share of the blocks stays under.</summary>
    private const double QuietShare = 0.1;

    /// <summary>
    /// A slow decay falls to this share of its power, judged in this many parts that hardly ever rise.
    /// </summary>
    private const double SlowFall = 0.8, Parts = 8, Wobble = 1.05;

    /// <summary>Its power changes by under this share a block, where a random force changes it by more.</summary>
    private const double Roughest = 0.2;

    private readonly Measurement measurement;
    private readonly double[] scales;

    public Envelope(Measurement measurement, double[] noises)
    {
        (this.measurement, scales) = (measurement, Array.ConvertAll(noises, noise => 1 / noise));
        Block = (int)Math.Min(Math.Max(TypicalCycle(), ShortestBlock), measurement.Length / FewestBlocks);

        Powers = [.. Enumerable.Range(0, measurement.Length / Block).Select(Power)];
        Floor = Powers.Order().ElementAt((int)(QuietShare * Powers.Length));
    }

    /// <summary>How many samples a block has.</summary>
    public int Block { get; }

    public double[] Powers { get; }

    public double Floor { get; }

    /// <summary>Whether some blocks fall steadily, as one mode does that is left to itself.</summary>
    public bool FallsSmoothly(int first, int end)
    {
        if (end - first < Parts)
        {
            return false;
        }

        var (blocks, size) = (Powers[first..end], (end - first) / Parts);
        double[] parts = [.. Enumerable.Range(0, (int)Parts)
            .Select(part => blocks[(int)(part * size)..(int)((part + 1) * size)].Average())];
        return parts[^1] < SlowFall * parts[0]
            && parts.Skip(1).Zip(parts).All(pair => pair.First < Wobble * pair.Second)
            && Statistics.Median([.. blocks.Skip(1).Zip(blocks, (next, last) => Math.Abs(next / last - 1))]) < Roughest;
    }

    /// <summary>The power of each sample of a stretch, about the level at which the stretch begins.</summary>
    public double[] Detail(int first, int end)
    {
        var powers = new double[end - first];
        foreach (var (o, samples) in measurement.Outputs.Index())
        {
            var level = Statistics.Mean(samples.AsSpan(first, Math.Min(Block, end - first)));
            for (var n = first; n < end; n++)
            {
                powers[n - first] += Math.Pow(scales[o] * (samples[n] - level), 2);
            }
        }

        return powers;
    }

    /// <summary>Taking each block about its own mean leaves offsets and drift out.</summary>
    private double Power(int block) => measurement.Outputs.Zip(scales, (samples, scale) =>
    {
        var part = samples.AsSpan(block * Block, Block);
        return scale * scale * Statistics.MeanSquare(part, Statistics.Mean(part));
    }).Sum();

    /// <summary>The samples in a cycle of the frequency that has a quarter of the power below it.</summary>
    private double TypicalCycle()
    {
        var length = Fft.LongestSmooth(measurement.Length);
        int[] bins = [.. Enumerable.Range(DriftLines, (length - 1) / 2 - DriftLines)];
        var spectra = new Fft(length).Real(
            [.. measurement.Outputs.Select((samples, o) => (new ArraySegment<double>(samples, 0, length), scales[o]))],
            bins);
        double[] powers = [.. bins.Select((_, k) => spectra.Sum(spectrum => spectrum.Power(k)))];
        var left = powers.Sum() / 4;
        return (double)length / bins[Math.Max(Array.FindIndex(powers, power => (left -= power) <= 0), 0)];
    }
}
