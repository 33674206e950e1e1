using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Scoring;

namespace Rig.Identification.Reading;

/// <summary>
/// The paper's fit of the simulated to the measured output, taken on the fitted lines inside the band.
/// </summary>
internal static class FitPercent
{
    /// <summary>
    /// Offset and drift are neither signal nor error. Hum and other motion that the input does not cause are error.
    /// </summary>
    public static double[] Of(Model model, Band band)
    {
        var simulated = model.Without(pole => pole.Kind == PoleKind.Disturbance);
        var errors = Unexplained(simulated, band);
        if (simulated.Poles.Length < model.Poles.Length)
        {
            // Undriven motion can be large and cancel part of the transient, which then has to be fitted again without
            // it.
            var objective = NoiseModel.White(simulated) with { Data = model.Data };
            var again = JointDescent.Settle(objective, simulated with { GainsAreFixed = true }, Fit.Coarse).Settled();
            errors = [.. errors.Zip(Unexplained(again, band), Math.Min)];
        }

        if (model.Data.Longest.References.Length > 0)
        {
            // Feedback holds down what a disturbance would do, and a simulation from the measured input does not.
            errors = [.. errors.Zip(Unexplained(Instrumental.Simulated(simulated), band), Math.Min)];
        }

        var drift = model.Without(pole => pole.Kind != PoleKind.Drift) with { HasFeedThrough = false, EdgeTerms = 0 };
        return
        [
            .. errors.Zip(Unexplained(drift, band), (error, signal) =>
                signal > 0 ? 100 * (1 - Math.Sqrt(error / signal)) : 0),
        ];
    }

    private static double[] Unexplained(Model model, Band band)
    {
        var data = model.Data;
        using var residual = Objective.BorrowResidual(data, model);
        return data.ForEachOutput(output => data.Records.Select((record, r) =>
        {
            var (first, end) = record.Lines.Within(data.FromHz(band.LowHz), data.FromHz(band.HighHz));
            return residual[r][output].Energy(first, end) / record.Length;
        }).Sum());
    }
}
