using Rig.Identification.Numerics;
using Rig.Identification.Scoring;

namespace Rig.Identification.Curves;

/// <summary>The measured curves as they came, beside the model's. Each curve is one output of one input.</summary>
internal static class CurveResponse
{
    /// <summary>
    /// With more values than this in all, the lines away from the modes are thinned, down to this many.
    /// </summary>
    private const int MostValues = 100_000, FewestLines = 400;

    /// <summary>Near a mode, lines are kept this share of their distance from its pole apart.</summary>
    private const double Fineness = 0.25;

    public static FrequencyResponse Of(CurveSet set, IdentificationResult result, Assessment final)
    {
        var lines = Lines(set, result);
        var frequencies = Array.ConvertAll(lines, k => set.FrequenciesHz[k]);
        var (curves, record) = (set.On(lines).Curves, final.Data.Longest);
        var modelled = final.Data.ForEachOutput(c =>
            Array.ConvertAll(frequencies, hz => result.Model.Response(hz, c, 0)));
        var variances = final.Data.ForEachOutput(c => Array.ConvertAll(lines, k =>
            2 * Math.Pow(final.Data.Source.Scales.Outputs[c], 2)
            / (final.Objective.Weights[0][c][k] * record.Inputs.Power(k))));
        return new()
        {
            FrequenciesHz = frequencies,
            Measured = [.. curves.Select(curve => new[] { curve.Values })],
            MeasuredStd = [.. variances.Select(curve => new[] { Array.ConvertAll(curve, Math.Sqrt) })],
            Modelled = [.. modelled.Select(curve => new[] { curve })],
            Coherence = [.. curves.Select((curve, c) => curve.Coherence
                ?? [.. modelled[c].Select((value, n) => value.Power() / (value.Power() + variances[c][n]))])],
            OutputDensity = Densities((c, n) => curves[c].Values[n].Power()),
            ResidualDensity = Densities((c, n) => (curves[c].Values[n] - modelled[c][n]).Power()),
        };

        double[][] Densities(Func<int, int, double> power) =>
            [.. curves.Select((_, c) => lines.Select((k, n) => power(c, n) * set.Drive[k] * set.Drive[k]).ToArray())];
    }

    private static int[] Lines(CurveSet set, IdentificationResult result)
    {
        var frequencies = set.FrequenciesHz;
        var stride = frequencies.Length / Math.Max(MostValues / set.Curves.Length, FewestLines) + 1;
        var kept = new List<int>();
        foreach (var k in Enumerable.Range(0, frequencies.Length).Where(k => result.Band.Contains(frequencies[k])))
        {
            if (kept.Count == 0 || k - kept[^1] >= stride || result.Modes.Any(mode =>
                frequencies[k] - frequencies[kept[^1]]
                > Fineness * double.Hypot(frequencies[k] - mode.FrequencyHz, mode.DampingRatio * mode.FrequencyHz)))
            {
                kept.Add(k);
            }
        }

        return [.. kept];
    }
}
