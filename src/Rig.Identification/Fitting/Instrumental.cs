using System.Numerics;
using System.Runtime.CompilerServices;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Fitting;

/// <summary>
/// Instrumental variables from a reference, for inputs that carry the test's noise (González, Classens, Rojas, Welsh
/// and Oomen, arXiv 2401.01263). With Û the part of U that the references explain, the estimate solves Σ w · conj(∂G·Û)
/// · (Y − G·U − T) = 0. Those are the normal equations of the output error from Û to the stand-in Y − G₀·(U − Û) once
/// G₀ = G, so the usual descents solve them if the stand-in is renewed about each new model.
/// </summary>
internal static class Instrumental
{
    /// <summary>Û is a local rational fit to the references, over this many excited lines for each of them.</summary>
    private const int BlockLines = 32;

    /// <summary>A lone tone is all of its own projection, and cannot be left out of it.</summary>
    private const double MostLeverage = 0.7;

    /// <summary>Û depends on the data alone, so it is kept for as long as they are.</summary>
    private static readonly ConditionalWeakTable<InputSpectra, InputSpectra> Projections = [];

    /// <summary>The data to fit near a model: its own if there are no references, or else the stand-in.</summary>
    public static SpectralData Around(Model model)
    {
        var data = model.Data;
        if (data.Longest.References.Length == 0)
        {
            return data;
        }

        var projected = Projected(data);
        using BorrowedSpectra whole = Objective.BorrowResidual(data, model),
            part = Objective.BorrowResidual(projected, model);
        return projected.WithOutputs(data.Table((r, o) =>
        {
            var (record, turn) = (data.Records[r], model.SamplingOf(o, r).Turn);
            return SplitComplex.Of(record.Lines.Count, k => record.Outputs[o][k] - (part[r][o][k] - whole[r][o][k])
                * (turn == 0 ? 1 : Complex.FromPolarCoordinates(1, -turn * record.Lines[k])));
        }));
    }

    /// <summary>
    /// A model driven by Û alone, with its transient fitted anew: the closed loop's response to its references.
    /// </summary>
    public static Model Simulated(Model model)
    {
        var data = Projected(model.Data);
        var weights = data.Table(
            (r, _) =>
                Enumerable
                    .Repeat(1.0, data.Records[r].Lines.Count)
                    .Concat(new double[SplitComplex.WidestVector])
                    .ToArray());
        var fixedModel = model with { Data = data, GainsAreFixed = true };
        return JointDescent.Settle(new(data, weights), fixedModel, Fit.Coarse).Settled();
    }

    private static SpectralData Projected(SpectralData data) =>
        data.With((record, _) => record with { Inputs = Projections.GetValue(record.Inputs, _ => Project(record)) });

    private static InputSpectra Project(RecordSpectrum record)
    {
        var lines = new InputSpectra(record.Lines, record.References).Kinds.Excited;
        var projected = Array.ConvertAll(record.Inputs.Channels, _ => new SplitComplex(record.Lines.Count));
        var blocks = Math.Max(1, lines.Length / (BlockLines * record.References.Length));
        for (var b = 0; b < blocks; b++)
        {
            var first = b == 0 ? 0 : lines[(long)b * lines.Length / blocks];
            var end = b + 1 == blocks ? record.Lines.Count : lines[(b + 1L) * lines.Length / blocks];
            var x = Slice(k => (2.0 * k - first - end) / (end - first));
            var references = Array.ConvertAll(record.References, reference => Slice(k => reference[k]));
            foreach (var (input, target) in record.Inputs.Channels.Zip(projected))
            {
                var local = LocalRational.Best(x, references, Slice(k => input[k]));
                var fitted = local.Fitted();
                for (var k = first; k < end; k++)
                {
                    // Leaving a line out of its own projection keeps its noise out of its instrument.
                    var leverage = Math.Min(local.Leverage(k - first), MostLeverage);
                    target[k] = (fitted[k - first] - leverage * input[k]) / (1 - leverage);
                }
            }

            Complex[] Slice(Func<int, Complex> value) => [.. Enumerable.Range(first, end - first).Select(value)];
        }

        return new(record.Lines, projected);
    }
}
