using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Additive.Estimation;

/// <summary>
/// The spectra of an estimate's input and residual, from zero to the Nyquist frequency. Frequencies are in radians per
/// sample.
/// </summary>
internal sealed class ResidualSpectrum(Estimate estimate)
{
    /// <summary>
    /// A fit takes the noise out of the few lines under a sharp peak, so its level is judged over at least this many a
    /// side.
    /// </summary>
    private const int LeastLines = 24;

    private readonly Complex[] input = Transform(estimate.Problem.Input.AtTicks);
    private readonly Complex[] residual = Transform(estimate.Residual);

    private double Spacing => Math.PI / input.Length;

    /// <summary>
    /// The band that holds all but a thousandth of the input's power at either end, even if that is a few tones.
    /// </summary>
    public static (double Low, double High) ExcitedBand(Problem problem)
    {
        double[] power = [.. Transform(problem.Input.AtTicks).Select(Statistics.Power)];
        double total = power.Sum(), below = 0;
        int[] lines = [.. Enumerable.Range(0, power.Length).Where(line => (below += power[line]) > 1e-3 * total && below - power[line] < 0.999 * total)];
        return (Math.PI * lines.FirstOrDefault() / power.Length, Math.PI * lines.LastOrDefault(power.Length) / power.Length);
    }

    /// <summary>
    /// The residual's power where the input excites a pole, over its mean power. It is near 1 for white noise.
    /// </summary>
    public double ResidualLevelNear(Complex pole)
    {
        double width = Math.Max(-pole.Real, 2 * Math.PI * LeastLines / estimate.Problem.Length), weighted = 0, weights = 0;
        for (int line = 1; line < input.Length; line++)
        {
            double distance = ((line * Spacing) - pole.Imaginary) / width, shape = 1 / (1 + (distance * distance));
            double weight = input[line].Power() * shape * shape;
            weighted += weight * residual[line].Power();
            weights += weight;
        }

        return weights > 0 ? weighted / weights / (estimate.NoiseVariance * estimate.Problem.Length) : 1;
    }

    /// <summary>
    /// Poles for the stretches of the spectrum, of any width, in which the input explains most of the residual.
    /// </summary>
    public IEnumerable<Complex> MissedResonances(int count)
    {
        List<(double Score, int Middle, int Width)> stretches = [];
        Complex[] cross = [.. residual.Zip(input, (left, drive) => left * Complex.Conjugate(drive))];
        double[] power = [.. input.Select(Statistics.Power)];
        for (int width = 1; cross.Length >= 8; width *= 2)
        {
            for (int i = 0; i + 1 < cross.Length; i++)
            {
                if ((cross[i] + cross[i + 1]).Power() / (power[i] + power[i + 1]) is > 0 and var score)
                {
                    stretches.Add((score, (i + 1) * width, width));
                }
            }

            cross = [.. cross.Chunk(2).Select(two => two[0] + two[1])];
            power = [.. power.Chunk(2).Select(two => two[0] + two[1])];
        }

        for (int found = 0; found < count && stretches.Count > 0; found++)
        {
            var (_, middle, width) = stretches.MaxBy(stretch => stretch.Score);
            stretches.RemoveAll(other => Math.Abs(other.Middle - middle) <= 2 * (width + other.Width));
            yield return new Complex(-width, middle - 0.5) * Spacing;
        }
    }

    private static Complex[] Transform(double[] signal)
    {
        double mean = signal.Average();
        int padded = (int)BitOperations.RoundUpToPowerOf2((uint)signal.Length);
        return [.. new Fft(padded).Of([.. signal.Select(value => new Complex(value - mean, 0))])[..(padded / 2)]];
    }
}
