using System.Numerics;
using MathNet.Numerics.Providers.FourierTransform;

namespace Rig.Acquisition.Excitation;

/// <summary>
/// Fourier transforms of real signals, always by the managed code so that no native library changes the result.
/// </summary>
internal static class Spectrum
{
    /// <summary>The complex amplitude of each cosine that fits a whole number of times, up to half the rate.</summary>
    public static Complex[] Of(double[] signal)
    {
        var bins = Array.ConvertAll(signal, value => new Complex(2 * value / signal.Length, 0));
        ManagedFourierTransformProvider.Instance.Forward(bins, FourierTransformScaling.NoScaling);
        bins[0] /= 2;
        return bins[..((signal.Length + 1) / 2)];
    }

    /// <summary>One period of a sum of cosines.</summary>
    public static double[] Synthesise(int length, int[] harmonics, double[] sizes, double[] phases)
    {
        var bins = new Complex[length];
        for (int i = 0; i < harmonics.Length; i++)
        {
            bins[harmonics[i]] = Complex.FromPolarCoordinates(sizes[i], phases[i]);
        }

        ManagedFourierTransformProvider.Instance.Backward(bins, FourierTransformScaling.NoScaling);
        return Array.ConvertAll(bins, bin => bin.Real);
    }
}
