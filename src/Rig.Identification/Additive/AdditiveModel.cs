using System.Numerics;
using Rig.Identification.Additive.Estimation;
using Rig.Identification.Additive.Filtering;

namespace Rig.Identification.Additive;

/// <summary>A continuous-time model with one input and one output, as a sum of blocks Bᵢ(p)/Aᵢ(p).</summary>
public sealed class AdditiveModel
{
    /// <summary>Sums the blocks. At most one may be biproper.</summary>
    /// <param name="blocks">The blocks; a single one makes an unfactored model.</param>
    /// <exception cref="IdentificationException">There is no block, or two are biproper.</exception>
    public AdditiveModel(params IReadOnlyList<TransferFunction> blocks)
    {
        ArgumentNullException.ThrowIfNull(blocks);
        Blocks = [.. blocks];
        Structure = [.. blocks.Select(block => block.Order)];
        Structures.Check(Structure);
    }

    /// <summary>The blocks.</summary>
    public IReadOnlyList<TransferFunction> Blocks { get; }

    /// <summary>Each block's degrees.</summary>
    public IReadOnlyList<BlockOrder> Structure { get; }

    /// <summary>Estimates a model in the time domain, with no starting values.</summary>
    /// <param name="measurement">One input and one output, evenly sampled.</param>
    /// <param name="options">
    /// A structure or a mode count, and the method. The hold is zero-order and the delay zero unless given.
    /// </param>
    /// <exception cref="IdentificationException">The samples or the options cannot be used.</exception>
    public static AdditiveFit Fit(Measurement measurement, IdentificationOptions options) => Fit(measurement, options, null, CancellationToken.None);

    /// <summary>Estimates a model in the time domain.</summary>
    /// <param name="measurement">One input and one output, evenly sampled.</param>
    /// <param name="options">A structure or a mode count, unless the start is to give it, and the method.</param>
    /// <param name="start">
    /// The model whose poles to start from, and which LSSVF filters with; null to search for them.
    /// </param>
    /// <param name="cancellation">Stops the work between iterations.</param>
    /// <exception cref="IdentificationException">The samples or the options cannot be used.</exception>
    public static AdditiveFit Fit(Measurement measurement, IdentificationOptions options, AdditiveModel? start, CancellationToken cancellation) =>
        AdditiveRoute.Fit(measurement, options, start, cancellation);

    /// <summary>
    /// Splits a transfer function into partial fractions, shares them among the blocks so that little is lost, and
    /// drops the numerator terms that the structure has no place for.
    /// </summary>
    /// <param name="unfactored">The function to split.</param>
    /// <param name="structure">The blocks' degrees, with as many poles in all as the function has.</param>
    /// <exception cref="IdentificationException">The poles cannot be shared among such blocks.</exception>
    public static AdditiveModel FromUnfactored(TransferFunction unfactored, IReadOnlyList<BlockOrder> structure)
    {
        ArgumentNullException.ThrowIfNull(unfactored);
        ArgumentNullException.ThrowIfNull(structure);
        Structures.Check(structure);
        var (poles, residues, feedThrough) = unfactored.Fractions;
        if (poles.Order != Structures.Order(structure) || PoleGrouping.MissingRealPoles(poles, structure) > 0)
        {
            throw new IdentificationException(
                $"The function has {poles.Order} poles, {poles.Values.Count(pole => !PoleSet.IsPair(pole))} of them real. "
                + $"The structure needs {Structures.Order(structure)}, with a real one for each block of odd degree.");
        }

        AdditiveModel Split(Block[] blocks) => new([.. blocks.Select(block =>
        {
            Complex[] own = [.. block.Poles.Values.Select(pole => residues[Array.IndexOf(poles.Values, pole)])];
            var (numerator, denominator) = new PartialFractions(block.Poles, own, block.RelativeDegree == 0 ? feedThrough : 0).ToPolynomials(block.NumeratorDegree);
            return new TransferFunction(numerator, denominator);
        })]);

        double Loss(AdditiveModel model) => poles.Values.Select(pole => pole.Magnitude / (2 * Math.PI)).Sum(hz => ((model.Response(hz) / unfactored.Response(hz)) - 1).Magnitude);
        return Split(PoleGrouping.Best(poles, structure, blocks => Loss(Split(blocks))));
    }

    /// <summary>
    /// The paper's Proposition 1: how many more parameters the unfactored model has than the additive one. The additive
    /// form is the more parsimonious where this is above zero.
    /// </summary>
    /// <param name="structure">The blocks' degrees.</param>
    /// <param name="relativeDegree">The unfactored model's relative degree; null for the least of the blocks'.</param>
    /// <exception cref="IdentificationException">The structure or the relative degree is not possible.</exception>
    public static int ExcessParameters(IReadOnlyList<BlockOrder> structure, int? relativeDegree = null)
    {
        ArgumentNullException.ThrowIfNull(structure);
        Structures.Check(structure);
        return structure.Sum(block => block.Denominator - block.Numerator) - Structures.RelativeDegree(structure, relativeDegree) - (structure.Count - 1);
    }

    /// <summary>The blocks over their common denominator.</summary>
    public TransferFunction ToUnfactored() => Blocks.Aggregate(TransferFunction.Sum);

    /// <summary>The frequency response.</summary>
    /// <param name="frequencyHz">Where to evaluate it.</param>
    public Complex Response(double frequencyHz) => Blocks.Select(block => block.Response(frequencyHz)).Aggregate(Complex.Add);

    /// <summary>
    /// The output from rest, sampled with each input already applied. It is exact for a zero-order or linear hold.
    /// </summary>
    /// <param name="input">The input's samples.</param>
    /// <param name="samplePeriodSeconds">The time between them.</param>
    /// <param name="hold">What the input does between its samples.</param>
    /// <param name="delaySeconds">The delay from the input to the output.</param>
    /// <exception cref="IdentificationException">
    /// A sample is not a number, or the period, hold or delay is not possible.
    /// </exception>
    public double[] Simulate(double[] input, double samplePeriodSeconds, Hold hold = Hold.ZeroOrder, double delaySeconds = 0)
    {
        ArgumentNullException.ThrowIfNull(input);
        FitChecks.Timing(samplePeriodSeconds, hold, delaySeconds);
        FitChecks.Finite(input, "input");
        var held = new HeldSignal(input, hold, delaySeconds / samplePeriodSeconds);
        double[] output = new double[input.Length];
        foreach (var block in Blocks)
        {
            block.Fractions.Scaled(samplePeriodSeconds, 1).AddResponse(output, held);
        }

        return output;
    }
}
