using Rig.Identification.Checking;
using Rig.Identification.Curves;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.RovingPoints;

/// <summary>
/// Fits measurements whose hammer or sensors moved. Each gives responses H = (Y − T) / U with the weights |U|², which
/// is the output error itself, so the work grows only in proportion to the number of points. The transient T needs the
/// poles, so they are found first without it.
/// </summary>
internal sealed class RovingEstimator
{
    /// <summary>A ring-down that falls by this many factors of e in the record leaves no transient.</summary>
    private const double Decayed = 8;

    /// <summary>Unless each record is one hit, its transient moves the poles, which take this many steps.</summary>
    private const int Steps = 5;

    /// <summary>The input's typical level is its mean power over this many lines on either side.</summary>
    private const int DriveReach = 16;

    private readonly PointNames names;
    private readonly Hold hold;
    private readonly Visit[] visits;
    private readonly SpectralData[] spectra;

    private RovingEstimator(
        IReadOnlyList<Measurement> all, Roving roving, IdentificationOptions options, Workload workload)
    {
        (names, hold) = (new(all, roving), options.Hold ?? Hold.BandLimited);
        visits = [.. all.Select((one, m) => new Visit(one, names.Record(m), workload))];
        BadHits.Check(visits);
        var length = Fft.LongestSmooth(visits.Min(visit => visit.Length));
        var whole = Array.ConvertAll(visits, visit => visit.Transform(length));
        var bands = Array.ConvertAll(whole, data =>
            ExcitedBand.Of(data.Longest, data.Source.Characters[0], data.Source.Scales));
        var fitted = (
            Statistics.Median(Array.ConvertAll(bands, band => band.Low)),
            Statistics.Median(Array.ConvertAll(bands, band => band.High)));
        spectra = Array.ConvertAll(whole, data => data.Confined(data.Source with { Fitted = fitted }));
    }

    public static IdentificationResult Run(
        IReadOnlyList<Measurement> measurements, Roving roving, IdentificationOptions options, Workload workload)
    {
        Requirements.CheckForRoving(measurements, options);
        var test = new RovingEstimator(measurements, roving, options, workload);
        var fit = new CurveFit(test.Curves(m => test.spectra[m].Longest.Outputs), options, workload);
        var samples = test.spectra[0].Longest.Length * test.spectra[0].Period / fit.Model.Data.Period;
        var areSingleHits = test.visits.All(visit => visit.Hits.Count == 1);
        TransientFit? transients = null;
        if (!areSingleHits || fit.Model.Resonances.Any(pole => pole.Width * samples < Decayed))
        {
            transients = new(test.spectra, fit.Model, test.hold, areSingleHits ? 0 : Steps);
            fit = new(test.Curves(transients.Steady), options, workload, fit);
        }

        int[] records = [.. measurements.SelectMany((one, m) => one.Outputs.Select(_ => m))];
        var result = fit.Read(options.Roving ?? (roving == Roving.Output ? roving : null), c => records[c]);
        return result with
        {
            Modes = areSingleHits ? result.Modes : [.. result.Modes.Select(transients!.Widened)],
            Hold = test.hold,
            StartedAtRest = test.visits.All(visit => visit.IsImpact),
            Warnings = [.. BadHits.Of(measurements, test.visits, test.spectra, test.hold), .. result.Warnings],
        };
    }

    private CurveSet Curves(Func<int, SplitComplex[]> outputs)
    {
        var (lines, period) = (spectra[0].Longest.Lines, spectra[0].Period);
        var densities = Array.ConvertAll(spectra, data => Enumerable.Range(0, lines.Count).Select(k =>
            2 * period / lines.Length * (data.Longest.Inputs.Power(k) + 1e-30)
                * Math.Pow(data.Source.Scales.Inputs[0], 2))
            .ToArray());
        double[] mean = [.. densities[0].Select((_, k) => densities.Average(density => density[k]))];
        return new(
            [.. mean.Select((_, k) => spectra[0].ToHz(lines[k]))],
            [.. mean.Select((_, k) =>
                Math.Sqrt(Statistics.Mean(
                    mean.AsSpan(Math.Max(k - DriveReach, 0)..Math.Min(k + DriveReach + 1, mean.Length)))))],
            [.. spectra.SelectMany((data, m) => outputs(m).Select((spectrum, o) => new Curve(
                names.Output(m, o), names.Input(m), names.Record(m), Visit.Response(data, spectrum, o, hold))
            {
                Precision = densities[m],

                // Half of the noise is in phase with the force.
                HitNoise = period / lines.Length * visits[m].ForceNoise,
            }))]);
    }
}
