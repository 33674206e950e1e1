using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Scoring;

/// <summary>
/// The ν of the score, measured for one pole. Its response is slid along the frequency axis to places where nothing was
/// fitted, and ν is what it would gain there, in units of what the noise model expects. Sliding keeps the response's
/// shape over the sensors and its envelope in time, so ν counts noise that is shared, or that comes when the mode
/// rings. It is the periodogram estimate of a score's long-run variance.
/// </summary>
internal static class Scatter
{
    /// <summary>How many places are tried on either side.</summary>
    private const int Slides = 12;

    /// <summary>
    /// A dozen places show the split between two directions only roughly, so this share of it is taken.
    /// </summary>
    private const double MostSkew = 0.8;

    /// <summary>
    /// The factor on the χ² that a pole must gain, which is 1 unless the residual is clearly above the noise model; and
    /// the freedoms from which it is known.
    /// </summary>
    public static (double Level, double Freedoms) ForEvidence(Neighbourhood near)
    {
        var (gains, perLine, _) = Measure(near, stretch => stretch.Own, stretch => stretch.Residual);

        // After a hit the first places hold the mode's own misfit, which would not be there without the mode. A median
        // is blind to them, and as good as a mean of half as many.
        var (typical, places) = near.Data.IsImpact
            ? (Statistics.Median(gains) / Math.Log(2), gains.Length / 2.0)
            : (gains.Average(), gains.Length);
        var level = Math.Max(Clear(typical, places), near.Data.IsImpact ? 1 : perLine);
        return (level, level > 1 ? 2 * Math.Max(places, Slides) : double.MaxValue);
    }

    /// <summary>
    /// The factors on the variances of a pole's place along a direction and across it, as a sandwich estimator gives
    /// them. They differ under distortion: a mode whose stiffness follows its amplitude wanders in frequency more than
    /// in damping.
    /// </summary>
    /// <param name="near">The lines around the pole.</param>
    /// <param name="residual">Their residual.</param>
    /// <param name="along">The direction, in the model's variable.</param>
    /// <param name="isDistorted">
    /// Whether distortion is known to be there, so that no level needs to be clear of chance.
    /// </param>
    public static (double Along, double Across) ForErrorBars(
        Neighbourhood near,
        Func<Stretch, Complex[]> residual,
        Complex along,
        bool isDistorted)
    {
        var (gains, perLine, pseudo) = Measure(
            near,
            stretch => [.. stretch.Own.Zip(stretch.Offsets, (own, offset) => own * along / offset)],
            residual);

        // A nonlinear ring-down's own misfit is the same after every hit, and the median is blind to it.
        var measured =
            !isDistorted ? Clear(gains.Average(), gains.Length)
            : near.Data.IsImpact ? Statistics.Median(gains) / Math.Log(2)
            : gains.Average();
        var level = isDistorted && near.Data.IsImpact ? measured : Math.Max(measured, perLine);
        var skew = isDistorted && !near.Data.IsImpact ? MostSkew * pseudo : 0;
        return (level * (1 + skew), level * (1 - skew));
    }

    /// <summary>
    /// Only a level that chance would not give is used, so that a good record's error bars gain no noise.
    /// </summary>
    private static double Clear(double level, double count) => level > Statistics.MeanPowerLimit(count) ? level : 1;

    /// <summary>
    /// The gain at each place; the level of the lines under the response taken one by one; and how much of the gains
    /// lies in phase with the response, from −1 to 1, which the product of each two opposite places shows.
    /// </summary>
    private static (double[] Gains, double PerLine, double Pseudo) Measure(
        Neighbourhood near,
        Func<Stretch, Complex[]> response,
        Func<Stretch, Complex[]> residual)
    {
        double[] gains = new double[2 * Slides],
            sizes = new double[2 * Slides];
        double seen = 0,
            expected = 1e-300,
            squares = 1e-300,
            pseudo = 0;
        foreach (var stretch in near.Stretches)
        {
            var (own, left, lineCount) = (response(stretch), residual(stretch), stretch.Roots.Length);
            using Scratch whitened = new(4 * lineCount), running = new(lineCount + 1);
            Span<Complex> template = whitened.Pairs[..lineCount], errors = whitened.Pairs[lineCount..];
            var powerSums = running.Values;
            powerSums[0] = 0;
            for (var k = 0; k < lineCount; k++)
            {
                (template[k], errors[k]) = (own[k] * stretch.Roots[k], left[k] * stretch.Roots[k]);
                var power = template[k].Power();
                powerSums[k + 1] = powerSums[k] + power;
                seen += power * errors[k].Power() / 2;
                (expected, squares) = (expected + power, squares + power * power);
            }

            // A hit's response is smooth over its width, and a steady input's changes from each line to the next.
            var width = near.Data.IsImpact ? near.Pole.Width / stretch.Record.Lines.Spacing : 1;
            var step = (int)Math.Max(1, Math.Min(Math.Round(width), template.Length / (2 * Slides)));
            Complex opposite = 0;
            for (var place = 0; place < gains.Length; place++)
            {
                var slide = step * (place / 2 + 1) * (place % 2 * 2 - 1);
                int first = Math.Max(-slide, 0),
                    count = template.Length - Math.Abs(slide);
                if (count > 0)
                {
                    var sum = Vectors.Product(template.Slice(first, count), errors[(first + slide)..]);
                    (pseudo, opposite) = (pseudo + (slide > 0 ? 2 * (sum * opposite).Real : 0), sum);
                    gains[place] += sum.Power();
                    sizes[place] += 2 * (powerSums[first + count] - powerSums[first]);
                }
            }
        }

        // A place beyond the band's edge holds little of the response. The fit itself takes up some two lines' worth.
        var lines = expected * expected / squares;
        double[] inside =
        [
            .. gains.Zip(sizes).Where(one => one.Second > 0.5 * expected).Select(one => one.First / one.Second),
        ];
        var perLine = Clear(seen / expected, lines);
        return (
            inside.Length > 0 ? inside : [1],
            perLine > 1 ? perLine / Math.Max(1 - 2 / lines, 0.5) : 1,
            pseudo / (gains.Sum() + 1e-300));
    }
}
