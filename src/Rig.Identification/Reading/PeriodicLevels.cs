using Rig.Identification.Fitting;
using Rig.Identification.Measuring;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Scoring;
using Rig.Identification.Spectra;

namespace Rig.Identification.Reading;

/// <summary>
/// Noise and distortion apart, for channels of unit variance. Noise differs between periods. Distortion repeats, and is
/// what the mean period holds beyond its noise: on the lines that the input skips, and on the others beyond a linear
/// response.
/// </summary>
internal sealed class PeriodicLevels
{
    private readonly PeriodScatter scatter;
    private readonly (int First, int End) inBand;

    /// <summary>By [output][line]. All zero unless their sum is clear of chance, which makes some negative.</summary>
    private readonly double[][] distortion;

    public PeriodicLevels(PeriodScatter[] all, MeasuredResponse measured, Model model, Band band)
    {
        var (data, m) = (model.Data, model.Data.Longest.Measurement);
        scatter = all[m];
        var (mean, tones) = (scatter.Mean, scatter.Tones.ToHashSet());
        inBand = mean.Lines.Within(data.FromHz(band.LowHz), data.FromHz(band.HighHz));
        var period = new SpectralData(data.Source with { Shifts = new int[data.Outputs] }, [mean]);
        var steady = model.On(period).Without(pole => !pole.HasGains) with
        {
            Transient = Transient.None,
            EdgeTerms = 0,
        };
        var residual = Objective.Residual(period, steady)[0];
        var noiseless = period.With(
            (record, _) =>
                record with
                {
                    Outputs = Array.ConvertAll(record.Outputs, _ => new SplitComplex(mean.Lines.Count)),
                });
        var forced = Objective.Residual(noiseless, steady)[0];
        var misfits = data.IsAveraged ? Objective.Residual(data, model) : null;
        distortion = data.ForEachOutput(o =>
        {
            // A model that misses something leaves more than the measured response does, and that is no distortion.
            var share = misfits is null
                ? 1
                : Math.Min(1, measured.Unexplained[o] / (MeasuredResponse.Energy(data, misfits, o) + 1e-300));

            // The inputs' noise reaches the residual through the model.
            double[] noise =
            [
                .. scatter.Noise[o]
                    .Select(
                        (power, k) =>
                            (power + scatter.InputNoise[k] * forced[o].Power(k) / (mean.Inputs.Power(k) + 1e-300))
                            / scatter.Periods.Count),
            ];
            double[] beyond =
            [
                .. noise.Select(
                    (power, k) => (tones.Contains(mean.Lines.Bins[k]) ? share : 1) * residual[o].Power(k) - power),
            ];
            var lines = inBand.First..Math.Max(inBand.End, inBand.First);
            var chance = Math.Sqrt(2 * noise[lines].Sum(power => power * power));
            return beyond[lines].Sum() > Score.SigmasForAPole * chance ? beyond : new double[beyond.Length];
        });
    }

    /// <summary>The power of a line near a point, over the period's length.</summary>
    public double Noise(int output, MeasuredPoint point) => Near(scatter.Noise[output], point);

    public double Distortion(int output, MeasuredPoint point) => Math.Max(Near(distortion[output], point), 0);

    /// <summary>The variance of the part in the band.</summary>
    public double NoiseVariance(int output) => Variance(scatter.Noise[output]);

    public double DistortionVariance(int output) => Math.Max(Variance(distortion[output]), 0);

    private double Variance(double[] powers) =>
        2 * powers[inBand.First..Math.Max(inBand.End, inBand.First)].Sum() / Math.Pow(scatter.Mean.Length, 2);

    private double Near(double[] powers, MeasuredPoint point)
    {
        // One line's power is too rough to draw.
        const int Spare = 2;
        var (first, end) = scatter.Mean.Lines.Within(point.Low, point.High);
        return powers[Math.Max(first - Spare, 0)..Math.Min(end + Spare, powers.Length)].Average() / scatter.Mean.Length;
    }
}
