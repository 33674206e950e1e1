using System.Globalization;
using System.Numerics;
using Rig.Identification.Fitting;
using Rig.Identification.Numerics;
using Rig.Identification.Scoring;
using Rig.Identification.Spectra;

namespace Rig.Identification.Search;

/// <summary>
/// Finds each output's delay, of either sign, to about a sample. With free numerators a wrong one shows only in the
/// first samples of the impulse response, and its cost grows steadily with the error, so halving steps find the least.
/// </summary>
internal static class DelaySearch
{
    /// <summary>The first step, in samples or in what the band resolves if that is more.</summary>
    private const int FirstStep = 16;

    /// <summary>How many steps of one size may follow each other.</summary>
    private const int MostStrides = 3;

    /// <summary>
    /// A response has begun at this share of its peak, if it was under this share before and stands this clear.
    /// </summary>
    private const double BegunShare = 0.3,
        QuietShare = 0.02,
        ClearFactor = 50;

    /// <summary>The most lags at which a beginning is sought, and the least delay that is taken from one.</summary>
    private const int MostLags = 1 << 15,
        LeastOnset = 6;

    /// <summary>A first guess at a long delay, from where the response to the input begins; else zero.</summary>
    public static int Onset(SpectralData data)
    {
        // Keeping only the outputs' phases presses every ring-down into its first moments.
        var lags = (int)Math.Min(MostLags, BitOperations.RoundUpToPowerOf2((uint)data.Longest.Length));
        var energies = LagEnergies(data, lags, (r, o) => data.Records[r].Outputs[o], null);
        var reach = Math.Min(lags / 3, data.Records.Min(record => record.Length) / 4);
        double[] around = [.. energies[^reach..], .. energies[..reach]];
        var peak = around.Max();

        // Part of that lies before the beginning, so an output is taken to lead only if its peak does.
        var from = Array.IndexOf(around, peak) < reach - LeastOnset ? 0 : reach;
        var onset = Math.Max(Array.FindIndex(around, from, energy => energy > BegunShare * peak), from) - reach;

        // A slow mode also rises late, but gradually.
        var quiet = around[
            Math.Max(reach + onset - Math.Abs(onset), 0)..Math.Max(reach + onset - Math.Abs(onset) / 4, 0)
        ];
        var sudden = Math.Abs(onset) > LeastOnset && quiet.Length > 0 && quiet.Average() < QuietShare * peak;
        return
            sudden
            && peak > ClearFactor * Statistics.Median(energies) / Statistics.MedianOfNormal / Statistics.MedianOfNormal
            ? onset - 2
            : 0;
    }

    /// <summary>
    /// The best common delay and the best own delays, without any broad poles that stood in for them.
    /// </summary>
    public static IEnumerable<Proposal> Proposals(Assessment state)
    {
        if (!IsHinted(state))
        {
            yield break;
        }

        // Only the small ones go: a heavily damped mode leaves a misfit that would hide the delay.
        var sharp = state.Model.Without(pole =>
            state.Evidence.Any(one => ReferenceEquals(one.Pole, pole) && pole.IsBroad && !one.IsMode && !pole.IsPinned)
        );
        var start = JointDescent.Settle(state.Objective, sharp, Fit.Coarse);
        var common = Climb(start, state.Scatter, FirstStep, together: true);
        var own =
            state.Data.Outputs > 1 && !state.Data.IsResponses
                ? Climb(common, state.Scatter, FirstStep / 2, together: false)
                : common;
        foreach (var fit in ((Fit[])[own, common]).Distinct().Where(fit => fit != start))
        {
            var delays = fit.Model.Delays.Distinct()
                .Select(delay => delay.ToString("G4", CultureInfo.InvariantCulture));
            yield return new($"a delay of {string.Join(", ", delays)} samples", fit.Settled());
            if (sharp.Poles.Length < state.Model.Poles.Length)
            {
                yield return new(
                    "the same delay with the broad poles kept",
                    state.Model.Rebased(sharp.Hold, sharp.Sensor, fit.Model.Delays));
            }
        }
    }

    /// <summary>
    /// Whether broad poles, or a residual that follows the input at small lags, show that the delay may be wrong.
    /// </summary>
    private static bool IsHinted(Assessment state)
    {
        const int Range = 2 * FirstStep;
        var data = state.Objective.Data;
        var energies = LagEnergies(data, 32 * Range, (r, o) => state.Residual[r][o], state.Objective.Weights);
        var near = energies[^Range..].Sum() + energies[..Range].Sum();

        // In a narrow band neighbouring lags are alike, and count as fewer.
        var (share, pairs) = ((data.High - data.Low) / Math.PI, data.Inputs * data.Outputs);
        var elsewhere = energies[(2 * Range)..(4 * Range)].Average() / pairs;
        return near * share > Math.Max(1, elsewhere) * Score.TermCharge(2 * Range * share * pairs)
            || state.Model.Poles.Any(pole => pole.IsBroad);
    }

    /// <summary>
    /// With the poles fixed the outputs' costs are independent, so one fit tries a step for all of them.
    /// </summary>
    private static Fit Climb(Fit best, double scatter, int firstStep, bool together)
    {
        var data = best.Model.Data;
        var (unit, furthest) = (
            Math.Max(1, Math.Floor(0.5 / data.High)),
            data.Records.Min(record => record.Length) / 4);
        for (var step = firstStep * unit; step >= unit && !data.Source.Workload.IsSpent; step /= 2)
        {
            for (var (stride, direction) = (0, 1); stride < 2 * MostStrides && direction >= -1; stride++)
            {
                var model = best.Settled();
                double[] delays =
                [
                    .. model.Delays.Select(delay => Math.Clamp(delay + direction * step, -furthest, furthest)),
                ];
                var trial = JointDescent.Try(model.Rebased(model.Hold, model.Sensor, delays), best);
                var margin = Score.TermCharge(1) * Math.Max(scatter, best.Excess);
                var gains = best.OutputCosts.Zip(trial.OutputCosts, (before, after) => before - after).ToArray();
                var moves = Array.ConvertAll(gains, gain => (together ? gains.Sum() : gain) > margin);
                best =
                    !moves.Contains(true) ? best
                    : !moves.Contains(false) ? trial
                    : JointDescent.Settle(
                        best.Objective,
                        model.Rebased(
                            model.Hold,
                            model.Sensor,
                            [.. moves.Select((move, o) => move ? delays[o] : model.Delays[o])]),
                        Fit.Coarse);
                direction -= moves.Contains(true) ? 0 : 2;
            }
        }

        return best;
    }

    /// <summary>
    /// The squared correlation of some signals with the inputs at each lag, in variances, summed over the channels.
    /// </summary>
    private static double[] LagEnergies(
        SpectralData data,
        int lags,
        Func<int, int, SplitComplex> signals,
        double[][][]? weights)
    {
        var energies = new double[lags];
        int[] places = [.. Enumerable.Range(0, lags / 2 + 1)];
        using Scratch pooled = new(2 * places.Length), correlation = new(lags);
        for (var pair = 0; pair < data.Outputs * data.Inputs; pair++)
        {
            var ((o, i), power) = (Math.DivRem(pair, data.Inputs), 1e-300);
            var cells = pooled.Pairs;
            cells.Clear();
            foreach (var (r, record) in data.Records.Index())
            {
                var (u, e, stretch) = (record.Inputs[i], signals(r, o), (double)lags / record.Length);
                var bins = record.Lines.Bins;
                for (var k = 0; k < bins.Length; k++)
                {
                    var weight = weights?[r][o][k] ?? 1 / Math.Sqrt(e.Power(k) + 1e-300);
                    cells[(int)(bins[k] * stretch + 0.5)] += weight * Complex.Conjugate(u[k]) * e[k];
                    power += (weights is null ? 1 : weight) * u.Power(k);
                }
            }

            Fft.Synthesise(places, cell => pooled.Pairs[cell], correlation.Values);
            for (var lag = 0; lag < lags; lag++)
            {
                energies[lag] += correlation.Array[lag] * correlation.Array[lag] / power;
            }
        }

        return energies;
    }
}
