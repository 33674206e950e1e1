using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Tracking;

/// <summary>A place where a new mode may lie, and the χ² that it promises.</summary>
internal readonly record struct Prospect(Complex Pole, double Gain);

/// <summary>
/// Looks for peaks that the tracked modes leave, with a matched filter. For each of a few dampings, the lines are
/// merged into cells of one half-width. At each cell, a + b·x + r/(1 + jx) is fitted to the response over its
/// neighbours, where x counts cells, and the peak's gain is the χ² that r adds.
/// </summary>
internal sealed class ResidualScan
{
    private const int Reach = 12;

    /// <summary>What chance passes as seldom as this many standard deviations is worth a fit.</summary>
    private const double Sigmas = 4.2;

    /// <summary>A filter finds a peak that is twice as wide or narrow with a loss of a tenth.</summary>
    private static readonly double[] Dampings = [0.001, 0.004, 0.016, 0.064];

    private static readonly Complex[] Peak =
        [.. Enumerable.Range(-Reach, 2 * Reach + 1).Select(x => 1 / new Complex(1, x))];

    private readonly LineSpectra lines;
    private readonly int[] edges;
    private readonly double[] weights;
    private readonly Complex[][] products;
    private readonly double[][] powers;

    private ResidualScan(LineSpectra lines, double damping)
    {
        this.lines = lines;
        List<int> found = [0];
        while (found[^1] < lines.Count)
        {
            var width = (int)Math.Round(damping * lines.Frequency(found[^1]) / lines.Spacing);
            found.Add(Math.Min(found[^1] + Math.Max(width, 1), lines.Count));
        }

        edges = [.. found];
        weights = new double[edges.Length - 1];
        products = [.. Enumerable.Range(0, lines.Outputs).Select(_ => new Complex[weights.Length])];
        powers = Array.ConvertAll(products, _ => new double[weights.Length]);
        for (int cell = 0, line = 0; line < lines.Count; line++)
        {
            cell += line == edges[cell + 1] ? 1 : 0;
            var input = Complex.Conjugate(lines.Input(line));
            weights[cell] += input.Power();
            for (var o = 0; o < products.Length; o++)
            {
                var residual = lines.Residual(o, line);
                products[o][cell] += input * residual;
                powers[o][cell] += residual.Power();
            }
        }
    }

    /// <summary>The peaks, strongest first.</summary>
    public static List<Prospect> Of(LineSpectra lines, IReadOnlyList<TrackedMode> modes)
    {
        lines.Subtract(modes, 0, lines.Count);
        var least = Statistics.ChiSquareLimit(2 * lines.Outputs, Sigmas);
        return
        [
            .. Dampings.SelectMany(damping => new ResidualScan(lines, damping).Peaks(least))
                .OrderByDescending(prospect => prospect.Gain),
        ];
    }

    private IEnumerable<Prospect> Peaks(double least)
    {
        double[] gains = [.. Enumerable.Range(0, weights.Length).Select(GainAt)];
        for (var cell = 0; cell < gains.Length; cell++)
        {
            if (gains[cell] > least
                && gains[cell] >= gains[Math.Max(cell - 2, 0)..Math.Min(cell + 3, gains.Length)].Max())
            {
                var width = (edges[cell + 1] - edges[cell]) * lines.Spacing;
                yield return new(new(-width, lines.Frequency((edges[cell] + edges[cell + 1] - 1) / 2.0)), gains[cell]);
            }
        }
    }

    private double GainAt(int centre)
    {
        int first = Math.Max(centre - Reach, 0), end = Math.Min(centre + Reach + 1, weights.Length);
        double sum = 0, moment = 0, spread = 0, size = 0;
        Complex level = 0, tilt = 0;
        for (var cell = first; cell < end; cell++)
        {
            double weight = weights[cell], x = cell - centre;
            var peak = Peak[cell - centre + Reach];
            (sum, moment, spread) = (sum + weight, moment + weight * x, spread + weight * x * x);
            (size, level, tilt) = (size + weight * peak.Real, level + weight * peak, tilt + weight * x * peak);
        }

        // Make the slope orthogonal to the constant, and the peak to both.
        var mean = moment / sum;
        (spread, tilt) = (spread - mean * moment, tilt - mean * level);
        size -= level.Power() / sum + tilt.Power() / spread;
        var (freedoms, gain) = (edges[end] - edges[first] - 3, 0.0);
        for (var o = 0; o < products.Length && freedoms > Reach / 2 && spread > 0 && size > 1e-9 * sum; o++)
        {
            Complex flat = 0, sloped = 0, peaked = 0;
            var power = 0.0;
            for (var cell = first; cell < end; cell++)
            {
                var product = products[o][cell];
                flat += product;
                sloped += product * (cell - centre - mean);
                peaked += product * Peak[Reach - (cell - centre)];
                power += powers[o][cell];
            }

            var explained = (peaked - Complex.Conjugate(level) * flat / sum - Complex.Conjugate(tilt) * sloped / spread)
                .Power() / size;
            var left = power - flat.Power() / sum - sloped.Power() / spread - explained;
            gain += left > 0 ? 2 * explained * freedoms / left : 0;
        }

        return gain;
    }
}
