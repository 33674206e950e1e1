namespace Rig.Identification;

/// <summary>
/// The modes of a structure, what was chosen to find them, and how far to trust them. Every number is finite.
/// </summary>
public sealed record IdentificationResult
{
    internal IdentificationResult()
    {
    }

    /// <summary>The kind of test. With no input it is chosen from the data.</summary>
    public TestKind Kind { get; internal init; }

    /// <summary>What moved from one measurement to the next; null if nothing did.</summary>
    public Roving? Roving { get; internal init; }

    /// <summary>The point of each column of the gains; empty if the points have no names.</summary>
    public IReadOnlyList<TestPoint> InputPoints { get; internal init; } = [];

    /// <summary>The point of each row of the gains; empty if the points have no names.</summary>
    public IReadOnlyList<TestPoint> OutputPoints { get; internal init; } = [];

    /// <summary>The point of each entry of a shape; empty if the points have no names.</summary>
    public IReadOnlyList<TestPoint> ShapePoints => Roving == Identification.Roving.Input ? InputPoints : OutputPoints;

    /// <summary>The stretches of free motion that were fitted, if the kind is <see cref="TestKind.Taps"/>.</summary>
    public IReadOnlyList<Tap> Taps { get; internal init; } = [];

    /// <summary>The modes inside the band, in rising frequency.</summary>
    public IReadOnlyList<Mode> Modes { get; internal init; } = [];

    /// <summary>Candidates that may be modes, each with its <see cref="Mode.Doubt"/>.</summary>
    public IReadOnlyList<Mode> Doubtful { get; internal init; } = [];

    /// <summary>The modal assurance criterion between each two modes' shapes.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Mac { get; internal init; } = [];

    /// <summary>The band, as given or as the input excites it.</summary>
    public Band Band { get; internal init; }

    /// <summary>The sensor that the gains are given for.</summary>
    public Sensor Sensor { get; internal init; }

    /// <summary>The hold, as given or chosen.</summary>
    public Hold Hold { get; internal init; }

    /// <summary>The delay, as given or estimated; zero where it is not significant.</summary>
    public double DelaySeconds => Model.DelaySeconds;

    /// <summary>The delay's standard deviation; null unless a delay was estimated and kept.</summary>
    public double? DelayStdSeconds { get; internal init; }

    /// <summary>The wild samples and knocks that were found and discounted, in order of time.</summary>
    public IReadOnlyList<Accident> Accidents { get; internal init; } = [];

    /// <summary>The period of the inputs; null unless they repeat.</summary>
    public double? InputPeriodSeconds { get; internal init; }

    /// <summary>Whether the data needed a second numerator coefficient for each mode.</summary>
    public bool ComplexResidues { get; internal init; }

    /// <summary>Whether the structure was taken to be at rest when the record began.</summary>
    public bool StartedAtRest { get; internal init; }

    /// <summary>For each output, 100 · (1 − ‖measured − simulated‖ / ‖measured − mean‖) inside the band.</summary>
    public IReadOnlyList<double> FitPercent { get; internal init; } = [];

    /// <summary>What limits the result, each with what to do next.</summary>
    public IReadOnlyList<Diagnosis> Warnings { get; internal init; } = [];

    /// <summary>The estimator's stages, in order.</summary>
    public IReadOnlyList<Stage> Stages { get; internal init; } = [];

    /// <summary>Whether the last stage converged.</summary>
    public bool Converged => Stages.Count == 0 || Stages[^1].Converged;

    /// <summary>The whole model.</summary>
    public ModalModel Model { get; internal init; } = new([], [], 0);

    /// <summary>The measured and modelled frequency response.</summary>
    public FrequencyResponse Response { get; internal init; } = new();
}
