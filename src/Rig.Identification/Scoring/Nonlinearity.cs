using Rig.Identification.Numerics;

namespace Rig.Identification.Scoring;

/// <summary>
/// Lets each strong mode's <see cref="AmplitudeLaw"/> compete, and charges the other poles for what it explains.
/// </summary>
internal static class Nonlinearity
{
    /// <summary>
    /// A law follows the main effect of a nonlinearity, and its harmonics and mixing products are of the same order. So
    /// a pole must gain this many times what it could gain from the law alone: three times the amplitude. No distortion
    /// is as large as the response beneath it.
    /// </summary>
    private const double Margin = 10,
        MostShare = 0.5;

    /// <summary>A law needs a mode that stands this many charges high, or there is nothing to see it in.</summary>
    private const double LeastStrength = 4;

    /// <summary>
    /// A second pole may be part of a mode if it lies within this many widths, and has this much of its shape.
    /// </summary>
    private const double PartnerWidths = 3,
        PartnerMac = 0.8;

    /// <summary>About how many multiplications a law and its rivals take for each line.</summary>
    private const double LawWork = 1e5;

    public static List<Evidence> Judge(List<Evidence> poles)
    {
        if (poles.Count == 0)
        {
            return poles;
        }

        var data = poles[0].Near.Data;
        var partners = poles.ConvertAll(host =>
            !data.IsImpact || !IsStrong(host)
                ? null
                : poles
                    .Where(one =>
                        one.Pole.IsPair
                        && one.Near.Energy < host.Near.Energy
                        && one.Near.Mac(host.Near) > PartnerMac
                        && one.Pole.Overlaps(host.Pole, PartnerWidths, data.Spacing)
                        && one.Pole.Width < 2 * PartnerWidths * (host.Pole.Width + data.Spacing))
                    .MaxBy(one => one.Near.Energy));
        var laws = data.Source.Workload.ForEach(poles.Count, data.LineCount, p =>
            partners[p] is { } partner && AmplitudeLaw.Of(new(poles[p].Near, partner.Near)) is { } merged
                ? (Law: merged, Replaces: partner)
                : (
                    Law: IsMisfitted(poles[p]) ? AmplitudeLaw.Of(new(poles[p].Near, null)) : null,
                    Replaces: (Evidence?)null));
        data.Source.Workload.Spend(
            LawWork
                * poles.Where((_, p) => laws[p].Law is not null).Sum(one => one.Near.Stretches.Max(s => s.Own.Length)));
        var judged = poles.Zip(laws, (one, found) => one with { Law = found.Law }).ToList();
        return judged.ConvertAll(one =>
            one with
            {
                Distortion = laws.Any(found => found.Replaces?.Index == one.Index)
                    ? one.Loss
                    : Allowance(judged.Where(host => host.Index != one.Index), one.Near),
            });
    }

    /// <summary>
    /// The χ² that nonlinear modes can give a pole: a share of the response beneath it, or of their own if that is
    /// less.
    /// </summary>
    public static double Allowance(IEnumerable<Evidence> hosts, Neighbourhood near) =>
        hosts
            .Select(host =>
                host.Law is not { } law
                    ? 0
                    : Math.Min(Margin * law.Imitable, MostShare)
                        * Math.Min(near.Beneath.Alike, host.Near.Energy * near.Weight / host.Near.Weight))
            .DefaultIfEmpty()
            .Max();

    /// <summary>
    /// Whether a mode is strong and leaves a peak in the residual, which a law or a second pole might explain.
    /// </summary>
    public static bool IsMisfitted(Evidence one) => IsStrong(one) && MisfitPeaks(one.Near);

    private static bool IsStrong(Evidence one) =>
        one.Pole.IsResonance
        && !one.Pole.IsBroad
        && one.Near.Stretches.Length > 0
        && one.Near.Energy > LeastStrength * one.Charge * one.Scatter;

    /// <summary>Whether the residual is larger under the peak than beside it.</summary>
    private static bool MisfitPeaks(Neighbourhood near)
    {
        (double Power, double Count) under = (0, 1e-9),
            beside = (1e-300, 1e-9);
        foreach (var stretch in near.Stretches)
        {
            var inside = Math.Pow(2 * near.Pole.Width + 2 * stretch.Record.Lines.Spacing, 2);
            for (var k = 0; k < stretch.Own.Length; k++)
            {
                ref var zone = ref stretch.Offsets[k].Power() < inside ? ref under : ref beside;
                zone = (zone.Power + stretch.Residual[k].Power(), zone.Count + 1);
            }
        }

        return under.Power / under.Count
            > beside.Power / beside.Count * Statistics.MeanPowerLimit(1 / (1 / under.Count + 1 / beside.Count));
    }
}
