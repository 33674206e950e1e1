using System.Numerics;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Ambient;

/// <summary>
/// The Fourier transforms of all the records in order of frequency, less the lines that tones cover. Each channel has
/// unit variance, and a line's power is a one-sided density.
/// </summary>
internal sealed class AmbientLines
{
    /// <summary>A cosine taper over this share of the record keeps a tone's and a drift's leakage near them.</summary>
    public const double Taper = 0.04;

    /// <summary>The taper makes neighbouring lines alike, so this many count as one: N·Σw⁴ / (Σw²)².</summary>
    public const double LinesPerFreedom = (1 - Taper * 93 / 128) / ((1 - Taper * 5 / 8) * (1 - Taper * 5 / 8));

    /// <summary>The first lines hold what is left of an offset and a drift.</summary>
    private const int FirstBin = 3;

    public AmbientLines(IReadOnlyList<Measurement> measurements)
    {
        Scales = new ChannelScales(measurements).Outputs;
        var records = measurements.Select(Transform).ToList();
        var longest = records.MaxBy(record => record.Lines.Count);
        (SpacingHz, TonesHz) = (longest.SpacingHz, [.. records.SelectMany(record => record.TonesHz).Order()]);
        var lines = records.SelectMany((record, r) => record.Lines.Select(k => (Record: r, Line: k))).ToArray();
        FrequenciesHz = Array.ConvertAll(lines, one => (one.Line + FirstBin) * records[one.Record].SpacingHz);
        Array.Sort(FrequenciesHz, lines);
        IsOfLongest = Array.ConvertAll(lines, one => records[one.Record].Lines == longest.Lines);
        Channels =
            [.. Scales.Select((_, o) => Array.ConvertAll(lines, one => records[one.Record].Spectra[o][one.Line]))];
    }

    public double[] FrequenciesHz { get; }

    /// <summary>By [channel][line].</summary>
    public Complex[][] Channels { get; }

    /// <summary>Each channel's standard deviation.</summary>
    public double[] Scales { get; }

    /// <summary>The distance between the lines of the longest record.</summary>
    public double SpacingHz { get; }

    /// <summary>Whether each line is of the longest record.</summary>
    public bool[] IsOfLongest { get; }

    public double[] TonesHz { get; }

    public int Count => FrequenciesHz.Length;

    /// <summary>The first line at or above a frequency.</summary>
    public int From(double hz) => Array.BinarySearch(FrequenciesHz, hz) is var found && found < 0 ? ~found : found;

    /// <summary>The signal wᴴ·Y on some lines.</summary>
    public Complex[] Project(Complex[] filter, int first, int end)
    {
        var signal = new Complex[end - first];
        foreach (var (o, channel) in Channels.Index())
        {
            var weight = Complex.Conjugate(filter[o]);
            for (var k = first; k < end; k++)
            {
                signal[k - first] += weight * channel[k];
            }
        }

        return signal;
    }

    /// <summary>Cuts some lines into runs over which a spectrum with these peaks hardly changes.</summary>
    /// <param name="first">The first line.</param>
    /// <param name="end">One past the last.</param>
    /// <param name="peaks">The peaks.</param>
    /// <param name="fineness">A run's width as a share of its distance from the nearest pole.</param>
    /// <param name="widestHz">The widest run.</param>
    public List<Range> Divide(int first, int end, IReadOnlyList<Resonance> peaks, double fineness, double widestHz)
    {
        var runs = new List<Range>();
        for (int next; first < end; first = next)
        {
            var hz = FrequenciesHz[first];
            var width = peaks.Select(peak => fineness * double.Hypot(hz - peak.Hz, peak.WidthHz)).Append(widestHz)
                .Min();
            next = Math.Clamp(From(hz + width), first + 1, end);
            runs.Add(first..next);
        }

        return runs;
    }

    private (SplitComplex[] Spectra, List<int> Lines, double SpacingHz, List<double> TonesHz) Transform(
        Measurement record)
    {
        var length = Fft.LongestSmooth(record.Length);
        var (fft, spacing) = (new Fft(length), 1 / (length * record.SamplePeriodSeconds));
        int[] bins = [.. Enumerable.Range(FirstBin, (length - 1) / 2 - FirstBin)];
        var spectra = Windowed(Taper);
        var tones = ToneLines.Of(Windowed(1), bins.Length);
        var isCovered = new bool[bins.Length];
        foreach (var (line, reach) in tones)
        {
            isCovered.AsSpan(Math.Max(line - reach, 0)..Math.Min(line + reach + 1, bins.Length)).Fill(true);
        }

        foreach (var (o, lag) in (record.OutputLagsSeconds ?? []).Index())
        {
            spectra[o] = SplitComplex.Of(bins.Length, k =>
                spectra[o][k] * Complex.FromPolarCoordinates(1, -Math.Tau * bins[k] * spacing * lag));
        }

        List<int> lines = [.. Enumerable.Range(0, bins.Length).Where(k => !isCovered[k])];
        return (spectra, lines, spacing, tones.ConvertAll(tone => bins[tone.Line] * spacing));

        SplitComplex[] Windowed(double taper)
        {
            var window = MathNet.Numerics.Window.Tukey(length, taper);
            var toDensity = Math.Sqrt(2 * record.SamplePeriodSeconds / Cholesky.Dot(window, window));
            return fft.Real(
                [.. record.Outputs.Select((samples, o) => (Apply(window, samples), toDensity / Scales[o]))], bins);
        }
    }

    private static ArraySegment<double> Apply(double[] window, double[] samples)
    {
        var (mean, windowed) = (Statistics.Mean(samples), new double[window.Length]);
        for (var n = 0; n < window.Length; n++)
        {
            windowed[n] = window[n] * (samples[n] - mean);
        }

        return windowed;
    }
}
