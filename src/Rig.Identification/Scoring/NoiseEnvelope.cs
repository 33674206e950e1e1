using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;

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

    private readonly List<(double[] Noise, double[] Force, int Block)> records = [];

    public NoiseEnvelope(Objective objective, Model model, SplitComplex[][] residual)
    {
        foreach (var (r, record) in objective.Data.Records.Index().Where(_ => objective.Data.IsImpact))
        {
            var block = record.Length / MostBlocks + 1;
            var signals = objective.Data.ForEachOutput(o =>
                Powers(
                    record.Lines.Synthesise(k =>
                        residual[r][o][k]
                        * Math.Sqrt(
                            Math.Min(objective.Weights[r][o][k], 2 * MostPower / (residual[r][o].Power(k) + 1e-300)))),
                    block));
            double[] noise =
            [
                .. signals[0]
                    .Select(
                        (_, b) => signals.Sum(signal => signal[b]) / (model.Data.Outputs * record.Lines.Count * block)),
            ];
            var forces = record.Drives.Select(drive =>
                    Powers([.. drive.Samples.Select(u => (u - drive.Baseline) * drive.Scale)], block))
                .ToList();
            records.Add((noise, [.. noise.Select((_, b) => forces.Sum(force => force[b]))], block));
        }
    }

    /// <summary>The noise's power while a pole rings, over its mean power; 1 for a steady input.</summary>
    public double During(Pole pole) => Mean(pole, stages: 1);

    /// <summary>
    /// The same where the ringing tells of the pole's place: its derivative t·e^(λt) comes later than it does.
    /// </summary>
    public double DuringDerivative(Pole pole) => Mean(pole, stages: 3);

    /// <summary>
    /// The mean of the noise under t^(stages − 1) · e^(−2σt) after each hit, which as many decays in series give.
    /// </summary>
    private double Mean(Pole pole, int stages)
    {
        double seen = 0,
            ringing = 1e-300;
        foreach (var (noise, force, block) in records)
        {
            var (decay, energies) = (Math.Exp(-2 * Math.Max(-pole.Lambda.Real, 0) * block), new double[stages]);
            for (var b = 0; b < noise.Length; b++)
            {
                for (var stage = 0; stage < stages; stage++)
                {
                    energies[stage] = energies[stage] * decay + (stage == 0 ? force[b] : energies[stage - 1]);
                }

                (seen, ringing) = (seen + energies[^1] * noise[b], ringing + energies[^1]);
            }
        }

        return seen > Flat * ringing ? seen / ringing : 1;
    }

    private static double[] Powers(double[] signal, int block) =>
        [.. signal.Chunk(block).Select(part => Cholesky.Dot(part, part))];
}
