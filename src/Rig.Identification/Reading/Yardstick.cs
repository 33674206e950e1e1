using Rig.Identification.Automatic;
using Rig.Identification.Fitting;
using Rig.Identification.Measuring;
using Rig.Identification.Modelling;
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
        var hasReference = model.Data.Longest.References.Length > 0;
        using var direct = Objective.BorrowResidual(model.Data, model);
        var simulated = hasReference && Instrumental.Simulated(model) is var driven
            ? Objective.Residual(driven.Data, driven)
            : direct.All;

        // Feedback holds the slowest motion still, so a reference hardly shows the response there, though most of the
        // output's power may lie there. So each block of lines then counts alike.
        MeasuredSpan?[] spans = hasReference ? [.. measured.Spans] : [null];
        return new(
            measured,
            Explained(model.Data, (o, span) => Math.Min(
                MeasuredResponse.Energy(model.Data, direct.All, o, span),
                MeasuredResponse.Energy(model.Data, simulated, o, span))),
            Explained(measured.Data, (o, span) => (span?.Unexplained ?? measured.Unexplained)[o]));

        double Explained(SpectralData data, Func<int, MeasuredSpan?, double> left)
        {
            var outputs = Array.ConvertAll(data.Records, record => record.Outputs);
            var shares = Enumerable.Range(0, data.Outputs).SelectMany(o => spans.Select(span =>
                1 - left(o, span) / (MeasuredResponse.Energy(data, outputs, o, span) + 1e-300)));
            return shares.Average(share => hasReference ? Math.Max(share, 0) : share);
        }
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
}
