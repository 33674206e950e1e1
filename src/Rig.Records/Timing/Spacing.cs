namespace Rig.Records.Timing;

/// <summary>Whether time stamps are even, allowing for their rounding, and the period that they give.</summary>
/// <param name="Period">
/// In the stamps' unit: fitted to them all if they are even but for gaps, else the usual step. Zero if there is none.
/// </param>
/// <param name="Fault">The first sample whose stamp is missing or out of step.</param>
/// <param name="Scatter">How far the stamps lie from an even grid, at most, in periods.</param>
internal readonly record struct Spacing(double Period, int? Fault, double Scatter)
{
    /// <summary>
    /// A dropped row puts some stamp half a period from the fitted line, so this share tells it from jitter.
    /// </summary>
    private const double MostScatter = 0.25;

    /// <summary>Among exact stamps, one that is about half a period off may as well belong to the next tick.</summary>
    private const double MostLoneStray = 0.45;

    /// <summary>Fewer odd steps than this show no rhythm, and are taken for dropped or repeated rows.</summary>
    private const int LeastRoundingSteps = 4;

    public static Spacing Of(ReadOnlySpan<double> stamps)
    {
        if (stamps.Length < 2)
        {
            return default;
        }

        var line = Line.Fit(stamps);
        var worst = 0.0;
        for (var k = 0; k < stamps.Length; k++)
        {
            worst = Math.Max(worst, Math.Abs(stamps[k] - line.At(k)));
        }

        var rises = line.Slope > 0 && double.IsFinite(worst);
        var fault = rises && worst <= MostScatter * line.Slope ? null : FindFault(stamps, line, rises);
        var clock = fault is not null && rises ? EvenClock.Of(stamps) : null;
        if (clock is { Gaps: [var gap, ..] })
        {
            var period = Rounding.SimplestPeriod(clock.Period, clock.Stray * clock.Period, stamps.Length);
            return new Spacing(period, clock.Jitters ? gap.Sample : fault, 0);
        }

        if (clock is { Jitters: true } or { Stray: < MostLoneStray })
        {
            return new Spacing(Rounding.SimplestPeriod(clock.Period, worst, stamps.Length), null, clock.Stray);
        }

        return fault is null
            ? new Spacing((worst > line.Slope ? Staircase.Period(stamps) : null) ?? Rounding.SimplestPeriod(line.Slope, worst, stamps.Length), null, worst / line.Slope)
            : new Spacing(UsualStep(stamps), fault, 0);
    }

    /// <summary>The slope of the line that fits the stamps best, however far they stray from it.</summary>
    public static double MeanPeriod(ReadOnlySpan<double> stamps) =>
        stamps.Length < 2 ? 0 : Staircase.Period(stamps) ?? Line.Fit(stamps).Slope;

    /// <summary>The median of up to a thousand steps; the mean where most stamps repeat.</summary>
    public static double UsualStep(ReadOnlySpan<double> stamps)
    {
        var steps = new List<double>();
        for (var k = 1; k < stamps.Length; k += (stamps.Length / 1000) | 1)
        {
            if (stamps[k] - stamps[k - 1] is var step && double.IsFinite(step))
            {
                steps.Add(step);
            }
        }

        steps.Sort();
        var usual = steps.Count == 0 ? 0 : steps[(steps.Count - 1) / 2] is > 0 and var median ? median : (stamps[^1] - stamps[0]) / (stamps.Length - 1);
        return usual > 0 && double.IsNormal(usual) ? usual : 0;
    }

    private static int? FindFault(ReadOnlySpan<double> stamps, Line line, bool rises)
    {
        var rounding = Rounding.Of(stamps);
        var usual = UsualStep(stamps);
        for (var k = 0; k < stamps.Length; k++)
        {
            var step = k == 0 ? usual : stamps[k] - stamps[k - 1];
            var excess = Math.Abs(step - usual) - usual / 2;
            if (!double.IsFinite(stamps[k]) || step < 0 || (excess > 0 && excess > rounding.Between(stamps[k - 1], stamps[k])))
            {
                return k;
            }
        }

        return rises ? FindOddStep(stamps, line.Slope, rounding) ?? FindStray(stamps, line, rounding) : 1;
    }

    /// <summary>
    /// Stamps rounded to about a period make steps of none or two, but in a strict rhythm. Dropped rows have none.
    /// </summary>
    private static int? FindOddStep(ReadOnlySpan<double> stamps, double period, Rounding rounding)
    {
        int count = 0, first = 0, last = 0, lastInterval = 0;
        var lastQuantum = 0.0;
        int? offBeat = null;
        for (var k = 1; k < stamps.Length; k++)
        {
            if (Math.Abs(stamps[k] - stamps[k - 1] - period) <= period / 2)
            {
                continue;
            }

            var quantum = rounding.Between(stamps[k - 1], stamps[k]);
            if (quantum < period / 2)
            {
                return k;
            }

            var interval = quantum == lastQuantum ? k - last : 0;
            if (interval > 0 && lastInterval > 0 && Math.Abs(interval - lastInterval) > 2)
            {
                offBeat ??= count < LeastRoundingSteps && stamps[first] > stamps[first - 1] ? first : k;
            }

            first = count++ == 0 ? k : first;
            (last, lastInterval, lastQuantum) = (k, interval, quantum);
        }

        return count is > 0 and < LeastRoundingSteps ? first : offBeat;
    }

    /// <summary>The stamp furthest beyond what rounding and jitter explain, as when the rate changes.</summary>
    private static int? FindStray(ReadOnlySpan<double> stamps, Line line, Rounding rounding)
    {
        // Coarse stamps are a staircase, and a staircase of few steps tilts the fitted line.
        var coarsest = rounding.Between(stamps[0], stamps[^1]);
        var worst = MostScatter * line.Slope + 2 * coarsest * coarsest / (line.Slope * stamps.Length);
        int? stray = null;
        for (var k = 0; k < stamps.Length; k++)
        {
            var distance = Math.Abs(stamps[k] - line.At(k));
            if (distance > worst && distance - rounding.Between(stamps[k], stamps[k]) / 2 is var excess && excess > worst)
            {
                (worst, stray) = (excess, Math.Max(k, 1));
            }
        }

        return stray;
    }

    private readonly record struct Line(double Start, double Slope)
    {
        /// <summary>Least squares, on what the chord leaves over so that long columns lose no digits.</summary>
        public static Line Fit(ReadOnlySpan<double> stamps)
        {
            double count = stamps.Length, middle = (count - 1) / 2, sum = 0, moment = 0;
            var chord = (stamps[^1] - stamps[0]) / (count - 1);
            for (var k = 0; k < stamps.Length; k++)
            {
                var rest = stamps[k] - stamps[0] - k * chord;
                sum += rest;
                moment += (k - middle) * rest;
            }

            var tilt = 12 * moment / (count * (count * count - 1));
            return new Line(stamps[0] + sum / count - tilt * middle, chord + tilt);
        }

        public double At(int sample) => Start + sample * Slope;
    }
}
