namespace Rig.Records.Timing;

/// <summary>
/// The even clock behind stamps that jitter, as a phone's or a host computer's do, and the ticks that have no row.
/// Each stamp is given a tick n, and t = t₀ + n·T is fitted by least squares. A late stamp is told from a lost row by
/// what follows: after a lost row every stamp is late by the same whole number of periods.
/// </summary>
/// <param name="Period">T, in the stamps' unit.</param>
/// <param name="Gaps">Each sample that follows lost ones, and how many were lost.</param>
/// <param name="Stray">How far the stamps lie from their ticks, at most, in periods.</param>
/// <param name="Jitters">Whether the stamps stray by more than their rounding all through the record.</param>
internal sealed record EvenClock(double Period, IReadOnlyList<(int Sample, int Lost)> Gaps, double Stray, bool Jitters)
{
    /// <summary>How many stamps must agree on a shift. The clock's phase is averaged over twice as many.</summary>
    private const int Witnesses = 8;

    /// <summary>With more odd steps than this share, the samples are uneven and have no clock.</summary>
    private const double MostOddShare = 0.02;

    /// <summary>A sensor's oscillator drifts against the host's by about this share of a record's length.</summary>
    private const double MostDrift = 2e-4;

    /// <summary>In periods. A busy host stamps the odd sample this late.</summary>
    private const double LatestStamp = 4;

    /// <summary>Jitter touches at least this share of the stamps, where one slip touches a few.</summary>
    private const double LeastJitterShare = 0.02;

    /// <summary>Rounding moves a stamp by half of its last digit at most, and the fit errs by a little more.</summary>
    private const double RoundingReach = 0.55;

    /// <summary>Null if no even clock explains the stamps, or if they are too coarse to show one.</summary>
    public static EvenClock? Of(ReadOnlySpan<double> stamps)
    {
        if (stamps.Length < 4 * Witnesses || RoughPeriod(stamps) is not (> 0 and var period))
        {
            return null;
        }

        var quantum = Quantum(stamps);
        var isFineEnough = quantum <= period / 2 || double.IsInteger(Math.Round(period / quantum, 9));

        // Many gaps stretch the rough period, so the ticks are dealt again with the fitted one.
        var ticks = isFineEnough ? Ticks(stamps, period) : null;
        ticks = ticks is null ? null : Ticks(stamps, Line(stamps, ticks).Period);
        return ticks is null ? null : Judge(stamps, ticks, quantum);
    }

    /// <summary>The stamps' last digit. Unix time may have more digits than <see cref="Rounding"/> looks at.</summary>
    private static double Quantum(ReadOnlySpan<double> stamps)
    {
        var quantum = Rounding.Of(stamps).Between(stamps[0], stamps[^1]);
        var grain = 4 * (Math.BitIncrement(Math.Abs(stamps[^1])) - Math.Abs(stamps[^1]));
        foreach (var stamp in stamps[^Witnesses..])
        {
            while (stamp > TimeScale.Epoch && quantum > grain
                && Math.Abs(Math.IEEERemainder(stamp - stamps[0], quantum)) > grain)
            {
                quantum /= 10;
            }
        }

        return Math.Max(quantum, grain);
    }

    /// <summary>The median pace over short runs, which neither jitter nor a few gaps move.</summary>
    private static double RoughPeriod(ReadOnlySpan<double> stamps)
    {
        const int Run = 2 * Witnesses, MostRuns = 2000;
        var paces = new List<double>();
        for (var k = Run; k < stamps.Length; k += (stamps.Length / MostRuns) | 1)
        {
            paces.Add((stamps[k] - stamps[k - Run]) / Run);
        }

        paces.Sort();
        return paces[paces.Count / 2];
    }

    private static int[]? Ticks(ReadOnlySpan<double> stamps, double period)
    {
        var ticks = new int[stamps.Length];
        var due = stamps[0];
        for (var k = 1; k < stamps.Length; k++)
        {
            due += period;
            var late = (stamps[k] - due) / period;
            var lost = Math.Abs(late) > 0.5 ? LastingShift(stamps[k..], due, period) : 0;
            if (!(stamps[k] >= stamps[k - 1]) || !(lost >= 0 && ticks[k - 1] + lost < Limits.MostSamples))
            {
                return null;
            }

            ticks[k] = ticks[k - 1] + 1 + (int)lost;
            due += period * (lost + Math.Clamp(late - lost, -0.5, 0.5) / Math.Min(k + 1, 2 * Witnesses));
        }

        return ticks;
    }

    /// <summary>The whole periods by which all of the next stamps are late, or early if it is negative.</summary>
    private static double LastingShift(ReadOnlySpan<double> next, double due, double period)
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        for (var k = 0; k < Math.Min(Witnesses, next.Length); k++)
        {
            var late = (next[k] - due) / period - k;
            (least, most) = (Math.Min(least, late), Math.Max(most, late));
        }

        return least > 0 ? Math.Round(least) : Math.Min(0, Math.Round(most));
    }

    /// <summary>The fitted T, and t₀ less the first stamp.</summary>
    private static (double Period, double Offset) Line(ReadOnlySpan<double> stamps, int[] ticks)
    {
        double middle = ticks.Average(tick => (double)tick), sum = 0, moment = 0, spread = 0;
        for (var k = 0; k < stamps.Length; k++)
        {
            sum += stamps[k] - stamps[0];
            moment += (ticks[k] - middle) * (stamps[k] - stamps[0]);
            spread += (ticks[k] - middle) * (ticks[k] - middle);
        }

        return (moment / spread, sum / stamps.Length - middle * moment / spread);
    }

    private static EvenClock? Judge(ReadOnlySpan<double> stamps, int[] ticks, double quantum)
    {
        var ((period, offset), usualStep) = (Line(stamps, ticks), Spacing.UsualStep(stamps));
        var (allowed, noise) = (Math.Max(0.5, MostDrift * stamps.Length), 1e-6 * period);
        var gaps = new List<(int, int)>();
        int outliers = 0, offGrid = 0, offStep = 0;
        var worst = 0.0;
        for (var k = 0; k < stamps.Length; k++)
        {
            var stray = Math.Abs(stamps[k] - stamps[0] - offset - ticks[k] * period);
            worst = Math.Max(worst, stray / period);
            outliers += stray > allowed * period ? 1 : 0;
            offGrid += stray > RoundingReach * quantum + noise ? 1 : 0;
            offStep += k > 0 && Math.Abs(stamps[k] - stamps[k - 1] - usualStep) > noise ? 1 : 0;
            if (k > 0 && ticks[k] - ticks[k - 1] > 1)
            {
                gaps.Add((k, ticks[k] - ticks[k - 1] - 1));
            }
        }

        return Math.Max(outliers, gaps.Count) <= MostOddShare * stamps.Length && worst <= allowed + LatestStamp
            ? new EvenClock(period, gaps, worst, Math.Min(offGrid, offStep) > LeastJitterShare * stamps.Length)
            : null;
    }
}
