using Rig.Identification.Numerics;

namespace Rig.Identification.Spectra;

/// <summary>
/// The Fourier transforms of one stretch of a measurement, or of its mean period, on the lines that are fitted. Time
/// is in samples and each channel has unit variance. Nothing changes the arrays once they are here.
/// </summary>
internal sealed record RecordSpectrum
{
    /// <summary>The index of the measurement.</summary>
    public required int Measurement { get; init; }

    /// <summary>The sample of the inputs at which the stretch begins.</summary>
    public required int Start { get; init; }

    /// <summary>Whether it follows another stretch of its measurement, and so cannot start at rest.</summary>
    public bool Continues { get; init; }

    public required LineGrid Lines { get; init; }

    public required InputSpectra Inputs { get; init; }

    public required SplitComplex[] Outputs { get; init; }

    public SplitComplex[] References { get; init; } = [];

    /// <summary>By [output][line], what is known of the noise beforehand: its inverse power, up to a factor.</summary>
    public double[][]? Precisions { get; init; }

    /// <summary>The inputs in time.</summary>
    public required Drive[] Drives { get; init; }

    /// <summary>How many samples after the tick each output is taken.</summary>
    public required double[] Lags { get; init; }

    public int Length => Lines.Length;
}
