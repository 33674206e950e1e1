using System.Numerics;

namespace Rig.Acquisition.Excitation;

/// <summary>
/// A Butterworth band-pass filter by the bilinear transform, or a low-pass one if the band starts at zero,
/// scaled so that white noise keeps its variance.
/// </summary>
internal sealed class BandFilter
{
    private const int Order = 8;

    private readonly Biquad[] sections;
    private readonly double gain;

    /// <param name="low">The lower edge, as a share of the rate.</param>
    /// <param name="high">The upper edge, below one half.</param>
    public BandFilter(double low, double high)
    {
        // A lower edge this near zero removes nothing that a run could hold, and its poles would round to 1.
        low = low < high * 1e-6 ? 0 : low;
        double warpedLow = Math.Tan(Math.PI * low);
        double warpedHigh = Math.Tan(Math.PI * high);
        List<Biquad> found = [];
        for (int k = 0; k < Order / 2; k++)
        {
            var pole = Complex.FromPolarCoordinates(warpedHigh - warpedLow, Math.PI * (0.5 + ((k + 0.5) / Order)));
            var split = Complex.Sqrt((pole * pole / 4) - (warpedLow * warpedHigh));
            found.AddRange(low == 0
                ? [new Biquad(pole, lowPass: true)]
                : [new Biquad((pole / 2) + split, lowPass: false), new Biquad((pole / 2) - split, lowPass: false)]);
        }

        sections = [.. found];
        gain = 1 / Math.Sqrt(PowerGain(Math.Max(0, low - (high - low)), Math.Min(0.5, high + (high - low))));
    }

    public double Next(double value)
    {
        value *= gain;
        foreach (var section in sections)
        {
            value = section.Next(value);
        }

        return value;
    }

    private double PowerGain(double from, double to)
    {
        const int Points = 512;
        double step = (to - from) / Points;
        return 2 * step * Enumerable.Range(0, Points).Sum(i =>
            sections.Aggregate(1.0, (power, section) => power * section.Power(from + ((i + 0.5) * step))));
    }

    // One pair of poles, kept as a complex first-order recursion, which stays accurate when the poles are near 1.
    private sealed class Biquad(Complex analoguePole, bool lowPass)
    {
        private readonly Complex pole = (1 + analoguePole) / (1 - analoguePole);
        private Complex state;
        private double previous;
        private double beforePrevious;

        public double Next(double value)
        {
            double zeros = lowPass ? value + (2 * previous) + beforePrevious : value - beforePrevious;
            (beforePrevious, previous) = (previous, value);
            state = (pole * state) + zeros;
            return (pole * state).Imaginary / pole.Imaginary;
        }

        public double Power(double frequency)
        {
            var z = Complex.FromPolarCoordinates(1, Math.Tau * frequency);
            double size =
                Complex.Abs((z + 1) * (lowPass ? z + 1 : z - 1) / ((z - pole) * (z - Complex.Conjugate(pole))));
            return size * size;
        }
    }
}
