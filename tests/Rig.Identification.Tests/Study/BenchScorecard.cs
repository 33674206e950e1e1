using MathNet.Numerics.Statistics;

namespace Rig.Identification.Tests.Study;

/// <summary>Results on trials with a bench's physics, against the truth or a repeat, in their own error bars.</summary>
internal sealed class BenchScorecard
{
    /// <summary>
    /// A damping is wrong if it is off by more than this share, and by more than this many error bars.
    /// </summary>
    private const double DampingTolerance = 0.03, MostBars = 4;

    /// <summary>A joint moves a mode by less than this share of its frequency.</summary>
    private const double JointReach = 0.04;

    private readonly List<double> deviations = [];

    /// <summary>The seeds of the records with a fault.</summary>
    public List<int> Wrong { get; } = [];

    /// <summary>Each mode that was missed, invented or off, in words.</summary>
    public List<string> Faults { get; } = [];

    /// <summary>The median error in reported standard deviations, scaled so that true error bars give 1.</summary>
    public double Bars => deviations.Median() / 0.6745;

    /// <summary>The share of errors inside the reported 95 % intervals.</summary>
    public double Coverage => deviations.Count(deviation => deviation <= 1.96) / (double)deviations.Count;

    public BenchScorecard Add(string family, int firstSeed, int records)
    {
        foreach (var seed in Enumerable.Range(firstSeed, records))
        {
            var trial = BenchFamilies.All[family](Draw.For(family, seed));
            if (Judge(trial, trial.Identify()) is [_, ..] faults)
            {
                Wrong.Add(seed);
                Faults.AddRange(faults.Select(fault => $"{family} {seed}: {fault}"));
            }
        }

        return this;
    }

    /// <summary>The faults of a trial's result. A trial with a repeat is identified once more.</summary>
    public List<string> Judge(BenchTrial trial, IdentificationResult result)
    {
        List<string> faults = [];
        var found = Paired(trial, result, faults);
        var again =
            trial.Repeat is null ? null : Paired(trial, Identifier.Identify(trial.Repeat, trial.Options), faults);
        foreach (var (index, truth) in trial.Modes.Index())
        {
            var other = again?[index];
            if (found[index] is not { } mode || (again is not null && other is null))
            {
                continue;
            }

            var (hz, damping) = (other?.FrequencyHz ?? truth.Hz, other?.DampingRatio ?? truth.Damping);
            deviations.Add(
                Math.Abs(mode.FrequencyHz - hz) / double.Hypot(mode.FrequencyStdHz, other?.FrequencyStdHz ?? 0));
            deviations.Add(
                Math.Abs(mode.DampingRatio - damping) / double.Hypot(mode.DampingStd, other?.DampingStd ?? 0));
            if (Math.Abs(mode.DampingRatio / damping - 1) > DampingTolerance && deviations[^1] > MostBars)
            {
                faults.Add($"damping {mode.DampingRatio:G3} at {mode.FrequencyHz:F2} Hz, not {damping:G3}");
            }
        }

        return faults;
    }

    /// <summary>For each true mode, the nearest listed one within its half-width.</summary>
    private static Mode?[] Paired(BenchTrial trial, IdentificationResult result, List<string> faults)
    {
        double Reach(TrueMode truth) => truth.Hz * (trial.Repeat is null ? truth.Damping : JointReach);
        var paired = Array.ConvertAll(trial.Modes, truth => result.Modes
            .Where(mode => Math.Abs(mode.FrequencyHz - truth.Hz) < Reach(truth))
            .MinBy(mode => Math.Abs(mode.FrequencyHz - truth.Hz)));
        faults.AddRange(
            trial.Modes.Where((_, index) => paired[index] is null).Select(truth => $"missed {truth.Hz:F2} Hz"));
        faults.AddRange(result.Modes.Except(paired).Select(mode => $"invented {mode!.FrequencyHz:F2} Hz"));
        return paired;
    }
}
