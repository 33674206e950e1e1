using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Mending;

/// <summary>
/// Errors in variables for repeated hits. Each pulse has the channel's noise on it and lands a little differently, so
/// no one model fits all the ring-downs. The corrections δ to the pulses' samples minimise V + δᵀC⁻¹δ, where C = σ²·I +
/// ε²·u·uᵀ for each pulse: δ = C·(H·C + I)⁻¹·(g + H·δ₀), with V's curvature H and gradient g.
/// </summary>
internal static class ForceCorrection
{
    /// <summary>The ε by which the effective size of a hit varies.</summary>
    private const double SizeSpread = 0.1;

    /// <summary>The equations are dense, so longer pulses are left as they are.</summary>
    private const int MostSamples = 600;

    /// <summary>
    /// A correction of more standard deviations than this is following some other misfit, and is held back.
    /// </summary>
    private const double MostSigmas = 2;

    /// <summary>
    /// The model on data with corrected pulses, or itself unless there are several. One pulse's error is the gains'
    /// own.
    /// </summary>
    public static Model Apply(Objective objective, Model model)
    {
        var (data, source) = (model.Data, model.Data.Source);
        var windows = source.Forces.Select(force => force is null ? [] : HitWindows.Of(force)).ToList();
        if (windows.Sum(pulses => pulses.Count) < 2 || !model.Resonances.Any() || data.Longest.References.Length > 0)
        {
            return model;
        }

        var unit = data.With(
            (record, _) =>
                record with
                {
                    Inputs = new(record.Lines, [SplitComplex.Of(record.Lines.Count, _ => -1)]),
                    Outputs = Array.ConvertAll(record.Outputs, _ => new SplitComplex(record.Lines.Count)),
                });
        var response = Objective.Residual(unit, model.On(data) with { Transient = Transient.None });
        var residual = Objective.Residual(data, model);
        var forces = source.Measurements.Select((one, m) => windows[m].Count > 0 ? [.. one.Inputs[0]] : one.Inputs[0])
            .ToArray();
        foreach (var (r, record) in data.Records.Index())
        {
            var (m, weights) = (record.Measurement, objective.Weights[r]);
            (int Sample, int Pulse)[] samples =
            [
                .. windows[m]
                    .SelectMany(
                        (window, pulse) =>
                            Enumerable
                                .Range(window.Start.Value, window.End.Value - window.Start.Value)
                                .Select(n => (n, pulse)))
                    .Where(one => one.n >= record.Start && one.n < record.Start + record.Length),
            ];
            if (samples.Length is > 0 and <= MostSamples)
            {
                var size = source.Scales.Inputs[0];
                var gradient = record.Lines.Synthesise(k =>
                    Sum(o => Complex.Conjugate(response[r][o][k]) * residual[r][o][k], k) / size);
                var curvature = record.Lines.Synthesise(k => Sum(o => response[r][o].Power(k), k) / (size * size));
                Correct(
                    forces[m],
                    source.Forces[m]!,
                    source.Characters[m][0].Noise,
                    samples,
                    n => gradient[n - record.Start],
                    curvature);
            }

            Complex Sum(Func<int, Complex> value, int line) =>
                Enumerable
                    .Range(0, data.Outputs)
                    .Aggregate(Complex.Zero, (sum, o) => sum + weights[o][line] * value(o));
        }

        Experiment corrected = source with
        {
            Measurements = [.. source.Measurements.Select((one, m) => one.With([forces[m]], one.Outputs))],
        };
        return model with { Data = corrected.Transform() };
    }

    private static void Correct(
        double[] force,
        double[] measured,
        double noise,
        (int Sample, int Pulse)[] samples,
        Func<int, double> gradient,
        double[] curvature)
    {
        var count = samples.Length;
        var h = Matrix<double>.Build.Dense(count, count, (i, j) =>
            curvature[Math.Abs(samples[i].Sample - samples[j].Sample)]);
        var prior = Matrix<double>.Build.Dense(count, count, (i, j) =>
            (i == j ? noise * noise : 0)
            + (
                samples[i].Pulse == samples[j].Pulse
                    ? SizeSpread * SizeSpread * measured[samples[i].Sample] * measured[samples[j].Sample]
                    : 0));
        var before = CreateVector.Dense(count, i => force[samples[i].Sample] - measured[samples[i].Sample]);
        var pull = CreateVector.Dense(count, i => gradient(samples[i].Sample)) + h * before;
        var product = h * prior;
        var freedoms = noise > 0 ? count : samples[^1].Pulse + 1;
        for (var trust = 1.0; trust > 1e-9; trust /= 10)
        {
            var solved = (trust * product + Matrix<double>.Build.DenseIdentity(count)).Solve(trust * pull);
            var correction = prior * solved;
            if (correction * solved <= MostSigmas * MostSigmas * freedoms)
            {
                foreach (var (i, (n, _)) in samples.Index())
                {
                    force[n] = measured[n] + correction[i];
                }

                return;
            }
        }
    }
}
