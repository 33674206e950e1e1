namespace Rig.Identification;

/// <summary>What is known about an experiment. Whatever is left null is chosen from the data.</summary>
public sealed record IdentificationOptions
{
    /// <summary>The most modes that a result can hold.</summary>
    public static int MostModes => 40;

    /// <summary>How many modes the band holds.</summary>
    public int? ModeCount { get; init; }

    /// <summary>Where to look for modes. By default, the band that the input excites.</summary>
    public Band? Band { get; init; }

    /// <summary>What moves from one measurement to the next. Measurements that name their points need none.</summary>
    public Roving? Roving { get; init; }

    /// <summary>With no input, whether the motion is <see cref="TestKind.Taps"/> or ambient.</summary>
    public TestKind? Kind { get; init; }

    /// <summary>What the outputs measure.</summary>
    public Sensor? Sensor { get; init; }

    /// <summary>What the input does between its samples.</summary>
    public Hold? Hold { get; init; }

    /// <summary>The delay from the inputs to the outputs.</summary>
    public double? DelaySeconds { get; init; }

    /// <summary>
    /// The estimator. All but the default need one input, one output, and a mode count or a structure.
    /// </summary>
    public Method Method { get; init; } = Method.BlockDescent;

    /// <summary>The blocks of an additive model, for one input and one output, in place of a mode count.</summary>
    public IReadOnlyList<BlockOrder>? Structure { get; init; }

    /// <summary>The unfactored model's relative degree. By default, the least that the structure has.</summary>
    public int? RelativeDegree { get; init; }

    /// <summary>Frequencies near which modes are expected. None are needed.</summary>
    public IReadOnlyList<double>? StartFrequenciesHz { get; init; }

    /// <summary>Frequencies at each of which a mode is fitted and listed, whatever its evidence.</summary>
    public IReadOnlyList<double>? AddedModesHz { get; init; }

    /// <summary>
    /// Frequencies at each of which the nearest mode is taken out of the model, which is then refitted.
    /// </summary>
    public IReadOnlyList<double>? StruckModesHz { get; init; }

    /// <summary>
    /// Block descent stops when a sweep changes the parameters by less than this share (the paper's ε).
    /// </summary>
    public double? Tolerance { get; init; }

    /// <summary>The most sweeps of block descent (the paper's M).</summary>
    public int? MostSweeps { get; init; }

    /// <summary>The most SRIVC steps on one block in one sweep (the paper's M_s).</summary>
    public int? MostBlockSteps { get; init; }

    /// <summary>When set, block descent visits the blocks in a random order drawn from this seed.</summary>
    public int? BlockOrderSeed { get; init; }

    /// <summary>The most threads to use. The result does not depend on it.</summary>
    public int? Threads { get; init; }

    /// <summary>Told what is being worked on, in a few words.</summary>
    public IProgress<string>? Progress { get; init; }

    /// <summary>Told of each proposal that the search judges, with its score, one line at a time.</summary>
    public IProgress<string>? ProposalLog { get; init; }
}
