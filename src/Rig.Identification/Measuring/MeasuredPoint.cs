using System.Numerics;

namespace Rig.Identification.Measuring;

/// <summary>
/// One point of a measured response. Values are by [output] or [output][input], for channels of unit variance.
/// </summary>
/// <param name="Frequency">Where it lies.</param>
/// <param name="Low">The lowest frequency that it stands for.</param>
/// <param name="High">The highest.</param>
/// <param name="Response">The response from the inputs' samples to the outputs'.</param>
/// <param name="Variance">Its variance.</param>
/// <param name="Coherence">The share of each output's power that the inputs explain.</param>
/// <param name="NoisePower">What they leave unexplained on an excited line, over the record's length.</param>
internal sealed record MeasuredPoint(
    double Frequency,
    double Low,
    double High,
    Complex[][] Response,
    double[][] Variance,
    double[] Coherence,
    double[] NoisePower);
