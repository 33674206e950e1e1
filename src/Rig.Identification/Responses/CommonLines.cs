using Rig.Identification.Checking;
using Rig.Identification.Curves;

namespace Rig.Identification.Responses;

/// <summary>Checks measured responses, and keeps the lines at which all of them have a value.</summary>
internal static class CommonLines
{
    /// <summary>Two lines are one if they differ by under this share of the distance to the next.</summary>
    private const double SameLine = 0.02;

    /// <summary>Beyond these sizes a sum of squares leaves the range of a double.</summary>
    private const double Least = 1e-100, Most = 1e100;

    public static CurveSet Of(IReadOnlyList<ResponseCurve> curves)
    {
        Requirements.Require(curves.Count > 0, "There is no frequency response to identify.");
        var usable = curves.Select(Usable).ToList();
        var common = Array.ConvertAll(usable[0], k => curves[0].FrequenciesHz[k]);
        var owns = curves.Select((curve, c) => Array.ConvertAll(usable[c], k => curve.FrequenciesHz[k])).ToList();
        for (var c = 1; c < curves.Count; c++)
        {
            var own = owns[c];
            var shared = Array.FindAll(common, hz => Find(own, hz) >= 0);
            Requirements.Require(
                shared.Length >= Math.Max(CurveSet.FewestLines, Math.Min(common.Length, own.Length) / 2),
                $"{Phrases.Capital(Describe(curves[c]))} shares only {shared.Length} of its {own.Length} lines with "
                + $"{Describe(curves[0])}. Responses that are fitted together need the same frequencies.");
            common = shared;
        }

        return new(common, Array.ConvertAll(common, _ => 1.0), [.. curves.Select((curve, c) =>
        {
            var lines = Array.ConvertAll(common, hz => usable[c][Find(owns[c], hz)]);
            var values = Array.ConvertAll(lines, k => curve.Values[k]);
            var coherence = curve.Coherence is not { } given ? null
                : Array.ConvertAll(lines, k => double.IsFinite(given[k]) ? Math.Clamp(given[k], 0, 1) : 0);
            return new Curve(curve.Output, curve.Input, Label(curve), values)
            {
                Coherence = coherence,
                Precision = (coherence is null ? null : CoherenceWeights.Of(values, coherence))
                    ?? RoughnessWeights.Of(values),
            };
        })]);
    }

    private static string Label(ResponseCurve curve) =>
        $"{curve.Output} / {curve.Input}{(curve.Name is null ? "" : $" in {curve.Name}")}";

    private static string Describe(ResponseCurve curve) => $"the response {Label(curve)}";

    private static int[] Usable(ResponseCurve curve)
    {
        var (frequencies, name) = (curve.FrequenciesHz, Phrases.Capital(Describe(curve)));
        Requirements.Require(
            curve.Values.Count == frequencies.Count
                && (curve.Coherence?.Count ?? frequencies.Count) == frequencies.Count,
            $"{name} needs one value, and any coherence, for each of its {frequencies.Count} frequencies.");
        var late = Enumerable.Range(0, frequencies.Count).FirstOrDefault(
            k => !(Math.Abs(frequencies[k]) < Most) || (k > 0 && frequencies[k] <= frequencies[k - 1]), -1);
        Requirements.Require(late < 0, $"{name} has a frequency at line {late + 1} that is not above the one before.");
        int[] lines = [.. Enumerable.Range(0, frequencies.Count)
            .Where(k => frequencies[k] > Least && curve.Values[k].Magnitude is > Least and < Most)];
        Requirements.Require(
            lines.Length >= CurveSet.FewestLines,
            $"{name} has {lines.Length} usable lines, and at least {CurveSet.FewestLines} are needed. A line is usable "
            + "if its frequency is above zero and its value is a number other than zero.");
        Requirements.Require(
            lines.Any(k => curve.Values[k].Imaginary != 0),
            $"{name} has no phase. A magnitude alone cannot be fitted: save the real and imaginary parts.");
        return lines;
    }

    /// <summary>The index of the line at a frequency, or −1.</summary>
    private static int Find(double[] lines, double hz)
    {
        var found = Array.BinarySearch(lines, hz);
        var above = Math.Clamp(found < 0 ? ~found : found, 1, lines.Length - 1);
        var nearest = hz - lines[above - 1] < lines[above] - hz ? above - 1 : above;
        return Math.Abs(lines[nearest] - hz) < SameLine * (lines[above] - lines[above - 1]) ? nearest : -1;
    }
}
