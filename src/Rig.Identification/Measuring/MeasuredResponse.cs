using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Measuring;

/// <summary>The frequencies of one block, and each output's energy there that no smooth response explains.</summary>
internal sealed record MeasuredSpan(double Low, double High, double[] Unexplained);

/// <summary>
/// The response, its variance and the noise, measured block by block by the local rational method. It knows no pole of
/// any model, so it shows what a model misses, and says how much of the data any linear model could explain.
/// </summary>
internal sealed class MeasuredResponse
{
    /// <summary>A block has this many excited lines for each coefficient.</summary>
    private const double LinesPerTerm = 3;

    /// <summary>
    /// Long records take wider blocks: up to this share of their frequency, and this share of all the lines.
    /// </summary>
    private const double ShareOfFrequency = 0.03, ShareOfLines = 1.0 / 200;

    /// <summary>A line takes about as long here as this many do in a pass of the fit.</summary>
    private const int LineWork = 8;

    /// <param name="data">The data.</param>
    /// <param name="delays">
    /// Samples of delay that are still in each output. They are turned out, to keep it smooth.
    /// </param>
    public MeasuredResponse(SpectralData data, double[] delays)
    {
        Data = data;
        var rows = Rows();
        var ranges = Divide(rows);
        var work = LineWork * data.Outputs * (rows.Length / ranges.Count);
        var blocks = data.Source.Workload.ForEach(ranges.Count, work, b =>
        {
            var block = new MeasuredBlock(data, delays, new ArraySegment<Row>(rows)[ranges[b]]);
            return (Points: block.Points(), Span: new MeasuredSpan(block.Low, block.High, block.Unexplained));
        });
        Points = [.. blocks.SelectMany(block => block.Points)];
        CoherentShare = blocks.Average(block =>
            block.Points.Count > 0 && block.Points.Average(point => point.Coherence.Max()) > 0.5 ? 1 : 0);
        Spans = [.. blocks.Select(block => block.Span)];
        Unexplained = [.. delays.Select((_, o) => Spans.Sum(span => span.Unexplained[o]))];
    }

    public SpectralData Data { get; }

    /// <summary>The share of the blocks in which the inputs explain most of some output.</summary>
    public double CoherentShare { get; }

    public IReadOnlyList<MeasuredPoint> Points { get; }

    public IReadOnlyList<MeasuredSpan> Spans { get; }

    /// <summary>
    /// For each output, the energy on the excited lines that no smooth response explains, as <see cref="Energy"/>
    /// counts it.
    /// </summary>
    public double[] Unexplained { get; }

    /// <summary>One output's energy on the excited lines of some signals by [record][output].</summary>
    /// <param name="data">The data.</param>
    /// <param name="signals">The signals.</param>
    /// <param name="output">The output.</param>
    /// <param name="span">The frequencies, if not all.</param>
    public static double Energy(SpectralData data, SplitComplex[][] signals, int output, MeasuredSpan? span = null) =>
        data.Records.Select((record, r) =>
        {
            var (first, end) = span is null ? (0, record.Lines.Count) : record.Lines.Within(span.Low, span.High);
            var (signal, (excited, skipped)) = (signals[r][output], record.Inputs.Kinds);
            return (skipped.Length == 0 ? signal.Energy(first, end)
                : excited.Where(k => k >= first && k < end).Sum(signal.Power)) / record.Length;
        }).Sum();

    /// <summary>The excited lines of all the records, in order of frequency.</summary>
    private Row[] Rows()
    {
        var (rows, count) = (new Row[Data.Records.Sum(record => record.Inputs.Kinds.Excited.Length)], 0);
        foreach (var (r, record) in Data.Records.Index())
        {
            foreach (var line in record.Inputs.Kinds.Excited)
            {
                rows[count++] = new(r, line, record.Lines[line]);
            }
        }

        return Data.Records.Length == 1 ? rows : [.. rows.OrderBy(row => row.Frequency)];
    }

    private List<Range> Divide(Row[] rows)
    {
        var carriers = Math.Max(Data.Inputs, Data.Longest.References.Length) + MeasuredBlock.Transients(Data);
        var least = (int)(LinesPerTerm * (LocalRational.Terms * carriers + 2));
        var (lines, blocks) = (Data.Longest.Lines, new List<Range>());
        for (int first = 0, end; first < rows.Length; first = end)
        {
            var (from, to) = lines.Within(rows[first].Frequency, (1 + ShareOfFrequency) * rows[first].Frequency);
            var widest = Math.Min((to - from) * (double)rows.Length / lines.Count, ShareOfLines * rows.Length);
            var width = Math.Max(least, (int)widest);
            end = rows.Length - first < 2 * width ? rows.Length : first + width;
            blocks.Add(first..end);
        }

        return blocks;
    }
}
