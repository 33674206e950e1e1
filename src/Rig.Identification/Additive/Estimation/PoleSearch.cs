using System.Numerics;
using Rig.Identification.Additive.Filtering;

namespace Rig.Identification.Additive.Estimation;

/// <summary>
/// Finds starting poles from the samples alone. It spreads more poles than are wanted over the band, lets least-squares
/// and then instrumental-variable passes move them, and drops those that matter least. Then it offers spare poles
/// again, for as long as that lowers the cost.
/// </summary>
internal sealed class PoleSearch(Problem problem, int order, bool biproper)
{
    private const int Passes = 6;
    private const double Settled = 1e-5;
    private const int MostMisses = 3;

    /// <summary>A round that gains less than this, in twice the log-likelihood, has found nothing new.</summary>
    private const double Worthwhile = 4;

    private readonly int sparePairs = Math.Clamp(((problem.Length / 8) - order) / 2, 1, 3 + (order / 8));
    private readonly (double Low, double High) band = ResidualSpectrum.ExcitedBand(problem);

    /// <summary>
    /// Searches, beginning with modes at the expected frequencies, in radians per sample, if any are given.
    /// </summary>
    public (PoleSet Poles, Stage Stage) Run(IReadOnlyList<double> expected)
    {
        var best = Refine([
            .. expected.Distinct().Select(frequency => new Complex(-0.02, 1) * frequency),
            .. Spread(Math.Max(0, ((order + 1) / 2) - expected.Distinct().Count()) + sparePairs, 0)]);
        int rounds = 1, misses = 0;
        for (; misses < MostMisses && !best.IsExact && rounds < 8 + order; rounds++)
        {
            var spares = misses == 0 ? new ResidualSpectrum(best).MissedResonances(sparePairs) : Spread(sparePairs, rounds);
            var candidate = Refine([.. best.Poles.Values, .. spares]);
            misses = candidate.GainOver(best) > Worthwhile ? 0 : misses + 1;
            best = best.OrBetter(candidate);
        }

        return (best.Poles, problem.Stage("start", best, rounds, misses == MostMisses || best.IsExact));
    }

    /// <summary>
    /// How much the sum of squares would rise, for each column, if the input did not drive a pole. Its free decay does
    /// not count, or mains hum would pass for a mode.
    /// </summary>
    private static IEnumerable<double> Worths(Estimate estimate)
    {
        double[][] covariance = estimate.Equations.Inverse();
        return estimate.Poles.Values.Select((pole, i) =>
        {
            int at = estimate.Regressors.FirstColumn(0) + estimate.Poles.FirstColumn(i);
            double[] values = estimate.Coefficients[at..(at + PoleSet.Width(pole))];
            double[,] own = PoleSet.IsPair(pole)
                ? new[,] { { covariance[at][at], covariance[at][at + 1] }, { covariance[at + 1][at], covariance[at + 1][at + 1] } }
                : new[,] { { covariance[at][at] } };
            return Signals.Dot(new NormalEquations(own, values, []).Solve(), values) / values.Length;
        });
    }

    private static Estimate Improve(Estimate start, Method method, int passes) =>
        start.OrBetter(UnfactoredFit.Iterate(start, method, passes, Settled).Estimate);

    /// <summary>Pairs evenly spaced in the logarithm of frequency, at other places in each round.</summary>
    private IEnumerable<Complex> Spread(int pairs, int round)
    {
        const double GoldenShare = 0.618;
        double low = Math.Max(band.Low, 2 * Math.PI / problem.Length), high = Math.Max(band.High, 2 * low), shift = (0.5 + (round * GoldenShare)) % 1;
        return Enumerable.Range(0, pairs).Select(i => new Complex(-0.1, 1) * low * Math.Pow(high / low, (i + shift) / pairs));
    }

    private Estimate At(IEnumerable<Complex> poles) => new(problem, new Block(problem.Reflected(new(poles)), biproper ? 0 : 1));

    private Estimate Refine(Complex[] poles)
    {
        var estimate = Improve(Improve(At(poles), Method.Lssvf, Passes), Method.Srivc, Passes);
        while (estimate.Poles.Order > order)
        {
            List<Complex> kept = [.. estimate.Poles.Values];
            var weakest = kept[Worths(estimate).Index().MinBy(worth => worth.Item).Index];
            kept.Remove(weakest);
            if (estimate.Poles.Order - PoleSet.Width(weakest) < order)
            {
                kept.Add(-weakest.Magnitude);
            }

            estimate = Improve(At(kept), Method.Srivc, 1);
        }

        return Improve(estimate, Method.Srivc, Passes);
    }
}
