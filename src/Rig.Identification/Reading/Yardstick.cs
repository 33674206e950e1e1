using Rig.Identification.Automatic;
using Rig.Identification.Fitting;
using Rig.Identification.Measuring;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Reading;

/// <summary>
/// Holds a model against the measured response, which says how much of the data a linear model can explain.
/// </summary>
/// <param name="Measured">The measured response.</param>
/// <param name="ByModel">The mean share of an output's power that the model explains.</param>
/// <param name="ByMeasurement">The same for the measured response.</param>
internal sealed record Yardstick(MeasuredResponse Measured, double ByModel, double ByMeasurement)
{
    /// <summary>A fit has failed if it explains under this share of what the measured response explains.</summary>
    private const double LeastExplained = 0.5;

    /// <summary>
    /// A local fit also follows a peak of noise. So it is a yardstick only if it explains this share of the power, and
    /// the outputs follow the inputs over this share of the band.
    /// </summary>
    private const double LeastPower = 0.3,
        LeastBand = 0.15;

    public bool HasFailed =>
        ByMeasurement > LeastPower && Measured.CoherentShare > LeastBand && !(ByModel > LeastExplained * ByMeasurement);

    public static Yardstick Of(Model model, Preparation prepared)
    {
        var measured = Measure(model, prepared);
        var residuals = (
            (Model[])
                [model, .. model.Data.Longest.References.Length > 0 ? [Instrumental.Simulated(model)] : (Model[])[]])
            .Select(one => Objective.Residual(one.Data, one))
            .ToList();
        var outputs = Enumerable.Range(0, model.Data.Outputs).ToList();
        return new(
            measured,
            outputs.Average(o =>
                1 - residuals.Min(residual => MeasuredResponse.Energy(model.Data, residual, o)) / Power(model.Data, o)),
            outputs.Average(o => 1 - measured.Unexplained[o] / Power(measured.Data, o)));
    }

    /// <summary>
    /// The response on a model's own data, which are mended and shifted by its delay. A hit is measured on the samples
    /// as they came, since a wrong shift could cut its first moments off.
    /// </summary>
    public static MeasuredResponse Measure(Model model, Preparation prepared)
    {
        var data = model.Data.IsImpact ? prepared.Whole : model.Data;
        return new(data, [.. model.Delays.Select((delay, o) => Math.Truncate(delay - data.Source.Shifts[o]))]);
    }

    private static double Power(SpectralData data, int output) =>
        MeasuredResponse.Energy(
            data,
            Array.ConvertAll<RecordSpectrum, SplitComplex[]>(data.Records, record => record.Outputs),
            output) + 1e-300;
}
