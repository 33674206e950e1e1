using System.Numerics;

namespace Rig.Identification;

/// <summary>
/// The response measured line by line, beside the model's. Neighbouring spectral lines are averaged, fewest near the
/// modes. Leakage and the hold's effect are taken out, so both estimate the structure's own response.
/// </summary>
public sealed class FrequencyResponse
{
    internal FrequencyResponse()
    {
    }

    /// <summary>The frequencies, rising, and closest together near the modes.</summary>
    public IReadOnlyList<double> FrequenciesHz { get; internal init; } = [];

    /// <summary>The measured response by [output][input][frequency].</summary>
    public IReadOnlyList<IReadOnlyList<IReadOnlyList<Complex>>> Measured { get; internal init; } = [];

    /// <summary>The standard deviation of each complex value of <see cref="Measured"/>.</summary>
    public IReadOnlyList<IReadOnlyList<IReadOnlyList<double>>> MeasuredStd { get; internal init; } = [];

    /// <summary>The model's response by [output][input][frequency].</summary>
    public IReadOnlyList<IReadOnlyList<IReadOnlyList<Complex>>> Modelled { get; internal init; } = [];

    /// <summary>The share of each output's power that the inputs explain, by [output][frequency].</summary>
    public IReadOnlyList<IReadOnlyList<double>> Coherence { get; internal init; } = [];

    /// <summary>The outputs' one-sided power spectral density, in units² per Hz, by [output][frequency].</summary>
    public IReadOnlyList<IReadOnlyList<double>> OutputDensity { get; internal init; } = [];

    /// <summary>The same for what the model leaves unexplained.</summary>
    public IReadOnlyList<IReadOnlyList<double>> ResidualDensity { get; internal init; } = [];

    /// <summary>The same for the noise, from the spread between periods; null unless the input is periodic.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? NoiseDensity { get; internal init; }

    /// <summary>
    /// Each output's noise as an RMS value, from the spread between periods; null unless the input is periodic.
    /// </summary>
    public IReadOnlyList<double>? NoiseRms { get; internal init; }

    /// <summary>
    /// The density of what repeats with the period but is not linear in the input; null unless it is periodic.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>>? DistortionDensity { get; internal init; }

    /// <summary>Each output's distortion in the band as an RMS value; null unless the input is periodic.</summary>
    public IReadOnlyList<double>? DistortionRms { get; internal init; }
}
