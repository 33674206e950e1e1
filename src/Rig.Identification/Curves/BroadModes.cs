using Rig.Identification.Scoring;

namespace Rig.Identification.Curves;

/// <summary>
/// The noise on one hit's force bends its whole response by some per cent, and each curve in its own way. Where the
/// residual shows such errors, a broad pole that is small beside the response beneath it is only a candidate.
/// </summary>
internal static class BroadModes
{
    /// <summary>
    /// The score's ν from which errors are smooth, and the damping ratio from which a pole follows them.
    /// </summary>
    private const double SmoothScatter = 2, BroadDamping = 0.05;

    /// <summary>Such a pole is a mode if it has this share of the power beneath it.</summary>
    private const double LeastShare = 0.5;

    public static IdentificationResult Doubt(IdentificationResult result, Assessment final)
    {
        var small = final.Evidence.Where(one => final.Scatter > SmoothScatter && !one.Pole.IsPinned
                && one.Pole.Damping > BroadDamping && one.Near.Energy < LeastShare * one.Near.Beneath.All)
            .Select(one => one.Pole.Lambda / final.Data.Period).ToList();
        var modes = result.Modes.ToLookup(mode => small.Contains(mode.Term.Pole));
        return result with
        {
            Modes = [.. modes[false]],
            Doubtful = [.. modes[true]
                .Select(mode => mode with { Doubt = "broad and small, so it may be an error in the responses" })
                .Concat(result.Doubtful).OrderBy(mode => mode.FrequencyHz)],
        };
    }
}
