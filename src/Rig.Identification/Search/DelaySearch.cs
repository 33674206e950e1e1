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
        using var energies = LagEnergies(data, lags, (r, o) => data.Records[r].Outputs[o], null);
        var reach = Math.Min(lags / 3, data.Records.Min(record => record.Length) / 4);
        double At(int lag) => energies.Array[lag < 0 ? lag + lags : lag];
        var top = -reach;
        for (var lag = -reach; lag < reach; lag++)
        {
            top = At(lag) > At(top) ? lag : top;
        }

        // Part of that lies before the beginning, so an output is taken to lead only if its peak does.
        var (peak, from) = (At(top), top < -LeastOnset ? -reach : 0);
        var onset = Enumerable.Range(from, reach - from).FirstOrDefault(lag => At(lag) > BegunShare * peak, from);
        var size = Math.Abs(onset);

        // A slow mode also rises late, but gradually.
        var quiet = Enumerable.Range(onset - size, size - size / 4).Where(lag => lag >= -reach).Select(At).ToList();
        var isSudden = size > LeastOnset && quiet.Count > 0 && quiet.Average() < QuietShare * peak;
        return isSudden && peak > ClearFactor * Usual() ? onset - 2 : 0;

        double Usual() => Statistics.Median(energies.Values.ToArray()) / Math.Pow(Statistics.MedianOfNormal, 2);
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
        var climb = new DelayClimb(state, sharp);
        var (start, common) = (climb.Best, climb.Run(FirstStep, together: true));
        var own = state.Data is { Outputs: > 1, IsResponses: false } ? climb.Run(FirstStep / 2, false) : common;
        foreach (var fit in ((Fit[])[own, common]).Distinct().Where(fit => fit != start))
        {
            var delays = fit.Model.Delays.Distinct()
                .Select(delay => delay.ToString("G4", CultureInfo.InvariantCulture));
            yield return new(
                $"a delay of {string.Join(", ", delays)} samples", fit.Settled() with { PolesAreFixed = false });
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
        using var energies = LagEnergies(data, 32 * Range, (r, o) => state.Residual[r][o], state.Objective.Weights);
        var near = Vectors.Sum(energies.Values[^Range..]) + Vectors.Sum(energies.Values[..Range]);

        // In a narrow band neighbouring lags are alike, and count as fewer.
        var (share, pairs) = ((data.High - data.Low) / Math.PI, data.Inputs * data.Outputs);
        var elsewhere = Statistics.Mean(energies.Values[(2 * Range)..(4 * Range)]) / pairs;
        return near * share > Math.Max(1, elsewhere) * Score.TermCharge(2 * Range * share * pairs)
            || state.Model.Poles.Any(pole => pole.IsBroad);
    }

    /// <summary>
    /// The squared correlation of some signals with the inputs at each lag, in variances, summed over the channels.
    /// </summary>
    private static Scratch LagEnergies(
        SpectralData data, int lags, Func<int, int, SplitComplex> signals, double[][][]? weights)
    {
        var energies = new Scratch(lags);
        energies.Values.Clear();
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
            Vectors.AddSquaredDistances(energies.Values, 1 / power, correlation.Values, 0);
        }

        return energies;
    }
}
