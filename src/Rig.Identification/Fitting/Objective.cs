using System.Numerics;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Fitting;

/// <summary>
/// The weighted output error, V = Σ w · |Y − G·U − T|² over every record, output and line. With w = 2 / (noise power)
/// it is a χ² with two freedoms a line. Evaluating it changes nothing: each call returns its own residual or equations.
/// </summary>
/// <param name="Data">The signals, on the lines that the model is laid out for.</param>
/// <param name="Weights">By [record][output][line], padded to whole vectors.</param>
internal sealed record Objective(SpectralData Data, double[][][] Weights)
{
    /// <summary>Whether the outputs already have the model's delay turned out of them, as a residual has.</summary>
    public bool IsTurned { get; init; }

    /// <summary>What a model leaves of some data by [record][output], with the model's delay turned out.</summary>
    public static SplitComplex[][] Residual(SpectralData data, Model model) => new Objective(data, []).Residual(model);

    public SplitComplex[][] Residual(Model model) =>
        Data.Source.Workload.VectorWidth switch
        {
            8 => Residual<Lanes512>(model),
            4 => Residual<Lanes256>(model),
            _ => Residual<Lanes128>(model),
        };

    public double Cost(Model model) => Evaluate(model, null).Sum(output => output.Cost);

    /// <summary>The cost and the normal equations about a model.</summary>
    /// <param name="model">The model.</param>
    /// <param name="fineness">The cells' width.</param>
    /// <param name="srivc">Whether to add what an SRIVC step needs.</param>
    public Fit Linearise(Model model, double fineness, bool srivc = false)
    {
        var request = new Request(new(model), new(model, model.Poles, fineness), srivc);
        double columns = request.Layout.Linear.Count + request.Layout.SharedColumns * (srivc ? 2 : 1);
        Data.Source.Workload.Spend(
            Data.Outputs * columns * columns * (request.Cells.Count * (Data.Inputs + 1) + columns));
        return new(this, model, request.Layout, fineness, Evaluate(model, request)!);
    }

    private (double Cost, Cholesky? Equations)[] Evaluate(Model model, Request? request)
    {
        // A pole takes about this many multiplications for each line and pair of carriers.
        const double PoleWork = 40;
        Data.Source.Workload.Spend(
            PoleWork * Data.Outputs * Data.LineCount * (model.Poles.Length + 4) * (Data.Inputs / 2 + 1));
        return Data.Source.Workload.VectorWidth switch
        {
            8 => Evaluate<Lanes512>(model, request),
            4 => Evaluate<Lanes256>(model, request),
            _ => Evaluate<Lanes128>(model, request),
        };
    }

    private (double Cost, Cholesky? Equations)[] Evaluate<T>(Model model, Request? request)
        where T : struct, ILanes<T>
    {
        var endStates = model.Poles.Select(pole => SampledPole.EndStates<T>(model, pole)).ToArray();
        return Data.ForEachOutput(output =>
        {
            var poles = Data.Records.Select((_, r) => Sampled(model, output, r, endStates)).ToArray();
            var residuals = Array.ConvertAll(Data.Records, record => SplitComplex.Rent(record.Lines.Count));
            var cost = 0.0;
            for (var r = 0; r < residuals.Length; r++)
            {
                ResidualPass.Run<T>(this, model, poles[r], output, r, residuals[r]);
                cost += CellSums
                    .Product<T>(Weights[r][output], residuals[r], residuals[r], 0, Data.Records[r].Lines.Count)
                    .Real;
            }

            var equations = request is null
                ? null
                : new Instruments<T>(
                    model,
                    request.Cells,
                    CellSums.Of<T>(this, residuals, request.Cells, output),
                    output,
                    endStates).Equations(request.Layout, poles, request.Srivc);
            Array.ForEach(residuals, residual => residual.Return());
            return (cost, equations);
        });
    }

    private SplitComplex[][] Residual<T>(Model model)
        where T : struct, ILanes<T>
    {
        var endStates = model.Poles.Select(pole => SampledPole.EndStates<T>(model, pole)).ToArray();
        return Data.Table(
            (r, output) =>
            {
                var residual = new SplitComplex(Data.Records[r].Lines.Count);
                ResidualPass.Run<T>(this, model, Sampled(model, output, r, endStates), output, r, residual);
                return residual;
            });
    }

    private static SampledPole[] Sampled(Model model, int output, int record, (Complex, Complex)[]?[] endStates) =>
        [
            .. model.Poles.Select(
                (pole, p) => new SampledPole(model, pole, model.SamplingOf(output, record), endStates[p])),
        ];

    private sealed record Request(Layout Layout, Cells Cells, bool Srivc);
}
