using Rig.Identification.Numerics;
using Rig.Identification.Scoring;

namespace Rig.Identification.Ambient;

/// <summary>The mean power of some neighbouring lines, and how many independent lines they are worth.</summary>
internal readonly record struct PooledLines(double Hz, double Power, double Count);

/// <summary>
/// Fits S = e^(βl + γl²) · (c + Σ (aⱼ + bⱼuⱼ) / (1 + uⱼ²)) to one signal's lines, with l = ln(f / f₀) and uⱼ the offset
/// from peak j. The lines of steady random motion are independent and Gaussian, so −2 log-likelihood is
/// 2 Σ (ln S + |Y|² / S) (Whittle, 1953; for modes, Au, Operational Modal Analysis, 2017). Fisher's scoring finds its
/// least, and the inverse of Fisher's information is the covariance. The slope β serves any sensor and a coloured
/// force, and bⱼ is the skew of a mode that shares its forces with the others.
/// </summary>
internal sealed class WhittleFit
{
    /// <summary>
    /// Standard deviations of β, γ and the log of a width, which only keep a weak peak's fit in bounds.
    /// </summary>
    private const double SlopeSpread = 4, BendSpread = 5, WidthSpread = 3;

    /// <summary>The same for a frequency, in its widths.</summary>
    private const double PlaceSpread = 8;

    private const int MostSteps = 160, Slope = 0, Bend = 1, Level = 2, PerPeak = 4;

    /// <summary>It has converged when a step gains less deviance than this, or half of all the steps do.</summary>
    private const double Tolerance = 0.003, Creep = 0.5;

    /// <summary>A deviance this many standard deviations above its mean is a misfit.</summary>
    private const double MisfitSigmas = 2.5;

    private readonly PooledLines[] cells;
    private readonly Resonance[] starts;
    private readonly double[] logs;
    private readonly double unit;

    /// <summary>The inverse variance of each parameter about zero; infinite for one that is held there.</summary>
    private readonly double[] priors;

    /// <summary>
    /// β, γ and c; then for each peak a, b, its shift in starting widths, and the log of its widening.
    /// </summary>
    private readonly double[] values;

    private readonly Cholesky information;

    /// <param name="cells">The lines.</param>
    /// <param name="centreHz">The frequency f₀.</param>
    /// <param name="starts">The peaks.</param>
    /// <param name="free">How many of the first may move.</param>
    /// <param name="bends">Whether γ is free, as for the rival of a peak.</param>
    public WhittleFit(PooledLines[] cells, double centreHz, Resonance[] starts, int free, bool bends = false)
    {
        (this.cells, this.starts, unit) = (cells, starts, cells.Average(cell => cell.Power) + 1e-300);
        logs = Array.ConvertAll(cells, cell => Math.Log(cell.Hz / centreHz));
        (values, priors) =
            (new double[Level + 1 + PerPeak * starts.Length], new double[Level + 1 + PerPeak * starts.Length]);
        priors[Slope] = Math.Pow(SlopeSpread, -2);
        priors[Bend] = bends ? Math.Pow(BendSpread, -2) : double.PositiveInfinity;
        values[Level] = Low(cell => cell.Power / unit) + 1e-12;
        foreach (var (j, peak) in starts.Index())
        {
            var at = First(j);
            values[at] = StartingHeight(peak);
            priors[at + 2] = j < free ? Math.Pow(PlaceSpread, -2) : double.PositiveInfinity;
            priors[at + 3] = j < free ? Math.Pow(WidthSpread, -2) : double.PositiveInfinity;
        }

        (information, Converged) = Descend();
        Deviance = DevianceAt(values);

        // The deviance of a mean of n exponential powers has the mean 1 + 1 / (6n).
        var freedoms = Math.Max(cells.Length - priors.Count(double.IsFinite), 1);
        var level = Deviance / cells.Average(cell => 1 + 1 / (6 * cell.Count));
        FitsWell = level < Statistics.ChiSquareLimit(freedoms, MisfitSigmas);
        Scatter = FitsWell ? 1 : level / freedoms;
    }

    /// <summary>Twice the log-likelihood by which it falls short of a perfect fit.</summary>
    public double Deviance { get; }

    public bool Converged { get; }

    public bool FitsWell { get; }

    /// <summary>
    /// The <see cref="Score"/>'s ν: how many times more the lines scatter than steady motion's would.
    /// </summary>
    public double Scatter { get; }

    /// <summary>
    /// Whether a force whose spectrum bends would fit clearly better, by Rao's score test of γ. Over a wide band that
    /// shows a misfit long before the deviance does.
    /// </summary>
    public bool IsBent
    {
        get
        {
            var (matrix, gradient) = Equations(freesBend: true);
            var whitened = new Cholesky(matrix, values.Length).Forward(gradient);
            var held = information.Forward(Equations().Gradient);
            return Cholesky.Dot(whitened, whitened) - Cholesky.Dot(held, held) > Score.TermCharge(1);
        }
    }

    /// <summary>Whether more of the misfit lies above a frequency than below it.</summary>
    public bool IsWorseAbove(double hz)
    {
        var peaks = Peaks(values);
        return cells.Select((cell, c) => Math.Sign(cell.Hz - hz) * (DevianceAt(values, peaks, c) - 1)).Sum() > 0;
    }

    public Resonance Peak(int j) => Peak(values, j);

    /// <summary>The density that a peak adds at its top.</summary>
    public double Height(int j) => unit * values[First(j)];

    /// <summary>That over the density of all the rest there.</summary>
    public double Prominence(int j) => values[First(j)] / Math.Max(
        values[Level] + Enumerable.Range(0, starts.Length).Where(other => other != j)
            .Sum(other => values[First(other)] * Peak(other).Height(Peak(j).Hz)),
        1e-12);

    public double FrequencyStd(int j) => starts[j].WidthHz * Std(First(j) + 2);

    public double DampingStd(int j) => Peak(j).Damping * Std(First(j) + 3);

    private static int First(int peak) => Level + 1 + PerPeak * peak;

    /// <summary>The height that the top shows; for a peak beyond the lines, one whose skirt lies under them.</summary>
    private double StartingHeight(Resonance peak) => peak.Hz < cells[0].Hz || peak.Hz > cells[^1].Hz
        ? Low(cell => cell.Power / unit / peak.Height(cell.Hz)) / starts.Length
        : cells.Sum(cell => cell.Count * Math.Pow(peak.Height(cell.Hz), 2) * cell.Power / unit)
            / cells.Sum(cell => cell.Count * Math.Pow(peak.Height(cell.Hz), 3));

    /// <summary>Half of the value that a tenth of the cells stay under.</summary>
    private double Low(Func<PooledLines, double> value) => cells.Select(value).Order().ElementAt(cells.Length / 10) / 2;

    private double Std(int parameter) =>
        information.InverseRoot(parameter) is var root ? Math.Sqrt(Scatter * Cholesky.Dot(root, root)) : 0;

    private Resonance Peak(double[] at, int j) => new(
        starts[j].Hz + at[First(j) + 2] * starts[j].WidthHz, starts[j].WidthHz * Math.Exp(at[First(j) + 3]));

    /// <summary>Levenberg and Marquardt's steps on the scoring equations.</summary>
    private (Cholesky Information, bool Converged) Descend()
    {
        var (count, restraint, cost) = (values.Length, 1e-3, Cost(values));
        var (matrix, gradient) = Equations();
        var halfway = cost;
        for (var step = 0; step < MostSteps; step++)
        {
            halfway = step == MostSteps / 2 ? cost : halfway;
            double[] restrained = [.. matrix];
            for (var p = 0; p < count; p++)
            {
                restrained[p * count + p] *= 1 + restraint;
            }

            var change = new Cholesky(restrained, count).Solve(gradient);
            double[] trial = [.. values.Select((value, p) => double.IsFinite(priors[p]) ? value + change[p] : 0)];
            var gain = cost - Cost(trial);
            if (gain > 0)
            {
                trial.CopyTo(values, 0);
                (matrix, gradient) = Equations();
                cost -= gain;
            }

            if (Math.Abs(gain) < Tolerance && restraint < 1)
            {
                return (new(matrix, count), true);
            }

            restraint = gain > 0 ? restraint / 3 : Math.Max(restraint * 4, 1e-9);
        }

        // A background that tends to nothing creeps on without moving the peak.
        return (new(matrix, count), halfway - cost < Creep);
    }

    private double Cost(double[] at) =>
        DevianceAt(at) + at.Select((value, p) => double.IsFinite(priors[p]) ? priors[p] * value * value : 0).Sum();

    private double DevianceAt(double[] at)
    {
        var (peaks, deviance) = (Peaks(at), 0.0);
        for (var c = 0; c < cells.Length; c++)
        {
            deviance += DevianceAt(at, peaks, c);
        }

        return double.IsFinite(deviance) && peaks.All(peak => peak.Hz > 0) ? deviance : double.MaxValue;
    }

    private double DevianceAt(double[] at, Resonance[] peaks, int cell)
    {
        var ratio = cells[cell].Power / unit / Spectrum(at, peaks, cell, null) + 1e-300;
        return 2 * cells[cell].Count * (ratio - 1 - Math.Log(ratio));
    }

    private Resonance[] Peaks(double[] at) => [.. starts.Select((_, j) => Peak(at, j))];

    /// <summary>Fisher's information Σ n·g·gᵀ and the score Σ n·(P/S − 1)·g, where g is the gradient of ln S.</summary>
    private (double[] Matrix, double[] Gradient) Equations(bool freesBend = false)
    {
        var (count, peaks) = (values.Length, Peaks(values));
        double[] restraints = [.. priors];
        restraints[Bend] = freesBend ? Math.Pow(BendSpread, -2) : priors[Bend];
        double[] matrix = new double[count * count], gradient = new double[count], slopes = new double[count];
        int[] moving = [.. Enumerable.Range(0, count).Where(p => double.IsFinite(restraints[p]))];
        for (var c = 0; c < cells.Length; c++)
        {
            var error = cells[c].Power / unit / Spectrum(values, peaks, c, slopes) - 1;
            for (var i = 0; i < moving.Length; i++)
            {
                var (p, weighted) = (moving[i], cells[c].Count * slopes[moving[i]]);
                gradient[p] += weighted * error;
                for (var j = 0; j <= i; j++)
                {
                    matrix[p * count + moving[j]] += weighted * slopes[moving[j]];
                }
            }
        }

        for (var p = 0; p < count; p++)
        {
            matrix[p * count + p] += double.IsFinite(restraints[p]) ? restraints[p] : 1;
            gradient[p] -= double.IsFinite(restraints[p]) ? restraints[p] * values[p] : 0;
        }

        return (matrix, gradient);
    }

    /// <summary>S at a cell, and the gradient of its logarithm if there is room for it.</summary>
    private double Spectrum(double[] at, Resonance[] peaks, int cell, double[]? slopes)
    {
        var (hz, log, sum) = (cells[cell].Hz, logs[cell], at[Level]);
        for (var j = 0; j < peaks.Length; j++)
        {
            var (p, offset) = (First(j), peaks[j].Offset(hz));
            var height = 1 / (1 + offset * offset);
            var own = (at[p] + at[p + 1] * offset) * height;
            sum += own;
            if (slopes is not null)
            {
                var rate = (at[p + 1] - 2 * offset * own) * height;
                (slopes[p], slopes[p + 1]) = (height, offset * height);
                slopes[p + 2] = -rate * peaks[j].Hz * starts[j].WidthHz / (peaks[j].WidthHz * hz);
                slopes[p + 3] = -rate * offset;
            }
        }

        if (slopes is not null)
        {
            (slopes[Slope], slopes[Bend], slopes[Level]) = (log, log * log, 1);
            for (var p = Level; p < slopes.Length; p++)
            {
                slopes[p] /= sum;
            }
        }

        return sum * Math.Exp(log * (at[Slope] + log * at[Bend]));
    }
}
