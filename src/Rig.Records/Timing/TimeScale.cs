namespace Rig.Records.Timing;

/// <summary>Settles the unit of a time channel, and turns its samples into seconds in place.</summary>
internal static class TimeScale
{
    /// <summary>Seconds since 1970 have been above this since 2001.</summary>
    public const double Epoch = 1e9;

    /// <summary>Unmarked steps this long are more often milliseconds than seconds.</summary>
    private const double DoubtfulStep = 0.25;

    /// <summary>
    /// A channel in seconds with its rate; or one with no unit, if it counts in a unit that nothing tells.
    /// </summary>
    public static Channel InSeconds(Channel time, double? givenUnit, List<string> notes)
    {
        var stamps = time.Samples;
        Counters.Unwrap(stamps);
        var spacing = Spacing.Of(stamps);
        var step = spacing.Period;
        var unit = givenUnit ?? TimeNames.UnitSeconds(time) ?? Implied(time, step);
        var isAssumed = unit is null && MayBeSeconds(time, step);
        unit = isAssumed ? 1 : unit;
        if (unit is null)
        {
            return time with { Unit = null };
        }

        if (isAssumed && time.RateHz is null && (step >= DoubtfulStep || TimeNames.HintsAtUnit(time.Name)))
        {
            notes.Add($"'{time.Name}' has no unit{(step < DoubtfulStep ? " that Rig knows" : "")} and was taken as "
                + $"seconds, which gives {1 / step:G6} Hz. If that is wrong, give --time-unit.");
        }

        if (givenUnit is not null && TimeNames.SuggestsCounter(time) && Counters.CountsRows(time))
        {
            notes.Add($"'{time.Name}' seems to count the samples, so --time-unit makes the rate {1 / unit:G6} Hz. "
                + "If that is wrong, give --rate in its place.");
        }

        // Dividing by a whole number keeps 1 ms the very double that 0.001 s is.
        var (times, per) = unit < 1 ? (1.0, Math.Round(1 / unit.Value)) : (unit.Value, 1);
        var origin = stamps.Length > 0 && stamps[0] * unit >= Epoch ? stamps[0] : 0;
        if (unit != 1 || origin != 0)
        {
            for (var k = 0; k < stamps.Length; k++)
            {
                stamps[k] = (stamps[k] - origin) * times / per;
            }
        }

        double? rate = step > 0 && per / (step * times) is var found && double.IsNormal(found) ? found : null;
        if (rate / time.RateHz is < 0.99 or > 1.01)
        {
            notes.Add($"The file states {time.RateHz:G6} Hz, but '{time.Name}' gives {rate:G6} Hz. The time stamps are "
                + "used where they are evenly spaced. If that is wrong, give --rate.");
        }

        // A stated rate is the better one if the stamps are too rough to tell it from theirs.
        var isRough = spacing.Fault is not null || Math.Abs(rate / time.RateHz - 1 ?? 0) * stamps.Length <= 10 * spacing.Scatter;
        return time with
        {
            Unit = "s",
            IsUnitAssumed = isAssumed,
            RateHz = isRough ? time.RateHz ?? rate : rate ?? time.RateHz,
            StartSeconds = stamps is [var start, ..] && double.IsFinite(start) ? start : 0,
        };
    }

    private static double? Implied(Channel time, double step)
    {
        foreach (var unit in (ReadOnlySpan<double>)[1, 1e-3, 1e-6, 1e-9])
        {
            var isDate = time.Samples is [var first, ..] && first * unit is > Epoch and < 4 * Epoch && TimeNames.SuggestsTime(time) && unit * step < 10
                && (unit < 1 || step < 1);
            if (isDate || (step != 1 && step * unit * time.RateHz is > 0.99 and < 1.01))
            {
                return unit;
            }
        }

        return null;
    }

    /// <summary>
    /// Whole numbers may count anything, and tiny steps from 45356.4 or 739316.4 are a spreadsheet's or MATLAB's dates,
    /// in days.
    /// </summary>
    private static bool MayBeSeconds(Channel time, double step) =>
        time.Unit is null && !Counters.IsWhole(time.Samples)
        && !(time.Samples[0] is (> 30_000 and < 60_000) or (> 720_000 and < 760_000) && step < 1.5 / 86400);
}
