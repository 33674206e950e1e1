using System.Numerics;

namespace Rig.Acquisition.SoundCard.Filtering;

/// <summary>The latest samples of one signal. Each is kept twice, so that they always lie side by side.</summary>
internal sealed class DelayLine(int length)
{
    private readonly double[] samples = new double[2 * length];
    private int newest;

    public void Push(double sample)
    {
        newest = (newest == 0 ? length : newest) - 1;
        samples[newest] = samples[newest + length] = sample;
    }

    /// <summary>Σ taps[k] · x[now − k].</summary>
    public double Convolve(ReadOnlySpan<double> taps)
    {
        var latest = samples.AsSpan(newest, taps.Length);
        var sums = Vector<double>.Zero;
        int k = 0;
        for (; k <= taps.Length - Vector<double>.Count; k += Vector<double>.Count)
        {
            sums += new Vector<double>(taps[k..]) * new Vector<double>(latest[k..]);
        }

        double sum = Vector.Sum(sums);
        for (; k < taps.Length; k++)
        {
            sum += taps[k] * latest[k];
        }

        return sum;
    }
}
