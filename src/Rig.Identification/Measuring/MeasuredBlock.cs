using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Measuring;

/// <summary>One line of one record.</summary>
internal readonly record struct Row(int Record, int Line, double Frequency);

/// <summary>The <see cref="LocalRational"/> fits to some neighbouring lines, and the points that they give.</summary>
internal sealed class MeasuredBlock
{
    /// <summary>
    /// A new point is drawn when the response has changed by this share, among this many places in a block.
    /// </summary>
    private const double PointChange = 0.1, PlacesPerBlock = 48, PlacesPerSmoothBlock = 3;

    /// <summary>
    /// No point is drawn on a line with under this share of the input's power in its block, or in the record.
    /// </summary>
    private const double DarkInBlock = 1e-2, DarkInRecord = 1e-8;

    private readonly SpectralData data;
    private readonly double[] delays;
    private readonly ArraySegment<Row> rows;
    private readonly Complex[] x;
    private readonly Complex[][] inputs;
    private readonly double[] inputPowers;

    /// <summary>Each output against the inputs.</summary>
    private readonly LocalRational[] direct;

    /// <summary>Each input and then each output against the references, if there are any.</summary>
    private readonly LocalRational[]? indirect;

    public MeasuredBlock(SpectralData data, double[] delays, ArraySegment<Row> rows)
    {
        (this.data, this.delays, this.rows) = (data, delays, rows);
        (Low, High) = (rows[0].Frequency - data.Spacing / 2, rows[^1].Frequency + data.Spacing / 2);
        x = new Complex[rows.Count];
        var transients = new Complex[Transients(data)][];
        for (var k = 0; k < x.Length; k++)
        {
            x[k] = (2 * rows[k].Frequency - Low - High) / (High - Low);
            for (var r = 0; r < transients.Length; r++)
            {
                (transients[r] ??= new Complex[x.Length])[k] = rows[k].Record == r ? 1 : 0;
            }
        }

        inputs = Columns(record => record.Inputs.Channels);
        inputPowers = Array.ConvertAll(inputs, input => Vectors.Product(input, input).Real / input.Length);
        var outputs = Columns(record => record.Outputs);
        for (var o = 0; o < outputs.Length; o++)
        {
            for (var k = 0; k < x.Length && delays[o] != 0; k++)
            {
                outputs[o][k] *= Complex.FromPolarCoordinates(1, delays[o] * rows[k].Frequency);
            }
        }

        direct = Fit(outputs, [.. inputs, .. transients]);
        indirect = data.Longest.References.Length == 0 ? null
            : Fit([.. inputs, .. outputs], [.. Columns(record => record.References), .. transients]);
    }

    public double Low { get; }

    public double High { get; }

    /// <summary>The energy of each output that the fits leave.</summary>
    public double[] Unexplained =>
        Array.ConvertAll(indirect?[inputs.Length..] ?? direct, fit => fit.NoisePower * rows.Count);

    /// <summary>
    /// A hit's spectrum is as smooth as a transient, so there the two cannot be told apart; a mean period has none.
    /// </summary>
    public static int Transients(SpectralData data) => data.IsImpact || data.IsAveraged ? 0 : data.Records.Length;

    public List<MeasuredPoint> Points()
    {
        var (places, dark) = (new List<int>(x.Length), Math.Max(DarkInBlock * inputPowers.Sum(), DarkInRecord));
        for (var k = 0; k < x.Length; k++)
        {
            var power = 0.0;
            foreach (var input in inputs)
            {
                power += input[k].Power();
            }

            if (power > dark)
            {
                places.Add(k);
            }
        }

        var wanted = Array.Exists(indirect ?? direct, fit => fit.HasPoles) ? PlacesPerBlock : PlacesPerSmoothBlock;
        var (stride, chosen) = ((int)Math.Ceiling(places.Count / wanted), new List<(int Row, Complex[][] Response)>());
        for (var n = stride / 2; n < places.Count; n += stride)
        {
            var k = places[n];
            var response = indirect is null ? Responses(direct, x[k], inputs.Length) : Indirect(x[k]).Response;
            if (chosen is not [.., var last]
                || (rows[k].Frequency > rows[last.Row].Frequency
                    && (2 * (k - last.Row) >= x.Length || Differs(response, last.Response))))
            {
                chosen.Add((k, response));
            }
        }

        return [.. chosen.Select((one, n) => Point(one.Row, one.Response, Edge(n), Edge(n + 1)))];

        double Edge(int n) => n == 0 ? Low
            : n == chosen.Count ? High
            : (rows[chosen[n - 1].Row].Frequency + rows[chosen[n].Row].Frequency) / 2;
    }

    private static Complex[][] Responses(LocalRational[] fits, Complex at, int carriers)
    {
        var responses = new Complex[fits.Length][];
        for (var f = 0; f < fits.Length; f++)
        {
            responses[f] = new Complex[carriers];
            for (var c = 0; c < carriers; c++)
            {
                responses[f][c] = fits[f].Response(at, c);
            }
        }

        return responses;
    }

    private static bool Differs(Complex[][] one, Complex[][] other)
    {
        double change = 0, size = 0;
        for (var o = 0; o < one.Length; o++)
        {
            for (var i = 0; i < one[o].Length; i++)
            {
                (change, size) = (change + (one[o][i] - other[o][i]).Power(), size + other[o][i].Power());
            }
        }

        return change > PointChange * PointChange * size;
    }

    private LocalRational[] Fit(Complex[][] signals, Complex[][] carriers) =>
        Array.ConvertAll(signals, signal => LocalRational.Best(x, carriers, signal));

    /// <summary>Dividing by the root of its length gives every record's noise the same power.</summary>
    private Complex[][] Columns(Func<RecordSpectrum, SplitComplex[]> channels)
    {
        var signals = Array.ConvertAll(data.Records, record => (channels(record), 1 / Math.Sqrt(record.Length)));
        var columns = Array.ConvertAll(channels(data.Longest), _ => new Complex[x.Length]);
        for (var k = 0; k < x.Length; k++)
        {
            var (own, scale) = signals[rows[k].Record];
            for (var c = 0; c < columns.Length; c++)
            {
                columns[c][k] = own[c][rows[k].Line] * scale;
            }
        }

        return columns;
    }

    private MeasuredPoint Point(int row, Complex[][] response, double low, double high)
    {
        var frequency = rows[row].Frequency;
        var variance = indirect is null ? new double[direct.Length][] : Indirect(x[row]).Variance;
        var (coherence, noise) = (new double[direct.Length], new double[direct.Length]);
        for (var o = 0; o < direct.Length; o++)
        {
            var signal = 0.0;
            variance[o] ??= new double[inputs.Length];
            for (var i = 0; i < inputs.Length; i++)
            {
                variance[o][i] = indirect is null ? direct[o].Variance(x[row], i) : variance[o][i];

                // Noise alone gives an estimate the size of its variance, which is no signal.
                signal += Math.Max(response[o][i].Power() - variance[o][i], 0) * inputPowers[i];
                response[o][i] *= Complex.FromPolarCoordinates(1, -delays[o] * frequency);
            }

            noise[o] = direct[o].NoisePower;
            coherence[o] = signal / (signal + noise[o] + 1e-300);
        }

        return new(frequency, low, high, response, variance, coherence, noise);
    }

    /// <summary>G = T_y · T_u⁺, from the responses T of the inputs and the outputs to the references.</summary>
    private (Complex[][] Response, double[][] Variance) Indirect(Complex at)
    {
        var (ofInputs, ofOutputs) = (indirect![..inputs.Length], indirect[inputs.Length..]);
        var references = data.Longest.References.Length;
        var toInputs = Matrix<Complex>.Build.DenseOfRowArrays(Responses(ofInputs, at, references));
        var square = toInputs.ConjugateTransposeAndMultiply(toInputs);
        var ridge = Matrix<Complex>.Build.DenseDiagonal(inputs.Length, 1e-12 * square.Trace() + 1e-200);
        var inverse = toInputs.ConjugateTranspose() * (square + ridge).Inverse();
        var response =
            (Matrix<Complex>.Build.DenseOfRowArrays(Responses(ofOutputs, at, references)) * inverse).ToRowArrays();
        return (response, [.. response.Select((row, o) => row.Select((_, i) => Variance(o, i)).ToArray())]);

        double Variance(int o, int i) => Enumerable.Range(0, references).Sum(r => inverse[r, i].Power() * Noise(o, r));

        double Noise(int o, int r) =>
            ofOutputs[o].Variance(at, r) + response[o].Zip(ofInputs, (g, fit) => g.Power() * fit.Variance(at, r)).Sum();
    }
}
