using Rig.Identification.Additive.Estimation;

namespace Rig.Identification.Additive;

/// <summary>An estimated additive model, with how it was reached and how far to trust it.</summary>
public sealed class AdditiveFit
{
    internal AdditiveFit(Estimate estimate, IReadOnlyList<Stage> stages, IdentificationOptions options)
    {
        var problem = estimate.Problem;
        var uncertainty = new Uncertainty(estimate);
        PartialFractions[] fractions = [.. estimate.Blocks.Select((_, block) => problem.InUsersUnits(estimate.Fractions(block)))];
        Model = new([.. estimate.Blocks.Select((block, i) => new TransferFunction(fractions[i], block.NumeratorDegree))]);
        ModalModel = new(
            [.. fractions.SelectMany(block => block.Residues.Select((_, i) => block.Term(i)))],
            [[fractions.Sum(block => block.FeedThrough)]],
            options.DelaySeconds ?? 0);
        Modes = new ModeReader(estimate, uncertainty, options.Sensor ?? Sensor.Displacement).Modes();
        Covariance = uncertainty.Covariance([.. estimate.Blocks.SelectMany((block, i) =>
            uncertainty.Gradients(i, moved => problem.InUsersUnits(moved).Parameters(block.NumeratorDegree)))]);
        Offset = problem.OutputMean + (problem.OutputScale * estimate.TrendSizes.FirstOrDefault());
        StartedAtRest = problem.Drives.Length == 1;
        Stages = stages;
        Warnings = [.. Diagnose(options)];
    }

    /// <summary>The model, without the delay. Every method but block descent gives one unfactored block.</summary>
    public AdditiveModel Model { get; }

    /// <summary>
    /// A mode for each complex pair of poles, in rising frequency. A weak one has its <see cref="Mode.Doubt"/> set.
    /// </summary>
    public IReadOnlyList<Mode> Modes { get; }

    /// <summary>
    /// The covariance of the coefficients if the residual is white noise: a₁ to aₙ and then b₀ to bₘ, block after
    /// block.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Covariance { get; }

    /// <summary>What the sensor adds to the output, on average over the record.</summary>
    public double Offset { get; }

    /// <summary>
    /// Whether the record fits a start from rest with a steady offset. If not, a free decay and a drift were fitted
    /// beside the model.
    /// </summary>
    public bool StartedAtRest { get; }

    /// <summary>The stages, in order.</summary>
    public IReadOnlyList<Stage> Stages { get; }

    /// <summary>Whether the last stage converged.</summary>
    public bool Converged => Stages[^1].Converged;

    /// <summary>What the method itself limits.</summary>
    public IReadOnlyList<Diagnosis> Warnings { get; }

    internal ModalModel ModalModel { get; }

    private IEnumerable<Diagnosis> Diagnose(IdentificationOptions options)
    {
        if (options.Method == Method.Lssvf)
        {
            yield return new(
                "biased-method",
                "LSSVF is biased by noise, and a longer record does not cure that. For values that you will rely on, "
                    + "use SRIVC or block descent.");
        }

        if (options.ModeCount > Modes.Count)
        {
            yield return new(
                "fewer-modes",
                $"{options.ModeCount} modes were asked for, and the fit has {Modes.Count}: its other poles are real, "
                    + "so they do not oscillate. Ask for fewer modes.");
        }

        if (options.Band is not null)
        {
            yield return new(
                "band-not-fitted",
                "This method fits all frequencies, not the band alone, so modes outside the band can bias the result. "
                    + "Include them in the structure or the mode count.");
        }
    }
}
