using System.Numerics;

namespace Rig.Records.Responses;

/// <summary>Tells a frequency response from two signals against time, where nothing but the numbers can.</summary>
internal static class ResonanceShape
{
    /// <summary>A peak is followed down to this share of its top, over which a mode's phase turns by 150°.</summary>
    private const double Foot = 0.25;

    /// <summary>Two complex coefficients fit fewer lines than this by chance.</summary>
    private const int FewestLines = 7;

    /// <summary>Room for noise and for the neighbouring modes, as a share of the peak's power.</summary>
    private const double MostMisfit = 0.02;

    /// <summary>An oscillation has many crests of one height, each a small share of the high lines.</summary>
    private const double LeastShareOfHighLines = 0.1;

    /// <summary>Whether the highest peak is a mode's: there, the reciprocal runs along a straight line.</summary>
    public static bool Fits(Complex[] values)
    {
        var sizes = Array.ConvertAll(values, value => Complex.IsFinite(value) ? value.Magnitude : 0);
        var top = sizes.DefaultIfEmpty().Max();
        var peak = Array.IndexOf(sizes, top);
        var first = peak < 0 ? 0 : Array.FindLastIndex(sizes, peak, size => size <= Foot * top) + 1;
        var end = first == 0 ? -1 : Array.FindIndex(sizes, peak, size => size <= Foot * top);
        if (end - first < FewestLines || end - first < LeastShareOfHighLines * sizes.Count(size => size > Foot * top))
        {
            return false;
        }

        // Weighted by the fourth power, an error in the reciprocal counts as the error in the value does.
        var lines = Enumerable.Range(first, end - first)
            .Select(line => (At: line, Value: values[line] / top, Weight: Math.Pow(sizes[line] / top, 4))).ToList();
        var total = lines.Sum(line => line.Weight);
        var centre = lines.Sum(line => line.Weight * line.At) / total;
        var mean = lines.Aggregate(Complex.Zero, (sum, line) => sum + line.Weight / line.Value) / total;
        var slope = lines.Aggregate(Complex.Zero, (sum, line) => sum + line.Weight * (line.At - centre) / line.Value)
            / lines.Sum(line => line.Weight * Math.Pow(line.At - centre, 2));
        var misfit = lines.Sum(line => Math.Pow((line.Value - 1 / (mean + slope * (line.At - centre))).Magnitude, 2));

        // A stable mode's phase falls.
        return (slope / mean).Imaginary > 0 && misfit < MostMisfit * lines.Sum(line => Math.Sqrt(line.Weight));
    }
}
