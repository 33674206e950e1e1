using System.Numerics;

namespace Rig.Identification;

/// <summary>
/// One measured frequency response, from one driven point to one sensor. The lines may be uneven. Curves that are
/// fitted together must share most of them. The lists are neither copied nor changed.
/// </summary>
/// <param name="output">The point that responds.</param>
/// <param name="input">The point that is driven: the curve's reference.</param>
/// <param name="frequenciesHz">The lines, rising.</param>
/// <param name="values">The response at each line. A value that is zero or not finite is left out.</param>
public sealed class ResponseCurve(
    TestPoint output, TestPoint input, IReadOnlyList<double> frequenciesHz, IReadOnlyList<Complex> values)
{
    /// <summary>The point that responds.</summary>
    public TestPoint Output { get; } = output;

    /// <summary>The point that is driven. Where it is also <see cref="Output"/>, the modes get modal masses.</summary>
    public TestPoint Input { get; } = input;

    /// <summary>The lines, rising.</summary>
    public IReadOnlyList<double> FrequenciesHz { get; } = frequenciesHz;

    /// <summary>The response at each line.</summary>
    public IReadOnlyList<Complex> Values { get; } = values;

    /// <summary>The coherence γ² at each line, from 0 to 1, if it was measured.</summary>
    public IReadOnlyList<double>? Coherence { get; init; }

    /// <summary>Where it came from, such as its file's name, for messages.</summary>
    public string? Name { get; init; }
}
