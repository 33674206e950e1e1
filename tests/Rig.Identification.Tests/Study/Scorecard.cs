using MathNet.Numerics.Statistics;

namespace Rig.Identification.Tests.Study;

/// <summary>Results on many trials, against the truth and the Cramér-Rao bound.</summary>
internal sealed class Scorecard
{
    private readonly List<double> errors = [];
    private readonly List<bool> covered = [];

    public int Records { get; private set; }

    /// <summary>The seeds of the records with a mode invented, missed, or more than five bounds off.</summary>
    public List<int> Wrong { get; } = [];

    /// <summary>The median error in bounds, scaled so that an efficient estimator gives 1.</summary>
    public double Error => errors.Median() / 0.6745;

    /// <summary>The share of true values inside the reported 95 % intervals.</summary>
    public double Coverage => covered.Average(inside => inside ? 1.0 : 0);

    public Scorecard Add(string family, int firstSeed, int records)
    {
        foreach (var seed in Enumerable.Range(firstSeed, records))
        {
            var trial = Families.All[family](Draw.For(family, seed));
            Records++;
            if (!Judge(trial, trial.Identify()))
            {
                Wrong.Add(seed);
            }
        }

        return this;
    }

    private bool Judge(Trial trial, IdentificationResult result)
    {
        var (unmatched, right) = (result.Modes.ToList(), true);
        foreach (var (truth, bound) in trial.Specimen.Modes.Zip(trial.Bounds()).Where(mode => trial.Options.Band?.Contains(mode.First.Hz) != false))
        {
            var mode = unmatched.Where(mode => Math.Abs(mode.FrequencyHz - truth.Hz) < truth.Hz * truth.Damping + 5 * bound.Hz).MinBy(mode => Math.Abs(mode.FrequencyHz - truth.Hz));
            if (mode is null)
            {
                // A mode whose damping the record cannot fix to 15 % may be left out.
                right &= bound.Damping > 0.15 * truth.Damping;
                continue;
            }

            unmatched.Remove(mode);
            double hzError = Math.Abs(mode.FrequencyHz - truth.Hz), dampingError = Math.Abs(mode.DampingRatio - truth.Damping);
            errors.AddRange(hzError / bound.Hz, dampingError / bound.Damping);
            covered.AddRange(hzError <= 1.96 * mode.FrequencyStdHz, dampingError <= 1.96 * mode.DampingStd);
            right &= errors[^1] < 5 && errors[^2] < 5;
        }

        return right && unmatched.Count == 0;
    }
}
