using System.Numerics;
using Rig.Identification.Numerics;
using Rig.Identification.Reading;

namespace Rig.Identification.Curves;

/// <summary>Turns a result with one output for each curve into one by [output point][input point].</summary>
internal sealed class CurveTable
{
    private readonly TestPoint[] outputs;
    private readonly TestPoint[] inputs;
    private readonly Roving? roving;

    /// <summary>The curves of each pair of points. Repeats all fix the poles, and their gains are averaged.</summary>
    private readonly int[][][] cells;

    private readonly bool isFull;

    public CurveTable(Curve[] curves, Roving? stated)
    {
        (outputs, inputs) =
            ([.. curves.Select(one => one.Output).Distinct()], [.. curves.Select(one => one.Input).Distinct()]);
        var pairs = Enumerable.Range(0, curves.Length).ToLookup(c => (curves[c].Output, curves[c].Input));
        isFull = pairs.Count == outputs.Length * inputs.Length;
        if (isFull)
        {
            roving = stated ?? (inputs.Length > outputs.Length ? Roving.Input : null);
            cells = [.. outputs.Select(output => inputs.Select(input => pairs[(output, input)].ToArray()).ToArray())];
        }
        else
        {
            // A pair that was not measured has no gain to state, so each pair that was gets a row of its own.
            outputs = [.. pairs.Select(pair => new TestPoint($"{pair.Key.Output} / {pair.Key.Input}"))];
            inputs = [new("its own reference")];
            cells = [.. pairs.Select(pair => new[] { pair.ToArray() })];
        }
    }

    public IdentificationResult Arrange(IdentificationResult result)
    {
        var (model, response, modes) = (result.Model, result.Response, result.Modes.Select(Arrange).ToList());
        return result with
        {
            Roving = roving,
            InputPoints = inputs,
            OutputPoints = outputs,
            Modes = modes,
            Doubtful = [.. result.Doubtful.Select(Arrange)],
            Mac = Shapes.MacTable([.. modes.Select(one => one.Shape)]),
            FitPercent = Rows(curves => curves.Average(c => result.FitPercent[c])),
            Model = new([.. model.Terms.Select(Arrange)], Mean(model.FeedThrough), model.DelaySeconds),
            Response = new()
            {
                FrequenciesHz = response.FrequenciesHz,
                Measured = Table(curves => response.Measured[curves[0]][0]),
                MeasuredStd = Table(curves => response.MeasuredStd[curves[0]][0]),
                Modelled = Table(curves => response.Modelled[curves[0]][0]),
                Coherence = Averaged(response.Coherence),
                OutputDensity = Averaged(response.OutputDensity),
                ResidualDensity = Averaged(response.ResidualDensity),
            },
            Warnings = isFull ? result.Warnings : [.. result.Warnings, new(
                "partial-table",
                "Not every point was measured against every reference, so each response is listed by itself. The "
                    + "frequencies, dampings and gains are valid, but the listed shapes are not the structure's mode "
                    + "shapes. To get those, give only the responses to one reference.")],
        };
    }

    private Mode Arrange(Mode mode)
    {
        var gains = Table(curves => curves.Aggregate(Complex.Zero, (sum, c) =>
            sum + Complex.FromPolarCoordinates(mode.Gains[c][0], double.DegreesToRadians(mode.GainPhasesDegrees[c][0])))
            / curves.Length);
        var stds = Table(curves => Math.Sqrt(curves.Sum(c => Math.Pow(mode.GainStds[c][0], 2))) / curves.Length);

        // The shape is the row or the column that is best known.
        var (values, errors) = roving == Roving.Input ? (gains, stds) : (Transposed(gains), Transposed(stds));
        var shape = values.Index().MaxBy(line =>
            line.Item.Zip(errors[line.Index], (gain, std) => gain.Power() / (std * std)).Sum()).Item;
        return mode with
        {
            Gains = ComplexGains.Sizes(gains),
            GainStds = stds,
            GainPhasesDegrees = ComplexGains.PhasesDegrees(gains),
            Shape = Shapes.Normalised(shape),
            Term = Arrange(mode.Term),
        };
    }

    private PoleTerm Arrange(PoleTerm term) => new(
        term.Pole,
            Table(curves => curves.Aggregate(Complex.Zero, (sum, c) => sum + term.Residues[c][0]) / curves.Length));

    private double[][] Mean(IReadOnlyList<IReadOnlyList<double>> values) =>
        Table(curves => curves.Average(c => values[c][0]));

    private double[][] Averaged(IReadOnlyList<IReadOnlyList<double>> values) =>
        Rows(curves => values[0].Select((_, k) => curves.Average(c => values[c][k])).ToArray());

    private TValue[][] Table<TValue>(Func<int[], TValue> value) =>
        [.. cells.Select(row => row.Select(value).ToArray())];

    private TValue[] Rows<TValue>(Func<int[], TValue> value) =>
        [.. cells.Select(row => value([.. row.SelectMany(curves => curves)]))];

    private static TValue[][] Transposed<TValue>(TValue[][] table) =>
        [.. table[0].Select((_, column) => Array.ConvertAll(table, row => row[column]))];
}
