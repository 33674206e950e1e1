using System.Numerics;
using Rig.Identification.Checking;

namespace Rig.Identification.Curves;

/// <summary>One frequency response on the lines of a <see cref="CurveSet"/>.</summary>
/// <param name="Output">The point that responds.</param>
/// <param name="Input">The point that is driven.</param>
/// <param name="Name">What messages call it.</param>
/// <param name="Values">The response.</param>
internal sealed record Curve(TestPoint Output, TestPoint Input, string Name, Complex[] Values)
{
    /// <summary>The inverse of each value's variance up to a smooth factor, if that is known.</summary>
    public double[]? Precision { get; init; }

    /// <summary>
    /// The noise on a hit's force, such that its ratio to <see cref="Precision"/> is the relative variance that it
    /// gives the whole of a peak.
    /// </summary>
    public double HitNoise { get; init; }

    public double[]? Coherence { get; init; }

    public Curve On(int[] lines) => this with
    {
        Values = Array.ConvertAll(lines, k => Values[k]),
        Precision = Precision is null ? null : Array.ConvertAll(lines, k => Precision[k]),
        Coherence = Coherence is null ? null : Array.ConvertAll(lines, k => Coherence[k]),
    };
}

/// <summary>Frequency responses of one structure on common lines.</summary>
/// <param name="FrequenciesHz">The lines, rising and above zero.</param>
/// <param name="Drive">The root of the input's typical power spectral density at each; 1 if it is not known.</param>
/// <param name="Curves">The responses.</param>
internal sealed record CurveSet(double[] FrequenciesHz, double[] Drive, Curve[] Curves)
{
    /// <summary>The fewest lines that leave something over after the background terms and a mode.</summary>
    public const int FewestLines = 16;

    /// <summary>The fit takes in this much more than the band, so that the modes just outside get poles.</summary>
    private const double Margin = 1.3;

    public Band Span => new(FrequenciesHz[0], FrequenciesHz[^1]);

    /// <summary>The lines that are fitted for a band.</summary>
    public CurveSet Around(Band band)
    {
        var wider = new Band(band.LowHz / Margin, band.HighHz * Margin);
        int[] lines = [.. Enumerable.Range(0, FrequenciesHz.Length).Where(k => wider.Contains(FrequenciesHz[k]))];
        Requirements.Require(
            lines.Length >= FewestLines && FrequenciesHz.Any(band.Contains),
            $"The band holds too few lines of {Curves[0].Name}, which runs from {Phrases.Number(Span.LowHz)} to "
            + $"{Phrases.Number(Span.HighHz)} Hz. At least {FewestLines} are needed: choose a wider band.");
        return On(lines);
    }

    public CurveSet On(int[] lines) => new(
        Array.ConvertAll(lines, k => FrequenciesHz[k]),
        Array.ConvertAll(lines, k => Drive[k]),
        Array.ConvertAll(Curves, curve => curve.On(lines)));
}
