using System.Numerics;

namespace Rig.Identification;

/// <summary>
/// The whole continuous-time model, (Σ terms + feed-through) · e^(−p·delay). Beside the modes it has the real poles
/// and the terms that stand for whatever lies outside the band, so it holds inside the band only.
/// </summary>
public sealed class ModalModel
{
    internal ModalModel(IReadOnlyList<PoleTerm> terms, IReadOnlyList<IReadOnlyList<double>> feedThrough, double delaySeconds)
    {
        Terms = terms;
        FeedThrough = feedThrough;
        DelaySeconds = delaySeconds;
    }

    /// <summary>Every partial fraction.</summary>
    public IReadOnlyList<PoleTerm> Terms { get; }

    /// <summary>The direct term by [output][input].</summary>
    public IReadOnlyList<IReadOnlyList<double>> FeedThrough { get; }

    /// <summary>The delay from the inputs to the outputs; their mean where each output has its own.</summary>
    public double DelaySeconds { get; }

    /// <summary>
    /// Each output's own delay, of either sign; null where <see cref="DelaySeconds"/> serves them all.
    /// </summary>
    public IReadOnlyList<double>? OutputDelaysSeconds { get; internal init; }

    /// <summary>The frequency response, delay included.</summary>
    /// <param name="frequencyHz">Where to evaluate it.</param>
    /// <param name="output">The output's index.</param>
    /// <param name="input">The input's index.</param>
    public Complex Response(double frequencyHz, int output, int input)
    {
        Complex sum = FeedThrough[output][input];
        foreach (var term in Terms)
        {
            sum += term.Response(frequencyHz, output, input);
        }

        var delay = OutputDelaysSeconds?[output] ?? DelaySeconds;
        return sum * Complex.FromPolarCoordinates(1, -2 * Math.PI * frequencyHz * delay);
    }
}
