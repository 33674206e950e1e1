using Rig.Identification;
using Rig.Identification.Designing;
using Rig.Identification.Tracking;
using Rig.Procedures.Conducting;
using Rig.Runs;

namespace Rig.Procedures.Precision;

/// <summary>
/// The sharp peaks that are too weak to count as modes. Driving a few of them costs far less than a survey that is long
/// enough to settle them all.
/// </summary>
internal sealed class Candidates(Conductor run, Band band)
{
    /// <summary>One is driven until its damping is known to this share, by when a true mode stands clear.</summary>
    public const double Error = 0.15;

    /// <summary>A broader peak would take about as long to drive as the whole band.</summary>
    private const double MostDamping = 0.1;

    private const int MostScanned = 3;

    private readonly List<Mode> scanned = [];
    private readonly List<Mode> settled = [];

    /// <summary>Takes the strongest peaks that a result leaves in the records so far.</summary>
    public void Scan(IdentificationResult result)
    {
        var peaks = run.Steps.UsedSteps(run.Folder).SelectMany(step =>
        {
            var samples = Source.Load(run.Folder.PathOf(step.File), new ReplaySettings()).Samples;
            var options = new TrackingOptions(
                samples.PeriodSeconds, [.. samples.Outputs.Select(output => output.LagSeconds)], band)
            {
                DelaySeconds = Math.Max(result.DelaySeconds, 0),
            };
            return FaintPeaks.In(
                [.. samples.Inputs.Concat(samples.Outputs).Select(channel => channel.Samples)], options, result.Modes);
        });
        foreach (var peak in peaks.Where(peak => IsOpen(peak, result.Modes)).OrderByDescending(peak => peak.Evidence))
        {
            scanned.AddRange(scanned.Count < MostScanned && IsOpen(peak, scanned) ? [peak] : []);
        }
    }

    /// <summary>Those that have not been driven yet: the result's own doubts, and what the scan found.</summary>
    public List<Mode> Open(IdentificationResult result) =>
        [.. result.Doubtful.Concat(scanned).Where(candidate => IsOpen(candidate, settled))];

    public void Settle(IEnumerable<Mode> driven) => settled.AddRange(driven);

    private bool IsOpen(Mode peak, IEnumerable<Mode> known) =>
        peak is { DampingRatio: > 0 and < MostDamping, Evidence: < 2 / Error } && DriveDesign.ErrorOf(peak) > Error
        && peak.FrequencyHz > Math.Max(band.LowHz, run.Config.Identification.Band?.LowHz ?? 0)
        && peak.FrequencyHz < Math.Min(band.HighHz, run.Config.Identification.Band?.HighHz ?? band.HighHz)
        && !known.Any(mode => Math.Abs((peak.FrequencyHz / mode.FrequencyHz) - 1) < 2 * peak.DampingRatio);
}
