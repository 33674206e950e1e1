using Rig.Identification.Numerics;

namespace Rig.Identification.Spectra;

/// <summary>
/// Everything that a model is fitted to: an experiment's spectra over one band, in radians per sample.
/// </summary>
internal sealed class SpectralData
{
    /// <summary>An input on fewer lines than this, and than this share of them, is only a few tones.</summary>
    private const double FewTones = 150,
        FewTonesShare = 0.25;

    private readonly Lazy<double> excitedLines;
    private SpectralData? shifted;

    public SpectralData(Experiment source, RecordSpectrum[] records)
    {
        (Source, Records, Longest) = (source, records, records.MaxBy(record => record.Length)!);
        LineCount = records.Sum(record => record.Lines.Count);
        IsImpact = source.IsImpact;
        excitedLines = new(() => records.Sum(record => record.Inputs.EffectiveLines()));
    }

    public Experiment Source { get; }

    public RecordSpectrum[] Records { get; }

    public RecordSpectrum Longest { get; }

    public int LineCount { get; }

    public bool IsImpact { get; }

    public bool IsAveraged => Source.Averaged is not null || IsResponses;

    public bool IsResponses => Source.Responses is not null;

    public int Inputs => Longest.Inputs.Channels.Length;

    public int Outputs => Longest.Outputs.Length;

    public double Period => Source.Period;

    /// <summary>The finest distance between lines.</summary>
    public double Spacing => Longest.Lines.Spacing;

    public double Low => Longest.Lines[0];

    public double High => Longest.Lines[Longest.Lines.Count - 1];

    /// <summary>How many lines of equal power would spread the input as evenly over the band.</summary>
    public double ExcitedLines => excitedLines.Value;

    /// <summary>Whether the input is only a few tones.</summary>
    public bool IsSparse => !IsImpact && ExcitedLines < Math.Min(FewTonesShare * LineCount, FewTones);

    public double ToHz(double radiansPerSample) => radiansPerSample / (2 * Math.PI * Period);

    public double FromHz(double frequencyHz) => frequencyHz * 2 * Math.PI * Period;

    /// <summary>
    /// The same experiment with other shifts. Rival delays ask for the same ones in turn, so the last is kept.
    /// </summary>
    public SpectralData Shifted(int[] shifts) =>
        shifts.SequenceEqual(Source.Shifts)
            ? this
            : shifted =
                shifted?.Source.Shifts.SequenceEqual(shifts) == true
                    ? shifted
                    : (Source with { Shifts = shifts }).Transform();

    /// <summary>The same lines with other signals on them.</summary>
    public SpectralData With(Func<RecordSpectrum, int, RecordSpectrum> change) =>
        new(Source, [.. Records.Select(change)]);

    /// <summary>
    /// These data, whose lines have no gaps, on only those that another experiment on the same samples fits.
    /// </summary>
    public SpectralData Confined(Experiment narrower) => new(narrower, Array.ConvertAll(Records, record =>
    {
        var lines = LineGrid.Between(record.Length, narrower.Fitted.Low, narrower.Fitted.High);
        return lines.Count == record.Lines.Count ? record : record with
        {
            Lines = lines,
            Inputs = new(lines, Array.ConvertAll(record.Inputs.Channels, Slice)),
            Outputs = Array.ConvertAll(record.Outputs, Slice),
            References = Array.ConvertAll(record.References, Slice),
        };

        SplitComplex Slice(SplitComplex all) => all.Slice(lines.Bins[0] - record.Lines.Bins[0], lines.Count);
    }));

    public SpectralData WithOutputs(SplitComplex[][] outputs) =>
        With((record, r) => record with { Outputs = outputs[r] });

    public TResult[] ForEachOutput<TResult>(Func<int, TResult> work) =>
        Source.Workload.ForEach(Outputs, LineCount, work);

    /// <summary>A value for each [record][output].</summary>
    public TResult[][] Table<TResult>(Func<int, int, TResult> work)
    {
        var byOutput = ForEachOutput(output => Records.Select((_, r) => work(r, output)).ToArray());
        return [.. Records.Select((_, r) => Array.ConvertAll(byOutput, values => values[r]))];
    }
}
