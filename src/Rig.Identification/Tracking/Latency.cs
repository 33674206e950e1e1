using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Tracking;

/// <summary>
/// Finds a long delay, such as a sound card's, by the phase transform (Knapp and Carter, 1976). Between its modes a
/// structure's phase is nearly constant, so the phases of Y/U alone transform to a spike at the delay.
/// </summary>
internal static class Latency
{
    /// <summary>The spike must have this many times the power that lines of random phase give.</summary>
    private const double Clear = 30;

    /// <summary>
    /// How many ticks later the outputs are than the input, up to a quarter of the window; 0 if unclear.
    /// </summary>
    public static int Of(LineSpectra lines)
    {
        lines.Subtract([], 0, lines.Count);
        var length = (int)Math.Round(Math.Tau / lines.Spacing);
        var (fft, powers) = (new Fft(length), new double[length / 4]);
        for (var o = 0; o < lines.Outputs; o++)
        {
            // Starting at the first line shifts the spectrum, which leaves the size of its transform as it is.
            var phases = Enumerable.Range(0, lines.Count)
                .Select(line => lines.Input(line) * Complex.Conjugate(lines.Residual(o, line)))
                .Select(product => product / (product.Magnitude + 1e-300)).ToArray();
            var spikes = fft.Of(phases);
            for (var lag = 0; lag < powers.Length; lag++)
            {
                powers[lag] += spikes[lag].Power() / (lines.Count * lines.Outputs);
            }
        }

        var (found, power) = powers.Index().MaxBy(one => one.Item);
        return power > Clear ? found : 0;
    }
}
