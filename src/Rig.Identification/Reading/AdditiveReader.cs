using Rig.Identification.Additive;
using Rig.Identification.Automatic;
using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Scoring;
using Rig.Identification.Search;
using Rig.Identification.Spectra;

namespace Rig.Identification.Reading;

/// <summary>Reports a fit by one of the paper's time-domain methods as the automatic method's is reported.</summary>
internal static class AdditiveReader
{
    /// <summary>
    /// A band-limited input is taken in place of a held one if it lowers the cost by this share. That is far beyond
    /// chance, and the half sample by which the two differ is otherwise put into the poles.
    /// </summary>
    private const double ClearShare = 0.1;

    /// <summary>
    /// Fits a measurement under the stated hold, or else under the one that its samples clearly prefer.
    /// </summary>
    public static IdentificationResult Identify(
        Measurement measurement,
        Preparation prepared,
        IdentificationOptions options,
        CancellationToken cancellation)
    {
        var fit = AdditiveRoute.Fit(measurement, options, cancellation);
        var smooth = options with { Hold = Hold.BandLimited };
        return
            options.Hold is null
            && AdditiveRoute.Fit(measurement, smooth, cancellation) is var other
            && other.Stages[^1].Cost < (1 - ClearShare) * fit.Stages[^1].Cost
            ? Read(other, prepared, smooth)
            : Read(fit, prepared, options);
    }

    private static IdentificationResult Read(AdditiveFit fit, Preparation prepared, IdentificationOptions options)
    {
        var modes = fit.Modes.Where(mode => options.Band?.Contains(mode.FrequencyHz) != false)
            .ToLookup(mode => mode.Doubt is null);
        var result = new IdentificationResult
        {
            Modes = [.. modes[true]],
            Doubtful = [.. modes[false]],
            ComplexResidues = fit.Modes.Any(mode => Math.Abs(mode.GainPhasesDegrees[0][0]) > 1e-6),
            Stages = fit.Stages,
            Warnings = fit.Warnings,
            Model = fit.ModalModel,
        };
        return ResultReader.Complete(result, OnSpectra(fit, prepared.Whole, options), prepared);
    }

    /// <summary>The same model on the spectra, with only the transient fitted anew.</summary>
    private static Model OnSpectra(AdditiveFit fit, SpectralData data, IdentificationOptions options)
    {
        var (sensor, scale) = (
            options.Sensor ?? Sensor.Displacement,
            data.Source.Scales.Inputs[0] / data.Source.Scales.Outputs[0]);
        var blank = Model
            .Background(data, options.Hold ?? Hold.ZeroOrder)
            .Starting(fit.StartedAtRest ? Transient.FromRest : Transient.Free);
        blank = Alignment.Of(blank.Delayed(fit.ModalModel.DelaySeconds / data.Period));
        var poles = fit.ModalModel.Terms.Select(term =>
            {
                var pole = Pole.At(PoleKind.Driven, term.Pole * data.Period, blank.Data);
                return pole with
                {
                    Gains =
                    [
                        term.Residues[0][0]
                            * scale
                            * data.Period
                            / pole.Direction(pole.Lambda, sensor).Residue
                            / (term.IsPair ? 1 : 2),
                    ],
                };
            })
            .ToList();
        var model = blank with
        {
            Poles = [.. poles],
            Sensor = sensor,
            GainsAreFixed = true,
            FeedThrough =
            [
                fit.ModalModel.FeedThrough[0][0] * scale
                    - poles.Sum(pole => pole.Gains[0].Real * pole.Direction(pole.Lambda, sensor).FeedThrough),
            ],
        };
        return JointDescent.Settle(NoiseModel.White(blank), model, Fit.Coarse).Settled();
    }
}
