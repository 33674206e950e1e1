using Rig.Identification.Numerics;

namespace Rig.Identification.Curves;

/// <summary>Names the curves that the shared poles fit much worse than they fit the others.</summary>
internal static class BadCurves
{
    /// <summary>A bad curve has this many times the usual error, and at least this error in per cent.</summary>
    private const double Factor = 4, LeastError = 15;

    public static IEnumerable<Diagnosis> Of(IdentificationResult result, CurveSet set)
    {
        double[] errors = [.. result.FitPercent.Select(fit => 100 - fit)];
        var limit = Math.Max(Factor * Statistics.Median([.. errors]), LeastError);
        var names = set.Curves.Where((_, c) => errors[c] > limit).Select(curve => curve.Name).Distinct().ToList();
        if (names.Count > 0 && result.Modes.Count > 0)
        {
            yield return new(
                "bad-point",
                $"The modes fit {string.Join(", ", names)} much worse than the other points, so the shapes are less "
                    + "reliable there. Check the hit, the sensor's mounting and its cable, and measure again.");
        }
    }
}
