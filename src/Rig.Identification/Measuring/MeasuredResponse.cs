using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Measuring;

/// <summary>
/// One point of a measured response. Values are by [output] or [output][input], for channels of unit variance.
/// </summary>
/// <param name="Frequency">Where it lies.</param>
/// <param name="Low">The lowest frequency that it stands for.</param>
/// <param name="High">The highest.</param>
/// <param name="Response">The response from the inputs' samples to the outputs'.</param>
/// <param name="Variance">Its variance.</param>
/// <param name="Coherence">The share of each output's power that the inputs explain.</param>
/// <param name="NoisePower">What they leave unexplained on an excited line, over the record's length.</param>
internal sealed record MeasuredPoint(
    double Frequency,
    double Low,
    double High,
    Complex[][] Response,
    double[][] Variance,
    double[] Coherence,
    double[] NoisePower);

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
    private const double ShareOfFrequency = 0.03,
        ShareOfLines = 1.0 / 200;

    /// <summary>
    /// A new point is drawn when the response has changed by this share, among this many places in a block.
    /// </summary>
    private const double PointChange = 0.1,
        PlacesPerBlock = 48,
        PlacesPerSmoothBlock = 3;

    /// <summary>
    /// No point is drawn on a line with under this share of the input's power in its block, or in the record.
    /// </summary>
    private const double DarkInBlock = 1e-2,
        DarkInRecord = 1e-8;

    private readonly SpectralData data;
    private readonly double[] delays;

    /// <param name="data">The data.</param>
    /// <param name="delays">
    /// Samples of delay that are still in each output. They are turned out, to keep it smooth.
    /// </param>
    public MeasuredResponse(SpectralData data, double[] delays)
    {
        (this.data, this.delays) = (data, delays);
        var rows = data
            .Records.SelectMany((record, r) => record.Inputs.Kinds.Excited.Select(k => new Row(r, k, record.Lines[k])))
            .ToArray();
        if (data.Records.Length > 1)
        {
            rows = [.. rows.OrderBy(row => row.Frequency)];
        }

        var blocks = Divide(rows);
        var fitted = data.Source.Workload.ForEach(blocks.Count, rows.Length * data.Outputs / blocks.Count, b =>
            Fit(rows[blocks[b]]));
        Points = [.. fitted.SelectMany(block => block.Points)];
        CoherentShare = fitted.Average(block =>
            block.Points.Count > 0 && block.Points.Average(point => point.Coherence.Max()) > 0.5 ? 1 : 0);
        Unexplained = [.. delays.Select((_, o) => fitted.Sum(block => block.Unexplained[o]))];
    }

    public SpectralData Data => data;

    /// <summary>The share of the blocks in which the inputs explain most of some output.</summary>
    public double CoherentShare { get; }

    public IReadOnlyList<MeasuredPoint> Points { get; }

    /// <summary>
    /// For each output, the energy on the excited lines that no smooth response explains, as <see cref="Energy"/>
    /// counts it.
    /// </summary>
    public double[] Unexplained { get; }

    /// <summary>
    /// A hit's spectrum is as smooth as a transient, so there the two cannot be told apart; a mean period has none.
    /// </summary>
    private int Transients => data.IsImpact || data.IsAveraged ? 0 : data.Records.Length;

    /// <summary>One output's energy on the excited lines of some signals by [record][output].</summary>
    public static double Energy(SpectralData data, SplitComplex[][] signals, int output) =>
        data.Records.Select(
                (record, r) => record.Inputs.Kinds.Excited.Sum(k => signals[r][output].Power(k)) / record.Length)
            .Sum();

    private List<Range> Divide(Row[] rows)
    {
        var carriers = Math.Max(data.Inputs, data.Longest.References.Length) + Transients;
        var least = (int)(LinesPerTerm * (LocalRational.Terms * carriers + 2));
        var blocks = new List<Range>();
        for (int first = 0, end; first < rows.Length; first = end)
        {
            var (from, to) = data.Longest.Lines.Within(
                rows[first].Frequency,
                (1 + ShareOfFrequency) * rows[first].Frequency);
            var width = Math.Max(
                least,
                (int)Math.Min((to - from) * (double)rows.Length / data.Longest.Lines.Count, ShareOfLines * rows.Length)
            );
            end = rows.Length - first < 2 * width ? rows.Length : first + width;
            blocks.Add(first..end);
        }

        return blocks;
    }

    private (List<MeasuredPoint> Points, double[] Unexplained) Fit(Row[] rows)
    {
        double low = rows[0].Frequency - data.Spacing / 2,
            high = rows[^1].Frequency + data.Spacing / 2;
        var x = Array.ConvertAll(rows, row => (Complex)((2 * row.Frequency - low - high) / (high - low)));
        var inputs = Columns(record => record.Inputs.Channels);
        var outputs = Columns(record => record.Outputs);
        for (var o = 0; o < outputs.Length; o++)
        {
            for (var k = 0; k < rows.Length && delays[o] != 0; k++)
            {
                outputs[o][k] *= Complex.FromPolarCoordinates(1, delays[o] * rows[k].Frequency);
            }
        }

        var transients = Enumerable
            .Range(0, Transients)
            .Select(r => Array.ConvertAll(rows, row => (Complex)(row.Record == r ? 1 : 0)))
            .ToList();
        var direct = Array.ConvertAll(outputs, output => LocalRational.Best(x, [.. inputs, .. transients], output));
        var references = Columns(record => record.References);
        var indirect =
            references.Length == 0
                ? null
                : inputs
                    .Concat(outputs)
                    .Select(signal => LocalRational.Best(x, [.. references, .. transients], signal))
                    .ToArray();
        var powers = Array.ConvertAll(inputs, input => input.Average(value => value.Power()));
        var places = Enumerable
            .Range(0, rows.Length)
            .Where(k => inputs.Sum(input => input[k].Power()) > Math.Max(DarkInBlock * powers.Sum(), DarkInRecord))
            .ToList();
        var chosen = new List<(int Row, Complex[][] Response)>();
        var stride = (int)
            Math.Ceiling(
                places.Count / ((indirect ?? direct).Any(fit => fit.HasPoles) ? PlacesPerBlock : PlacesPerSmoothBlock));
        foreach (var k in places.Where((_, n) => n % stride == stride / 2))
        {
            var response = indirect is null
                ? Array.ConvertAll(direct, fit => Responses(fit, x[k], inputs.Length))
                : Indirect(indirect, x[k], references.Length).Response;
            if (chosen.Count == 0
                || (
                    rows[k].Frequency > rows[chosen[^1].Row].Frequency
                    && (2 * (k - chosen[^1].Row) >= rows.Length || Differs(response, chosen[^1].Response))))
            {
                chosen.Add((k, response));
            }
        }

        return (
            [.. chosen.Select(Point)],
            Array.ConvertAll(indirect?[inputs.Length..] ?? direct, fit => fit.NoisePower * rows.Length));

        MeasuredPoint Point((int Row, Complex[][] Response) one, int n)
        {
            var (at, frequency) = (x[one.Row], rows[one.Row].Frequency);
            var variance = indirect is null
                ? Array.ConvertAll(direct, fit => inputs.Select((_, i) => fit.Variance(at, i)).ToArray())
                : Indirect(indirect, at, references.Length).Variance;

            // Noise alone gives an estimate the size of its variance, which is no signal.
            var signals = one.Response.Select(
                (row, o) => row.Select((g, i) => Math.Max(g.Power() - variance[o][i], 0) * powers[i]).Sum());
            return new(
                frequency,
                n == 0 ? low : (frequency + rows[chosen[n - 1].Row].Frequency) / 2,
                n + 1 == chosen.Count ? high : (frequency + rows[chosen[n + 1].Row].Frequency) / 2,
                [
                    .. one.Response.Select(
                        (row, o) =>
                            Array.ConvertAll(row, g => g * Complex.FromPolarCoordinates(1, -delays[o] * frequency))),
                ],
                variance,
                [.. signals.Zip(direct, (signal, fit) => signal / (signal + fit.NoisePower + 1e-300))],
                Array.ConvertAll(direct, fit => fit.NoisePower));
        }

        // Dividing by the root of its length gives every record's noise the same power.
        Complex[][] Columns(Func<RecordSpectrum, SplitComplex[]> channels) =>
            [
                .. channels(data.Longest)
                    .Select(
                        (_, c) =>
                            Array.ConvertAll(rows, row =>
                                channels(data.Records[row.Record])[c][row.Line]
                                / Math.Sqrt(data.Records[row.Record].Length))),
            ];
    }

    /// <summary>G = T_y · T_u⁺, from the responses of the inputs and then the outputs to the references.</summary>
    private (Complex[][] Response, double[][] Variance) Indirect(LocalRational[] fits, Complex x, int references)
    {
        var toInputs = Matrix<Complex>.Build.DenseOfRowArrays(
            fits[..data.Inputs].Select(fit => Responses(fit, x, references)));
        var square = toInputs.ConjugateTransposeAndMultiply(toInputs);
        var inverse =
            toInputs.ConjugateTranspose()
            * (square + Matrix<Complex>.Build.DenseDiagonal(data.Inputs, 1e-12 * square.Trace() + 1e-200)).Inverse();
        var response = (
            Matrix<Complex>.Build.DenseOfRowArrays(fits[data.Inputs..].Select(fit => Responses(fit, x, references)))
            * inverse).ToRowArrays();
        return (
            response,
            [
                .. response.Select(
                    (row, o) =>
                        row.Select(
                                (_, i) =>
                                    Enumerable
                                        .Range(0, references)
                                        .Sum(r =>
                                            inverse[r, i].Power()
                                            * (
                                                fits[data.Inputs + o].Variance(x, r)
                                                + row.Select((g, j) => g.Power() * fits[j].Variance(x, r)).Sum())))
                            .ToArray()),
            ]);
    }

    private static Complex[] Responses(LocalRational fit, Complex x, int carriers)
    {
        var responses = new Complex[carriers];
        for (var c = 0; c < carriers; c++)
        {
            responses[c] = fit.Response(x, c);
        }

        return responses;
    }

    private static bool Differs(Complex[][] one, Complex[][] other)
    {
        double change = 0,
            size = 0;
        for (var o = 0; o < one.Length; o++)
        {
            for (var i = 0; i < one[o].Length; i++)
            {
                (change, size) = (change + (one[o][i] - other[o][i]).Power(), size + other[o][i].Power());
            }
        }

        return change > PointChange * PointChange * size;
    }

    private readonly record struct Row(int Record, int Line, double Frequency);
}
