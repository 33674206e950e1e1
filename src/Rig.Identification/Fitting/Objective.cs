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
    /// <summary>A pole takes about this many multiplications for each line and pair of carriers.</summary>
    private const double PoleWork = 40;

    /// <summary>Whether the outputs already have the model's delay turned out of them, as a residual has.</summary>
    public bool IsTurned { get; init; }

    /// <summary>What a model leaves of some data by [record][output], with the model's delay turned out.</summary>
    public static SplitComplex[][] Residual(SpectralData data, Model model)
    {
        var residual = data.Table((r, _) => new SplitComplex(data.Records[r].Lines.Count));
        new Objective(data, []).Evaluate(model, null, residual);
        return residual;
    }

    /// <summary>The same, for a caller that will soon have done with it.</summary>
    public static BorrowedSpectra BorrowResidual(SpectralData data, Model model)
    {
        var residual = new BorrowedSpectra(data);
        new Objective(data, []).WriteResidual(model, residual);
        return residual;
    }

    public void WriteResidual(Model model, BorrowedSpectra residual) =>
        (this with { Weights = [] }).Evaluate(model, null, residual.All);

    /// <param name="model">The model.</param>
    /// <param name="residual">Where to leave the model's residual, if it is wanted.</param>
    public double Cost(Model model, BorrowedSpectra? residual = null)
    {
        SpendOnPass(model);
        return Evaluate(model, null, residual?.All).Sum(output => output.Cost);
    }

    /// <summary>The cost and the normal equations about a model.</summary>
    /// <param name="model">The model.</param>
    /// <param name="fineness">The cells' width.</param>
    /// <param name="srivc">Whether to add what an SRIVC step needs.</param>
    public Fit Linearise(Model model, double fineness, bool srivc = false)
    {
        var request = new Request(new(model), new(model, model.Poles, fineness), srivc);
        double columns = request.Layout.Linear.Count + request.Layout.SharedColumns * (srivc ? 2 : 1);
        SpendOnPass(model);
        Data.Source.Workload.Spend(
            Data.Outputs * columns * columns * (request.Cells.Count * (Data.Inputs + 1) + columns));
        return new(this, model, request.Layout, fineness, Evaluate(model, request, null)!);
    }

    private void SpendOnPass(Model model) => Data.Source.Workload.Spend(
        PoleWork * Data.Outputs * Data.LineCount * (model.Poles.Length + 4) * (Data.Inputs / 2 + 1));

    private (double Cost, Cholesky? Equations)[] Evaluate(Model model, Request? request, SplitComplex[][]? kept) =>
        Data.Source.Workload.VectorWidth switch
        {
            8 => Evaluate<Lanes512>(model, request, kept),
            4 => Evaluate<Lanes256>(model, request, kept),
            _ => Evaluate<Lanes128>(model, request, kept),
        };

    private (double Cost, Cholesky? Equations)[] Evaluate<T>(Model model, Request? request, SplitComplex[][]? kept)
        where T : struct, ILanes<T>
    {
        var endStates = model.Poles.Select(pole => SampledPole.EndStates(model, pole)).ToArray();
        var work = Data.LineCount + (request?.Cells.Count * request?.Layout.Linear.Count ?? 0);
        return Data.Source.Workload.ForEach(Data.Outputs, work, output =>
        {
            var (poles, residuals) = (new SampledPole[Data.Records.Length][], new SplitComplex[Data.Records.Length]);
            var cost = 0.0;
            for (var r = 0; r < residuals.Length; r++)
            {
                var (lines, sampling) = (Data.Records[r].Lines.Count, model.SamplingOf(output, r));
                poles[r] = new SampledPole[endStates.Length];
                for (var p = 0; p < endStates.Length; p++)
                {
                    poles[r][p] = new(model, model.Poles[p], sampling, endStates[p]);
                }

                var residual = residuals[r] = kept?[r][output] ?? SplitComplex.Rent(lines);
                cost += ResidualPass.Run<T>(this, model, poles[r], output, r, residual);
            }

            Cholesky? equations = null;
            if (request is var (layout, cells, srivc))
            {
                using var sums = CellSums.Of<T>(this, residuals, cells, output);
                equations = new Instruments<T>(model, cells, sums, output, endStates).Equations(layout, poles, srivc);
            }

            Array.ForEach(kept is null ? residuals : [], residual => residual.Return());
            return (cost, equations);
        });
    }

    private sealed record Request(Layout Layout, Cells Cells, bool Srivc);
}
