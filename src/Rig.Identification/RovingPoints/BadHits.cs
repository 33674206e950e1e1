using Rig.Identification.Checking;
using Rig.Identification.Diagnosing;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.RovingPoints;

/// <summary>Names the measurements of a roving test that should be made again.</summary>
internal static class BadHits
{
    /// <summary>
    /// A record is too short under this share of the usual length: all the others would be cut to it.
    /// </summary>
    private const double ShortestShare = 0.5;

    /// <summary>
    /// A bounce follows its hit within this many seconds, and a pulse has ended under this share of the peak.
    /// </summary>
    private const double BounceSeconds = 0.5, BounceShare = 0.1;

    /// <summary>Refuses what would spoil the whole test.</summary>
    public static void Check(Visit[] visits)
    {
        var areHits = 2 * visits.Count(visit => visit.IsImpact) > visits.Length;
        var usual = Statistics.Median(Array.ConvertAll(visits, visit => (double)visit.Length));
        foreach (var visit in visits)
        {
            Requirements.Require(
                visit.IsImpact || !areHits,
                $"The input of {visit.Name} holds no hit, though the other records' do. Hit that point again.");
            Requirements.Require(
                visit.Length >= Math.Max(ShortestShare * usual, Requirements.FewestSamples),
                $"There are only {visit.Length} samples {(areHits ? "after the hit " : "")}in {visit.Name}, where most "
                + $"records have {usual:F0}. Measure that point again.");
        }
    }

    public static IEnumerable<Diagnosis> Of(
        IReadOnlyList<Measurement> measurements, Visit[] visits, SpectralData[] spectra, Hold hold)
    {
        var bounced = visits.Where((visit, m) => visit.Hits.Count > 0 && Bounces(spectra[m].Source.Measurements[0]));
        if (bounced.Select(visit => visit.Name).ToList() is { Count: > 0 } names)
        {
            yield return new(
                "double-hit",
                $"The hammer struck twice in {string.Join(", ", names)}. The fit allows for that, but some "
                + "frequencies are then hardly excited. Hit again if a shape looks wrong there.");
        }

        var clipped = visits.Where((_, m) =>
            SignalDiagnosis.Of([measurements[m]], hold).Any(one => one.Code == "clipping"));
        if (clipped.Select(visit => visit.Name).ToList() is { Count: > 0 } loud)
        {
            yield return new(
                "clipping",
                $"A channel clipped in {string.Join(", ", loud)}, which biases the shapes there and can make false "
                + "modes. Hit more softly or lower the gain, and measure again.");
        }
    }

    /// <summary>
    /// Whether the force falls to nothing after its peak, and soon rises again in the same direction.
    /// </summary>
    private static bool Bounces(Measurement measurement)
    {
        var force = measurement.Inputs[0];
        var soon = force[..(int)Math.Clamp(BounceSeconds / measurement.SamplePeriodSeconds, 1, force.Length)];
        var peak = soon.MaxBy(Math.Abs);
        var (pulses, isInside) = (0, false);
        foreach (var share in soon.Select(sample => sample / peak))
        {
            pulses += !isInside && share > 2 * BounceShare ? 1 : 0;
            isInside = share > (isInside ? BounceShare : 2 * BounceShare);
        }

        return pulses > 1;
    }
}
