using System.Numerics;

namespace Rig.Identification;

/// <summary>One mode, gain · p^q / ((p/ω)² + 2ζp/ω + 1). Each error bar is one standard deviation.</summary>
public sealed record Mode
{
    internal Mode()
    {
    }

    /// <summary>The undamped natural frequency.</summary>
    public double FrequencyHz { get; internal init; }

    /// <summary>The standard deviation of the frequency.</summary>
    public double FrequencyStdHz { get; internal init; }

    /// <summary>The damping, as a ratio.</summary>
    public double DampingRatio { get; internal init; }

    /// <summary>The standard deviation of the damping ratio.</summary>
    public double DampingStd { get; internal init; }

    /// <summary>
    /// The gains by [output][input]; empty if no input was measured. A complex gain is given as its size, with the sign
    /// of its real part.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Gains { get; internal init; } = [];

    /// <summary>The standard deviations of the gains.</summary>
    public IReadOnlyList<IReadOnlyList<double>> GainStds { get; internal init; } = [];

    /// <summary>
    /// How far each gain is turned from real, from −90 to 90; all zero unless the residues are complex.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> GainPhasesDegrees { get; internal init; } = [];

    /// <summary>The mode shape over the outputs, or over the inputs if they rove. Its largest entry is 1.</summary>
    public IReadOnlyList<Complex> Shape { get; internal init; } = [];

    /// <summary>The modal mass and the mass-normalised shape; null unless a driving point fixes them.</summary>
    public ModalMass? ModalMass { get; internal init; }

    /// <summary>How far the mode stands above the residual near it, in standard deviations.</summary>
    public double Evidence { get; internal init; }

    /// <summary>How the mode changes with its amplitude; null where no change was measured.</summary>
    public AmplitudeDependence? AmplitudeDependence { get; internal init; }

    /// <summary>Why this is only a candidate; null for a mode that is trusted.</summary>
    public string? Doubt { get; internal init; }

    /// <summary>The mode's own part of the model, in partial fractions.</summary>
    public PoleTerm Term { get; internal init; } = new(Complex.Zero, []);
}
