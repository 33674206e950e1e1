using Rig.Identification.Modelling;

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
    private const double Reach = 32,
        Highest = 1e14;

    /// <summary>
    /// Leverages are known only roughly, so every line keeps this share. With none, any residual would be a peak.
    /// </summary>
    private const double LeastCount = 0.3;

    private readonly double[] frequencies;
    private readonly (double Centre, double Width)[] peaks;
    private readonly double spacing;

    /// <summary>Running sums of the share of each line's noise that the fit has left in the residual.</summary>
    private readonly double[] countSums;

    /// <param name="model">The fitted model.</param>
    /// <param name="frequencies">The lines.</param>
    /// <param name="information">Each line's weight in the fit, times its input's power.</param>
    public NoisePeaks(Model model, double[] frequencies, Func<int, double> information)
    {
        this.frequencies = frequencies;
        spacing = (frequencies[^1] - frequencies[0]) / Math.Max(frequencies.Length - 1, 1) + 1e-300;
        var poles = model.Poles.Where(pole => pole.Kind == PoleKind.Rigid || pole.IsResonance).ToList();

        // Noise on the input passes through the model's own pole, however narrow: a pole that settled on one line would
        // otherwise seem to know it exactly. Distortion is never sharper than a fraction of a line.
        var narrowest = model.Data.Longest.References.Length > 0 ? 0 : spacing / 4;
        peaks =
        [
            .. poles.Select(pole =>
                (pole.Lambda.Imaginary, Math.Max(pole.Width, pole.IsResonance ? narrowest : spacing / 4))),
        ];
        var counts = Array.ConvertAll(frequencies, _ => 1.0);
        var data = model.Data;
        var terms =
            (data.Inputs + 1.0 / data.Outputs) / data.Records.Length + (model.Transient == Transient.Free ? 1 : 0);
        Array.ForEach(peaks, peak => TakeLeverage(counts, peak, terms, information));
        countSums = RunningSums(counts);
    }

    /// <summary>
    /// Divides the peaks that some powers show out of them and into a shape, and says whether there were any.
    /// </summary>
    public bool Extract(double[] powers, double[] shape)
    {
        var (sums, found) = (RunningSums(powers), false);
        foreach (var peak in peaks)
        {
            if (Height(sums, peak) is > 0 and var height)
            {
                for (var k = 0; k < powers.Length; k++)
                {
                    var factor = 1 + height * Lorentzian(peak, frequencies[k]);
                    (powers[k], shape[k]) = (powers[k] / factor, shape[k] * factor);
                }

                (sums, found) = (RunningSums(powers), true);
            }
        }

        return found;
    }

    private static double Lorentzian((double Centre, double Width) peak, double frequency) =>
        peak.Width * peak.Width / (peak.Width * peak.Width + (frequency - peak.Centre) * (frequency - peak.Centre));

    private static double[] RunningSums(double[] values)
    {
        var sums = new double[values.Length + 1];
        for (var k = 0; k < values.Length; k++)
        {
            sums[k + 1] = sums[k] + values[k];
        }

        return sums;
    }

    private int LineFrom(double frequency) =>
        Array.BinarySearch(frequencies, frequency) is var found && found < 0 ? ~found : found;

    /// <summary>
    /// A pole's coefficients take up the noise of as many lines, mostly of those that tell most about it.
    /// </summary>
    private void TakeLeverage(
        double[] counts,
        (double Centre, double Width) peak,
        double terms,
        Func<int, double> information)
    {
        var reach = (8 + 4 * terms) * spacing;
        int first = LineFrom(peak.Centre - reach),
            end = LineFrom(peak.Centre + reach);
        if (peak.Width > reach / 2 || end - first <= terms)
        {
            return;
        }

        // Bisection for the c at which the leverages h / (h + c) add up to the count of terms.
        double[] heights =
        [
            .. Enumerable
                .Range(first, end - first)
                .Select(k => Lorentzian(peak, frequencies[k]) * information(k) + 1e-300),
        ];
        double low = 1e-9 * heights.Max(),
            high = 1e3 * heights.Max();
        for (var step = 0; step < 10; step++)
        {
            var middle = Math.Sqrt(low * high);
            (low, high) = heights.Sum(height => height / (height + middle)) > terms ? (middle, high) : (low, middle);
        }

        for (var k = first; k < end; k++)
        {
            counts[k] = Math.Max(counts[k] * high / (heights[k - first] + high), LeastCount);
        }
    }

    /// <summary>
    /// The likeliest height, or zero. Lines are pooled in rings that widen with their distance from the peak.
    /// </summary>
    private double Height(double[] sums, (double Centre, double Width) peak)
    {
        var rings = new List<(double Lorentzian, double Power, double Count)>();
        var step = Math.Max(peak.Width / 2, spacing);
        for (
            double inner = 0, outer = step;
            inner < Reach * Math.Max(peak.Width, spacing);
            (inner, outer) = (outer, Math.Max(outer + step, 1.4 * outer)))
        {
            foreach (var (from, to) in (ReadOnlySpan<(double, double)>)[(-outer, -inner), (inner, outer)])
            {
                if ((LineFrom(peak.Centre + from), LineFrom(peak.Centre + to)) is var (first, end) && end > first)
                {
                    var middle = (frequencies[first] + frequencies[end - 1]) / 2;
                    rings.Add((Lorentzian(peak, middle), sums[end] - sums[first], countSums[end] - countSums[first]));
                }
            }
        }

        var (best, least) = (0.0, Deviance(0) - PeakCost);

        // The least height adds half as much again to the nearest lines.
        for (
            var height = 0.5 * Math.Max(1, Math.Pow(spacing / 4 / peak.Width, 2));
            height < Highest && rings.Count > 2;
            height *= 2)
        {
            var deviance = Deviance(height);
            if (deviance > least + 2 * PeakCost)
            {
                break;
            }

            (best, least) = deviance < least ? (height, deviance) : (best, least);
        }

        return best;

        // With the level of the surroundings at its own best value.
        double Deviance(double height)
        {
            double power = 1e-300,
                count = 1e-300,
                logs = 0;
            foreach (var ring in rings)
            {
                var factor = 1 + height * ring.Lorentzian;
                (power, count, logs) = (
                    power + ring.Power / factor,
                    count + ring.Count,
                    logs + ring.Count * Math.Log(factor));
            }

            return 2 * (count * Math.Log(power / count) + logs);
        }
    }
}
