namespace Rig.Identification;

/// <summary>
/// The samples of one experiment, on one clock. Input k is applied at tick k, and output k is sampled with it
/// already applied. The arrays are neither copied nor changed.
/// </summary>
/// <param name="inputs">One array for each input; none for taps or ambient motion.</param>
/// <param name="outputs">One array for each output.</param>
/// <param name="samplePeriodSeconds">
/// The time between ticks; the nominal one if <see cref="TimesSeconds"/> is set.
/// </param>
public sealed class Measurement(IReadOnlyList<double[]> inputs, IReadOnlyList<double[]> outputs, double samplePeriodSeconds)
{
    /// <summary>An experiment with one input and one output.</summary>
    /// <param name="input">The input's samples.</param>
    /// <param name="output">The output's samples.</param>
    /// <param name="samplePeriodSeconds">The time between ticks.</param>
    public Measurement(double[] input, double[] output, double samplePeriodSeconds)
        : this([input], [output], samplePeriodSeconds)
    {
    }

    /// <summary>One array for each input.</summary>
    public IReadOnlyList<double[]> Inputs { get; } = inputs;

    /// <summary>One array for each output.</summary>
    public IReadOnlyList<double[]> Outputs { get; } = outputs;

    /// <summary>The time between ticks.</summary>
    public double SamplePeriodSeconds { get; } = samplePeriodSeconds;

    /// <summary>
    /// Signals that drive the test and are free of its noise, such as a shaker's drive voltage. Only the part of the
    /// inputs that they explain is trusted. Give at least as many as there are inputs.
    /// </summary>
    public IReadOnlyList<double[]> References { get; init; } = [];

    /// <summary>When each tick really fell, if the ticks were uneven. The input must then be held.</summary>
    public IReadOnlyList<double>? TimesSeconds { get; init; }

    /// <summary>For each output, how long after the tick it is sampled, as with a multiplexed ADC.</summary>
    public IReadOnlyList<double>? OutputLagsSeconds { get; init; }

    /// <summary>The inputs' names, for messages.</summary>
    public IReadOnlyList<string>? InputNames { get; init; }

    /// <summary>The outputs' names, for messages.</summary>
    public IReadOnlyList<string>? OutputNames { get; init; }

    /// <summary>Where each input acts, if that is known.</summary>
    public IReadOnlyList<TestPoint>? InputPoints { get; init; }

    /// <summary>Where each output is measured, if that is known.</summary>
    public IReadOnlyList<TestPoint>? OutputPoints { get; init; }

    /// <summary>Where the samples came from, such as their file's name, for messages.</summary>
    public string? Name { get; init; }

    internal int Length => (Inputs.Count > 0 ? Inputs : Outputs)[0].Length;

    /// <summary>The same experiment with other samples of its inputs and outputs.</summary>
    internal Measurement With(IReadOnlyList<double[]> otherInputs, IReadOnlyList<double[]> otherOutputs) =>
        With(otherInputs, otherOutputs, References);

    internal Measurement Unreferenced() => With(Inputs, Outputs, []);

    /// <summary>The same experiment with every channel changed in one way.</summary>
    internal Measurement Map(Func<double[], double[]> change) =>
        With([.. Inputs.Select(change)], [.. Outputs.Select(change)], [.. References.Select(change)]);

    private Measurement With(IReadOnlyList<double[]> u, IReadOnlyList<double[]> y, IReadOnlyList<double[]> r) =>
        new(u, y, SamplePeriodSeconds)
        {
            References = r,
            OutputLagsSeconds = OutputLagsSeconds,
            InputNames = InputNames,
            OutputNames = OutputNames,
            Name = Name,
        };
}
