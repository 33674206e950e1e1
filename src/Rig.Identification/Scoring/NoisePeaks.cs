using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Scoring;

/// <summary>
/// Distortion, an unmeasured force and noise on the input all pass through the structure, so their power peaks at its
/// poles. Each pole that shows it multiplies the noise by 1 + a·L, with L its own peak of unit height: the spectrum of
/// the innovations form. The height a maximises Whittle's likelihood over the lines around it.
/// </summary>
internal sealed class NoisePeaks
{
    /// <summary>Twice the log-likelihood that a peak must gain: chance does about once in a thousand.</summary>
    private const double PeakCost = 10;

    /// <summary>How many widths on either side are looked at, and the highest peak.</summary>
    private const double Reach = 32, Highest = 1e14;

    /// <summary>
    /// Leverages are known only roughly, so every line keeps this share. With none, any residual would be a peak.
    /// </summary>
    private const double LeastCount = 0.3;

    /// <summary>Each ring of lines reaches this many times as far from the peak as the one inside it.</summary>
    private const double RingGrowth = 1.4;

    private readonly LineGrid grid;
    private readonly int[] lines;
    private readonly double spacing;
    private readonly (Peak Peak, Ring[] Rings)[] peaks;

    /// <param name="model">The fitted model.</param>
    /// <param name="grid">A record's lines.</param>
    /// <param name="lines">Those of them that have this noise.</param>
    /// <param name="information">A line's weight in the fit, times its input's power.</param>
    public NoisePeaks(Model model, LineGrid grid, int[] lines, Func<int, double> information)
    {
        (this.grid, this.lines) = (grid, lines);
        spacing = (grid[lines[^1]] - grid[lines[0]]) / Math.Max(lines.Length - 1, 1) + 1e-300;

        // Noise on the input passes through the model's own pole, however narrow: a pole that settled on one line would
        // otherwise seem to know it exactly. Distortion is never sharper than a fraction of a line.
        var data = model.Data;
        var narrowest = data.Longest.References.Length > 0 ? 0 : spacing / 4;
        Peak[] all = [.. model.Poles.Where(pole => pole.Kind == PoleKind.Rigid || pole.IsResonance).Select(pole =>
            new Peak(pole.Lambda.Imaginary, Math.Max(pole.Width, pole.IsResonance ? narrowest : spacing / 4)))];
        var terms =
            (data.Inputs + 1.0 / data.Outputs) / data.Records.Length + (model.Transient == Transient.Free ? 1 : 0);

        // The share of each line's noise that the fit has left in the residual.
        using var counts = new Scratch(lines.Length);
        counts.Values.Fill(1);
        Array.ForEach(all, peak => TakeLeverage(counts.Values, peak, terms, information));
        peaks = Array.ConvertAll(all, peak => (peak, Rings(peak, counts.Values)));
    }

    /// <summary>
    /// Divides the peaks that some powers show out of them and into a shape, and says whether there were any.
    /// </summary>
    public bool Extract(Span<double> powers, Span<double> shape)
    {
        var found = false;
        foreach (var (peak, rings) in peaks)
        {
            if (Height(powers, peak, rings) is > 0 and var height)
            {
                for (var k = 0; k < powers.Length; k++)
                {
                    var factor = 1 + height * peak.At(grid[lines[k]]);
                    (powers[k], shape[k]) = (powers[k] / factor, shape[k] * factor);
                }

                found = true;
            }
        }

        return found;
    }

    /// <summary>Whittle's deviance under a peak, with the level of its surroundings at its own best value.</summary>
    private static double Deviance(Ring[] rings, ReadOnlySpan<double> powers, double height)
    {
        double power = 1e-300, count = 1e-300, logs = 0;
        for (var n = 0; n < rings.Length; n++)
        {
            var factor = 1 + height * rings[n].Lorentzian;
            power += powers[n] / factor;
            count += rings[n].Count;
            logs += rings[n].Count * Math.Log(factor);
        }

        return 2 * (count * Math.Log(power / count) + logs);
    }

    /// <summary>The index of the first of these lines at or above a frequency.</summary>
    private int LineFrom(double frequency)
    {
        var (low, high) = (0, lines.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = grid[lines[middle]] < frequency ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>
    /// A pole's coefficients take up the noise of as many lines, mostly of those that tell most about it.
    /// </summary>
    private void TakeLeverage(Span<double> counts, Peak peak, double terms, Func<int, double> information)
    {
        const int Bisections = 10;
        var reach = (8 + 4 * terms) * spacing;
        int first = LineFrom(peak.Centre - reach), end = LineFrom(peak.Centre + reach);
        if (peak.Width > reach / 2 || end - first <= terms)
        {
            return;
        }

        // Bisection for the c at which the leverages h / (h + c) add up to the count of terms.
        var heights = Array.ConvertAll(lines[first..end], line => peak.At(grid[line]) * information(line) + 1e-300);
        double low = 1e-9 * heights.Max(), high = 1e3 * heights.Max();
        for (var step = 0; step < Bisections; step++)
        {
            var middle = Math.Sqrt(low * high);
            (low, high) = heights.Sum(height => height / (height + middle)) > terms ? (middle, high) : (low, middle);
        }

        for (var k = first; k < end; k++)
        {
            counts[k] = Math.Max(counts[k] * high / (heights[k - first] + high), LeastCount);
        }
    }

    /// <summary>Pools the lines around a peak in rings that widen with their distance from it.</summary>
    private Ring[] Rings(Peak peak, ReadOnlySpan<double> counts)
    {
        var rings = new List<Ring>();
        var (step, furthest) = (Math.Max(peak.Width / 2, spacing), Reach * Math.Max(peak.Width, spacing));
        var inside = (First: LineFrom(peak.Centre), End: LineFrom(peak.Centre));
        for (var reach = 0.0; reach < furthest;)
        {
            reach = Math.Max(reach + step, RingGrowth * reach);
            var outside = (First: LineFrom(peak.Centre - reach), End: LineFrom(peak.Centre + reach));
            foreach (var (first, end) in (Span<(int, int)>)[(outside.First, inside.First), (inside.End, outside.End)])
            {
                if (end > first)
                {
                    var middle = (grid[lines[first]] + grid[lines[end - 1]]) / 2;
                    rings.Add(new(first..end, peak.At(middle), Vectors.Sum(counts[first..end])));
                }
            }

            inside = outside;
        }

        return [.. rings];
    }

    /// <summary>The likeliest height, or zero.</summary>
    private double Height(ReadOnlySpan<double> powers, Peak peak, Ring[] rings)
    {
        Span<double> pooled = stackalloc double[rings.Length];
        for (var n = 0; n < rings.Length; n++)
        {
            pooled[n] = Vectors.Sum(powers[rings[n].Lines]);
        }

        // The lowest height adds half as much again to the nearest lines.
        var lowest = 0.5 * Math.Max(1, Math.Pow(spacing / 4 / peak.Width, 2));
        var (best, least) = (0.0, Deviance(rings, pooled, 0) - PeakCost);
        for (var height = lowest; height < Highest && rings.Length > 2; height *= 2)
        {
            var deviance = Deviance(rings, pooled, height);
            if (deviance > least + 2 * PeakCost)
            {
                break;
            }

            (best, least) = deviance < least ? (height, deviance) : (best, least);
        }

        return best;
    }

    private readonly record struct Peak(double Centre, double Width)
    {
        /// <summary>The Lorentzian L.</summary>
        public double At(double frequency) =>
            Width * Width / (Width * Width + (frequency - Centre) * (frequency - Centre));
    }

    /// <summary>Some lines, the peak's height at their middle, and how many lines' worth of noise they hold.</summary>
    private readonly record struct Ring(Range Lines, double Lorentzian, double Count);
}
