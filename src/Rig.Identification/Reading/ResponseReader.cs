using System.Numerics;
using Rig.Identification.Fitting;
using Rig.Identification.Measuring;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Reading;

/// <summary>States a measured response in the channels' units, beside a model's response and its residual.</summary>
internal static class ResponseReader
{
    public static FrequencyResponse Of(
        MeasuredResponse measured,
        PeriodScatter[]? scatter,
        Model model,
        ModalModel whole,
        Band band)
    {
        var (data, scales) = (model.Data, model.Data.Source.Scales);
        var points = measured.Points.Where(point => band.Contains(data.ToHz(point.Frequency))).ToList();
        var frequencies = points.ConvertAll(point => data.ToHz(point.Frequency));

        // Hum and other undriven motion count as noise here.
        using var residual = Objective.BorrowResidual(data, model.Without(pole => pole.Kind == PoleKind.Disturbance));
        var periodic = scatter is null ? null : new PeriodicLevels(scatter, measured, model, band);
        return new()
        {
            FrequenciesHz = frequencies,
            Measured = Table(
                (o, i) => points.ConvertAll(point => point.Response[o][i] * Restore(o, i, point.Frequency))),
            MeasuredStd = Table(
                (o, i) =>
                    points.ConvertAll(point =>
                        Math.Sqrt(point.Variance[o][i]) * Restore(o, i, point.Frequency).Magnitude)),
            Modelled = Table((o, i) => frequencies.ConvertAll(hz => whole.Response(hz, o, i))),
            Coherence = data.ForEachOutput(o => points.ConvertAll(point => point.Coherence[o])),
            OutputDensity = Densities((o, point) => MeanPower(data, point, r => data.Records[r].Outputs[o])),
            ResidualDensity = Densities((o, point) => MeanPower(data, point, r => residual[r][o])),
            NoiseDensity = periodic is null ? null : Densities(periodic.Noise),
            NoiseRms = periodic is null
                ? null
                : data.ForEachOutput(o => scales.Outputs[o] * Math.Sqrt(periodic.NoiseVariance(o))),
            DistortionDensity = periodic is null ? null : Densities(periodic.Distortion),
            DistortionRms = periodic is null
                ? null
                : data.ForEachOutput(o => scales.Outputs[o] * Math.Sqrt(periodic.DistortionVariance(o))),
        };

        List<TValue>[][] Table<TValue>(Func<int, int, List<TValue>> values) =>
            data.ForEachOutput(o => Enumerable.Range(0, data.Inputs).Select(i => values(o, i)).ToArray());

        // From a line's power over the record's length to a one-sided density.
        List<double>[] Densities(Func<int, MeasuredPoint, double> power) =>
            data.ForEachOutput(o =>
                points.ConvertAll(point => 2 * data.Period * scales.Outputs[o] * scales.Outputs[o] * power(o, point)));

        // The samples have the data's shift taken out, and the hold's effect and the output's lag in them.
        Complex Restore(int o, int i, double frequency)
        {
            var turn = -frequency * (measured.Data.Source.Shifts[o] + data.Longest.Lags[o]);
            return Complex.FromPolarCoordinates(scales.Outputs[o] / scales.Inputs[i], turn)
                / Sampling.HoldResponse(model.Hold, frequency);
        }
    }

    /// <summary>
    /// The mean power of a bin that a point stands for, over the record's length. A bin that is not kept has none.
    /// </summary>
    private static double MeanPower(SpectralData data, MeasuredPoint point, Func<int, SplitComplex> signal)
    {
        double power = 0,
            length = 1e-300;
        for (var r = 0; r < data.Records.Length; r++)
        {
            var record = data.Records[r];
            var (first, end) = record.Lines.Within(point.Low, point.High);
            power += signal(r).Energy(first, end);
            length +=
                record.Length * (record.Lines.HasGaps ? (point.High - point.Low) / record.Lines.Spacing : end - first);
        }

        return power / length;
    }
}
