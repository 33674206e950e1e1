using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Designing;

/// <summary>Where the energy ∫x²dt of some records lies in frequency.</summary>
internal sealed class EnergySpectrum(IEnumerable<double[]> records, double periodSeconds)
{
    private readonly List<(double LineHz, double[] Energies)> spectra =
    [
        .. records.Select(Transform).Select(lines => (
            1 / (2 * lines.Length * periodSeconds),
            Array.ConvertAll(lines, line => periodSeconds * line.Power() / lines.Length))),
    ];

    /// <summary>The lines up to half the rate of a record that has lost its mean and been padded with zeros.</summary>
    public static Complex[] Transform(double[] samples)
    {
        var length = (int)BitOperations.RoundUpToPowerOf2((uint)samples.Length);
        var mean = Statistics.Mean(samples);
        ReadOnlySpan<Complex> lines = new Fft(length).Of(Array.ConvertAll(samples, value => (Complex)(value - mean)));
        return lines[..(length / 2)].ToArray();
    }

    /// <summary>The energy with each line weighted.</summary>
    public double Sum(Func<double, double> weightAtHz) => spectra.Sum(spectrum =>
        spectrum.Energies.Select((energy, line) => line == 0 ? 0 : energy * weightAtHz(line * spectrum.LineHz)).Sum());

    /// <summary>
    /// The energy under a peak of unit height, Σ E/(1 + x²), where x counts half-widths from its middle. What a test
    /// says of a mode's pole is in proportion to it, as long as the energy lies to both sides of the peak.
    /// </summary>
    public double Under(double frequencyHz, double halfWidthHz)
    {
        var sum = 0.0;
        foreach (var (lineHz, energies) in spectra)
        {
            // A peak that is narrower than a line is widened, and keeps its area.
            var width = Math.Max(halfWidthHz, lineHz);
            for (var line = 1; line < energies.Length; line++)
            {
                var x = (line * lineHz - frequencyHz) / width;
                sum += energies[line] * halfWidthHz / width / (1 + x * x);
            }
        }

        return sum;
    }
}
