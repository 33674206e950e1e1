using System.Numerics;
using Rig.Identification.Checking;
using Rig.Identification.Numerics;
using Rig.Identification.Reading;
using Rig.Identification.Scoring;
using Rig.Identification.Search;

namespace Rig.Identification.Ambient;

/// <summary>Finds the modes of a structure that random forces shake, and that only its sensors recorded.</summary>
internal static class AmbientEstimator
{
    /// <summary>Fewer lines than this cannot hold a peak and its surroundings.</summary>
    private const int FewestLines = 100;

    /// <summary>The search takes in this much more than the band, so that the modes just outside are known.</summary>
    private const double Margin = 1.5;

    /// <summary>Under this half-width in lines, a peak is as much the record's length as the mode's damping.</summary>
    private const double NarrowestLines = 1;

    /// <summary>A peak whose kurtosis is under this has the steady amplitude of a tone.</summary>
    private const double SteadyKurtosis = 1.25;

    /// <summary>
    /// A peak is doubted unless it is as high as all beneath it, times its damping ratio over this one.
    /// </summary>
    private const double BroadDamping = 0.03;

    /// <summary>The spectrum is drawn with about this many points, and finer near the modes.</summary>
    private const double Points = 400, DrawnFineness = 0.5;

    public static IdentificationResult Run(
        IReadOnlyList<Measurement> measurements, IdentificationOptions options, CancellationToken cancellation)
    {
        options.Progress?.Report("Fitting the spectra of ambient motion");
        var lines = new AmbientLines(measurements);
        Requirements.Require(
            lines.Count >= FewestLines,
            "The record shows no tap, and is too short for ambient motion. Record for some hundreds of cycles of the "
            + "lowest mode.");
        var band = options.Band is { } stated
            ? stated with { HighHz = Math.Min(stated.HighHz, lines.FrequenciesHz[^1]) }
            : new(lines.FrequenciesHz[0], lines.FrequenciesHz[^1]);
        var search = new AmbientSearch(lines, new(options), cancellation);
        var peaks = search.Run(new(band.LowHz / Margin, band.HighHz * Margin));
        var added = (options.AddedModesHz ?? []).Select(search.At).Where(one => one.IsSeen).ToList();
        var struck = (options.StruckModesHz ?? []).Select(hz => peaks
            .Where(one => Math.Abs(one.Peak.Hz / hz - 1) < Edits.StrikingShare)
            .MinBy(one => Math.Abs(one.Peak.Hz - hz)));
        var listing = new Listing<AmbientPeak>(
            peaks.Except(struck.OfType<AmbientPeak>()).Union(added).Where(one => band.Contains(one.Peak.Hz))
                .Select(one => new Candidate<AmbientPeak>(
                    one, Read(one, lines) with { Doubt = Doubt(one, peaks, lines) }, one.Strength,
                        added.Contains(one))),
            options.ModeCount);
        var chosen = listing.Chosen.ConvertAll(one => (Peak: one.Source, one.Mode));
        return new()
        {
            Kind = TestKind.Ambient,
            Modes = listing.Modes,
            Doubtful = listing.Doubtful,
            Mac = Shapes.MacTable([.. chosen.Select(one => one.Mode.Shape)]),
            Band = band,
            Sensor = options.Sensor ?? Sensor.Displacement,
            Hold = Hold.BandLimited,
            Stages = [new(
                "whittle", chosen.Sum(one => one.Peak.Fit.Deviance), 1, chosen.All(one => one.Peak.Fit.Converged))],
            Response = Spectrum(lines, band, [.. peaks.Select(one => one.Peak)]),
            Warnings = [.. AmbientDiagnosis.Of(chosen, listing.Trusted, lines, band, options, search.IsComplete)],
        };
    }

    private static Mode Read(AmbientPeak one, AmbientLines lines)
    {
        Complex[] shape = [.. one.Filter.Shape.Zip(lines.Scales, (entry, scale) => entry * scale)];
        var damping = Math.Min(one.Peak.Damping, 1);
        return new()
        {
            FrequencyHz = one.Peak.Hz,
            FrequencyStdHz = one.Fit.FrequencyStd(0),
            DampingRatio = one.Peak.Damping,
            DampingStd = one.Fit.DampingStd(0),
            Shape = Shapes.Normalised(shape),
            Evidence = Math.Sqrt(Math.Max(one.Strength - one.Freedoms, 0)),
            Term = new(Math.Tau * one.Peak.Hz * new Complex(-damping, Math.Sqrt(1 - damping * damping)), []),
        };
    }

    private static string? Doubt(AmbientPeak one, List<AmbientPeak> all, AmbientLines lines) =>
        one.Strength < one.Charge(Score.SigmasForAMode) ? "barely above the scatter of the spectrum near it"
        : one.Peak.WidthHz < NarrowestLines * lines.SpacingHz
            ? "too narrow for this record: a tone, or a mode that needs a longer record"
        : one.Kurtosis(lines) < SteadyKurtosis ? "of steady amplitude, so it is probably a machine's tone"
        : one.Fit.Prominence(0) < one.Peak.Damping / BroadDamping
            ? "broad and small, so it may be the force's own spectrum"
        : all.Exists(other => other.Peak.Apart(one.Peak) < 1 && one.Power < AmbientSearch.LeastTwinShare * other.Power)
            ? "much weaker than a peak that it overlaps, and may be part of it"
        : null;

    private static FrequencyResponse Spectrum(AmbientLines lines, Band band, Resonance[] peaks)
    {
        var runs = lines.Divide(
            lines.From(band.LowHz), lines.From(band.HighHz), peaks, DrawnFineness, (band.HighHz - band.LowHz) / Points);
        return new()
        {
            FrequenciesHz = runs.ConvertAll(run => Statistics.Mean(lines.FrequenciesHz.AsSpan(run))),
            OutputDensity = [.. lines.Channels.Zip(lines.Scales, (channel, scale) =>
                runs.ConvertAll(run => scale * scale * channel[run].Average(value => value.Power())))],
        };
    }
}
