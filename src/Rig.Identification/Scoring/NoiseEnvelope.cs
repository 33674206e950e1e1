using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Scoring;

/// <summary>
/// How the noise of a hit is spread in time. An exponential window, or rattle, puts most of it where the modes ring,
/// and a pole then gains more by chance than the mean over the record says. All the lines show this, so it is known
/// closely.
/// </summary>
internal sealed class NoiseEnvelope
{
    /// <summary>
    /// A line counts with at most this many times its expected power, so that one mode's misfit does not rule.
    /// </summary>
    private const double MostPower = 4;

    /// <summary>The record is taken in this many blocks at most.</summary>
    private const int MostBlocks = 512;

    /// <summary>The mean of ν over a pole's ringing may pass 1 by chance; this much is taken as no envelope.</summary>
    private const double Flat = 1.5;

    /// <summary>Where the modes take up more of the noise than leaves this share, the rest is no fair sample.</summary>
    private const double LeastLeft = 0.25;

    private readonly List<Blocks> records;

    public NoiseEnvelope(Objective objective, Model model, SplitComplex[][] residual)
    {
        var data = objective.Data;
        records = [.. data.Records.Where(_ => data.IsImpact).Select((record, r) =>
        {
            var block = record.Length / MostBlocks + 1;
            var signals = data.ForEachOutput(o =>
                Powers(Whitened(record, residual[r][o], objective.Weights[r][o]), block));
            var forces = Array.ConvertAll(record.Drives, drive =>
                Powers([.. drive.Samples.Select(u => (u - drive.Baseline) * drive.Scale)], block));
            double[] Total(double[][] powers, double scale) =>
                [.. signals[0].Select((_, b) => scale * powers.Sum(power => power[b]))];
            return new Blocks(
                Total(signals, 1.0 / (data.Outputs * record.Lines.Count * block)),
                Total(forces, 1),
                block,
                2.0 * record.Lines.Count * block / record.Length);
        })];
        foreach (var pole in model.Resonances)
        {
            AddLeverage(pole, (pole.RealGain ? 1 : 2) * data.Inputs + 2.0 / data.Outputs);
        }
    }

    /// <summary>The noise's power while a pole rings, over its mean power; 1 for a steady input.</summary>
    public double During(Pole pole) => Mean(pole, stages: 1);

    /// <summary>
    /// The same where the ringing tells of the pole's place: its derivative t·e^(λt) comes later than it does.
    /// </summary>
    public double DuringDerivative(Pole pole) => Mean(pole, stages: 3);

    private static double[] Whitened(RecordSpectrum record, SplitComplex residual, double[] weights) =>
        record.Lines.Synthesise(k =>
            residual[k] * Math.Sqrt(Math.Min(weights[k], 2 * MostPower / (residual.Power(k) + 1e-300))));

    private static double[] Powers(double[] signal, int block) =>
        [.. signal.Chunk(block).Select(part => Cholesky.Dot(part, part))];

    /// <summary>
    /// A fitted mode takes up one freedom of the noise for each of its parameters, and takes it from the moments when
    /// it rings. Without this, each weak pole would make the noise look lower for all the others.
    /// </summary>
    private void AddLeverage(Pole pole, double parameters)
    {
        var ringing = records.ConvertAll(record => record.Ringing(pole, stages: 1));
        var total = ringing.Sum(energies => energies.Sum()) + 1e-300;
        foreach (var (record, energies) in records.Zip(ringing))
        {
            Vectors.AddMultiple(record.Leverage, parameters / (total * record.Freedoms), energies);
        }
    }

    /// <summary>The residual's power under a pole's ringing, over the 1 − leverage that even noise leaves.</summary>
    private double Mean(Pole pole, int stages)
    {
        double seen = 0, expected = 1e-300;
        foreach (var record in records)
        {
            var energies = record.Ringing(pole, stages);
            for (var b = 0; b < energies.Length; b++)
            {
                seen += energies[b] * record.Noise[b];
                expected += energies[b] * Math.Max(1 - record.Leverage[b], LeastLeft);
            }
        }

        return seen > Flat * expected ? seen / expected : 1;
    }

    /// <summary>One record, in blocks of samples.</summary>
    /// <param name="Noise">The residual's power, over what the noise model expects.</param>
    /// <param name="Force">The input's energy.</param>
    /// <param name="Length">The samples in a block.</param>
    /// <param name="Freedoms">How many of them are independent in the fitted band.</param>
    private sealed record Blocks(double[] Noise, double[] Force, int Length, double Freedoms)
    {
        /// <summary>The share of the noise that the fit has taken up.</summary>
        public double[] Leverage { get; } = new double[Noise.Length];

        /// <summary>t^(stages − 1) · e^(−2σt) after each hit, which as many decays in series give.</summary>
        public double[] Ringing(Pole pole, int stages)
        {
            var decay = Math.Exp(-2 * Math.Max(-pole.Lambda.Real, 0) * Length);
            double[] energies = [.. Force];
            for (var stage = 0; stage < stages; stage++)
            {
                for (var b = 1; b < energies.Length; b++)
                {
                    energies[b] += decay * energies[b - 1];
                }
            }

            return energies;
        }
    }
}
