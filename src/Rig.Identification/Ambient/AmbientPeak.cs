using System.Numerics;
using Rig.Identification.Numerics;
using Rig.Identification.Scoring;

namespace Rig.Identification.Ambient;

/// <summary>One peak of ambient motion, fitted in the mixture of channels that shows it best.</summary>
internal sealed class AmbientPeak
{
    /// <summary>
    /// The lines are taken within this many widths: the most that the model still fits, down to the fewest. The skirts
    /// show the force's level, and the damping is known only as well as that is.
    /// </summary>
    public const double MostWidths = 384, FewestWidths = 12;

    /// <summary>They reach at least this many lines, and at most this factor in frequency.</summary>
    private const double FewestLines = 24, WidestFactor = 4;

    /// <summary>A peak this factor in frequency beyond those lines still bends them with its skirt.</summary>
    private const double SkirtFactor = 1.5;

    /// <summary>
    /// Pooling lines over this share of their distance from a pole changes their mean by under 0.5 %.
    /// </summary>
    private const double Fineness = 0.125;

    /// <summary>Peaks within this many summed widths are fitted together, or parted by shapes under this MAC.</summary>
    private const double CloseWidths = 4, DistinctMac = 0.8;

    /// <summary>A peak has a frequency, a width, a height and a skew.</summary>
    private const int Coefficients = 4;

    private readonly PooledLines[] cells;
    private readonly Resonance[] neighbours;
    private readonly int close;

    /// <param name="lines">The lines.</param>
    /// <param name="start">Where the peak is thought to be.</param>
    /// <param name="filter">A mixture that shows it, and its shape so far.</param>
    /// <param name="others">The other peaks.</param>
    /// <param name="widths">How many widths on either side may be used.</param>
    public AmbientPeak(
        AmbientLines lines,
        Resonance start,
        ModalFilter filter,
        IEnumerable<(Resonance Peak, ModalFilter Filter)> others,
        double widths)
    {
        var parted = others.ToLookup(other => start.Apart(other.Peak) < CloseWidths
            && Shapes.Mac(other.Filter.Shape, filter.Shape) < DistinctMac);
        Filter = ModalFilter.Of(lines, start, filter.Weights, parted[true].Select(other => other.Filter.Shape));
        var (least, most) = (Reach(FewestWidths), Reach(widths));
        var below = Math.Min(most, start.Hz * (1 - 1 / WidestFactor));
        var above = Math.Min(Math.Min(most, start.Hz * (WidestFactor - 1)), lines.FrequenciesHz[^1] - start.Hz);
        while (true)
        {
            var (low, high) = (start.Hz - below, start.Hz + above);
            neighbours = [.. parted[false].Select(other => other.Peak)
                .Where(peak => peak.Hz * SkirtFactor + FewestWidths * peak.WidthHz > low
                    && peak.Hz / SkirtFactor - FewestWidths * peak.WidthHz < high)
                .OrderBy(start.Apart)];
            close = neighbours.Count(peak => start.Apart(peak) < CloseWidths);
            cells = Pool(lines, low, high, [start, .. neighbours]);
            Fit = new(cells, start.Hz, [start, .. neighbours], 1 + close);
            if (Math.Max(below, above) <= least || (Fit.FitsWell && !Fit.IsBent))
            {
                break;
            }

            // A filter's edge or a missing neighbour spoils one side, and the other is kept.
            var cutsAbove = below <= least || (above > least && Fit.IsWorseAbove(start.Hz));
            (below, above) = cutsAbove ? (below, Math.Max(above / 2, least)) : (Math.Max(below / 2, least), above);
        }


        var without = new WhittleFit(cells, start.Hz, neighbours, close, bends: true);
        Gain = without.Deviance - Fit.Deviance;
        IsSeen = Peak.Hz > cells[0].Hz && Peak.Hz < cells[^1].Hz && Fit.Height(0) > 0
            && double.IsFinite(Fit.DampingStd(0));

        double Reach(double count) => Math.Max(count * start.WidthHz, FewestLines * lines.SpacingHz);
    }

    public ModalFilter Filter { get; }

    public WhittleFit Fit { get; }

    public Resonance Peak => Fit.Peak(0);

    /// <summary>Whether the fit ended on a peak among its lines.</summary>
    public bool IsSeen { get; }

    /// <summary>The deviance that the best fit without it loses.</summary>
    public double Gain { get; }

    public double Strength => IsSeen ? Math.Max(Gain, 0) / Fit.Scatter : 0;

    /// <summary>Its coefficients, and those of the mixture that was chosen for it.</summary>
    public int Freedoms => Coefficients + 2 * (Filter.Shape.Length - 1);

    /// <summary>The density at its top, summed over the channels.</summary>
    public double Power => Fit.Height(0);

    public double Charge(double sigmas) => Statistics.ChiSquareLimit(Freedoms, sigmas);

    /// <summary>The two peaks that the score prefers to this one; else null.</summary>
    public Resonance[]? Split()
    {
        Resonance[] halves =
            [.. ((double[])[-1, 1]).Select(side => new Resonance(Peak.Hz + side * Peak.WidthHz / 2, Peak.WidthHz / 2))];
        var two = new WhittleFit(cells, Peak.Hz, [.. halves, .. neighbours], 2 + close);
        var gain = (Fit.Deviance - two.Deviance) / two.Scatter;
        return gain > Statistics.ChiSquareLimit(Coefficients, Score.SigmasForAPole)
            && two.Height(0) > 0 && two.Height(1) > 0 && two.Peak(0).Apart(two.Peak(1)) > 1
            ? [two.Peak(0), two.Peak(1)]
            : null;
    }

    /// <summary>
    /// The mean of |z|⁴ over the squared mean of |z|², for the motion z around the peak: 2 for a mode under a random
    /// force, and 1 for a machine's tone however its speed wanders.
    /// </summary>
    public double Kurtosis(AmbientLines lines)
    {
        var reach = FewestWidths * Math.Max(Peak.WidthHz, lines.SpacingHz);
        int first = lines.From(Peak.Hz - reach), end = lines.From(Peak.Hz + reach);
        var spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)(4 * reach / lines.SpacingHz))];
        foreach (var (n, value) in lines.Project(Filter.Weights, first, end).Index()
            .Where(one => lines.IsOfLongest[first + one.Index]))
        {
            spectrum[(int)Math.Round(lines.FrequenciesHz[first + n] / lines.SpacingHz) % spectrum.Length] = value;
        }

        var powers = Array.ConvertAll(new Fft(spectrum.Length).Of(spectrum), z => z.Power());
        return Statistics.MeanSquare(powers, 0) / Math.Pow(powers.Average(), 2);
    }

    private PooledLines[] Pool(AmbientLines lines, double low, double high, Resonance[] peaks)
    {
        // Tones may have covered the lines there.
        var first = Math.Min(lines.From(low), lines.Count - (int)FewestLines);
        var end = Math.Max(lines.From(high), first + (int)FewestLines);
        var powers = Array.ConvertAll(lines.Project(Filter.Weights, first, end), value => value.Power());
        return [.. lines.Divide(first, end, peaks, Fineness, (high - low) / FewestLines).Select(run =>
        {
            var (from, count) = run.GetOffsetAndLength(end);
            return new PooledLines(
                Statistics.Mean(lines.FrequenciesHz.AsSpan(run)),
                Statistics.Mean(powers.AsSpan(from - first, count)),
                count / AmbientLines.LinesPerFreedom);
        })];
    }
}
