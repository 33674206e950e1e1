using System.Numerics;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Curves;

/// <summary>
/// States frequency responses as spectral data: each curve is one output Y = H·U of a common input U that has no phase.
/// They have no sample rate, so one is chosen that puts every line below half of it and near a bin of its own.
/// </summary>
internal static class CurveSpectra
{
    /// <summary>
    /// The scan for peaks visits every bin, so lines that would need more bins than this are thinned.
    /// </summary>
    private const int MostBins = 1 << 18;

    /// <summary>
    /// Files print a frequency to about six digits, so a line within this share of its bin lies on it.
    /// </summary>
    private const double Rounding = 1e-5;

    /// <summary>Gaps are whole multiples of the least if none is further from one than this.</summary>
    private const double WholeGap = 0.1;

    /// <summary>The curves with at most one line in each bin.</summary>
    public static CurveSet Thinned(CurveSet set)
    {
        var bins = Bins(set.FrequenciesHz, Spacing(set.FrequenciesHz));
        return set.On([.. Enumerable.Range(0, bins.Length).Where(k => k == 0 || bins[k] > bins[k - 1])]);
    }

    /// <param name="set">Curves that have been <see cref="Thinned"/>.</param>
    /// <param name="measured">The band that was measured, of which they may be a part.</param>
    /// <param name="workload">The workload.</param>
    public static SpectralData Of(CurveSet set, Band measured, Workload workload)
    {
        var (lines, period) = Grid(set.FrequenciesHz);
        var typical = Math.Sqrt(set.Drive.Average(level => level * level));
        var drive = Array.ConvertAll(set.Drive, level => level / typical);
        var sizes = Array.ConvertAll(set.Curves, curve =>
            Math.Sqrt(curve.Values.Select((value, k) => (value * drive[k]).Power()).Average()));
        var (root, impulse) = (Math.Sqrt(lines.Length), new double[lines.Length]);
        impulse[0] = root;
        var record = new RecordSpectrum
        {
            Measurement = 0,
            Start = 0,
            Lines = lines,
            Inputs = new(lines, [SplitComplex.Of(lines.Count, k => root * drive[k])]),
            Outputs = [.. set.Curves.Select((curve, c) =>
                SplitComplex.Of(lines.Count, k => curve.Values[k] * (root * drive[k] / sizes[c])))],
            Precisions = Array.ConvertAll(set.Curves, curve =>
                drive.Select((level, k) => curve.Precision?[k] / (level * level) ?? 1).ToArray()),
            Drives = [new(impulse, 1, 0)],
            Lags = new double[sizes.Length],
        };
        var channels = new Measurement([impulse], Array.ConvertAll(sizes, _ => Array.Empty<double>()), period)
        {
            OutputNames = Array.ConvertAll(set.Curves, curve => curve.Name),
        };
        return new Experiment([channels], new([1], sizes, []), workload)
        {
            Responses = record,
            IsImpulseResponse = true,
            Characters = [[new(IsImpact: true, IsDrift: false, Baseline: 0, QuietSamples: 0, Noise: 0)]],
            Fitted = (lines[0], lines[lines.Count - 1]),

            // A structure has modes above any analyser's span, and may have some below.
            IsCut = (lines.Bins[0] > CurveSet.FewestLines || set.Span.LowHz > measured.LowHz, true),
        }.Transform();
    }

    private static (LineGrid Lines, double Period) Grid(double[] frequencies)
    {
        var spacing = Spacing(frequencies);
        var bins = Bins(frequencies, spacing);
        for (var k = 1; k < bins.Length; k++)
        {
            bins[k] = Math.Max(bins[k], bins[k - 1] + 1);
        }

        // The top line stays clear of half the rate, where a mode would be warned of as an alias.
        var length = (int)BitOperations.RoundUpToPowerOf2((uint)(2.25 * bins[^1]));
        var isEven = frequencies.Zip(bins).All(line => Math.Abs(line.Second * spacing / line.First - 1) < Rounding);
        var places = isEven ? null : Array.ConvertAll(frequencies, hz => Math.Tau * hz / (length * spacing));
        return (new(length, bins, places), 1 / (length * spacing));
    }

    private static double Spacing(double[] frequencies)
    {
        double[] gaps = [.. frequencies.Skip(1).Zip(frequencies, (next, hz) => next - hz)];
        var least = gaps.Min();
        var isWhole = gaps.All(gap => Math.Abs(gap / least - Math.Round(gap / least)) < WholeGap);
        var spacing = isWhole ? gaps.Sum() / gaps.Sum(gap => Math.Round(gap / least)) : least;
        return Math.Max(spacing, frequencies[^1] / MostBins);
    }

    private static int[] Bins(double[] frequencies, double spacing)
    {
        var first = Math.Max(Math.Round(frequencies[0] / spacing), 1);
        return Array.ConvertAll(frequencies, hz => (int)(first + Math.Round((hz - frequencies[0]) / spacing)));
    }
}
