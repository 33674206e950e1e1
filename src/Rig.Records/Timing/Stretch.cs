namespace Rig.Records.Timing;

/// <summary>The samples between --from and --to, and their clock, checked to have no gap.</summary>
/// <param name="Start">The first sample.</param>
/// <param name="End">The sample after the last.</param>
/// <param name="PeriodSeconds">The time between ticks; the nominal one if they are uneven.</param>
/// <param name="TimesSeconds">The true instants, if they are uneven.</param>
internal sealed record Stretch(int Start, int End, double PeriodSeconds, double[]? TimesSeconds)
{
    /// <summary>Stamps that stray by less than this share of a period are not worth a word.</summary>
    private const double NotableScatter = 0.1;

    /// <summary>The stretch of a channel whose fellows have at most this many samples.</summary>
    public static Stretch Of(Recording recording, Channel channel, int length, ChannelChoice choice, List<string> notes)
    {
        var time = channel.Time;
        var uneven = choice.Uneven || (recording.Header is { HasTimes: true } && time is not null);
        if (uneven && time?.Unit is null)
        {
            throw new RecordException(time is null
                ? "--uneven needs a time column, and none was found. Name it with --time."
                : $"--uneven needs to know the unit of '{time.Name}'. Give --time-unit.");
        }

        var rate = choice.RateHz ?? channel.RateHz ?? throw new RecordException(WhyNoRate(recording, channel));
        if (!(rate > 0 && double.IsNormal(rate)))
        {
            throw new RecordException($"The sample rate must be above zero, not {rate}. Give it with --rate.");
        }

        if (!uneven && rate / channel.RateHz is < 0.99 or > 1.01)
        {
            notes.Add($"--rate {rate:G6} is used in place of the file's {channel.RateHz:G6} Hz.");
        }

        var (start, end) = Bounds(channel, time is null ? length : Math.Min(length, time.Samples.Length), rate, choice);
        var period = choice.RateHz is null && recording.Header is { } header ? header.PeriodSeconds : 1 / rate;
        if (time is null)
        {
            CheckBreaks(recording, start, end);
            return new Stretch(start, end, period, null);
        }

        var stamps = time.Samples.AsSpan(start..end);
        if (uneven)
        {
            CheckRising(recording, time, start, end);
            return new Stretch(start, end, period, stamps.Length == time.Samples.Length ? time.Samples : stamps.ToArray());
        }

        var spacing = Spacing.Of(stamps);
        if (spacing.Fault is { } fault)
        {
            throw new RecordException(DescribeFault(recording, time, start + fault, spacing.Period));
        }

        if (spacing.Scatter > NotableScatter && choice.RateHz is null)
        {
            notes.Add($"The stamps in '{time.Name}' are rounded or jitter by up to {spacing.Scatter:G2} of a period, "
                + "and were taken as even. If they are the true instants, give --uneven.");
        }

        // A gap elsewhere in the column leaves only a rough rate, so the stretch's own is the better one.
        var fitted = choice.RateHz is null && time.Unit is not null && spacing.Period > 0
            && stamps.Length < time.Samples.Length && Spacing.Of(time.Samples).Fault is not null;
        return new Stretch(start, end, fitted ? spacing.Period : period, null);
    }

    /// <summary>Says what is wrong with the stamp of a sample, and how to go on.</summary>
    public static string DescribeFault(Recording recording, Channel time, int sample, double period)
    {
        const string Ignore = "--time none with --rate to ignore the stamps";
        var place = recording.Place(sample);
        var stamps = time.Samples;
        if (!double.IsFinite(stamps[sample]))
        {
            return $"'{time.Name}' has no value at {place}. Mend the file, choose a stretch with --from and --to, or give {Ignore}.";
        }

        var step = stamps[sample] - stamps[sample - 1];
        var what = step switch
        {
            < 0 => "runs backwards",
            0 => "repeats",
            _ when step > 1.5 * period => "has a gap",
            _ => "is uneven",
        };
        var unit = time.Unit is null ? "" : " s";
        var bridge = GapBridge.Bridgeable(time) is null ? "" : "--gaps bridge to fill in the lost samples, ";
        return $"The time in '{time.Name}' {what} at {place}: it goes from {stamps[sample - 1]:G10} to {stamps[sample]:G10}{unit}, and the usual step is {period:G6}{unit}. "
            + $"Choose a stretch with --from and --to, or give {bridge}"
            + $"{(step > 0 ? "--uneven if these are the true instants, or " : "")}{Ignore}.";
    }

    public static string WhyNoRate(Recording recording, Channel channel) => channel.Time switch
    {
        { Unit: null } time when TimeNames.SuggestsCounter(time) && Counters.CountsRows(time) =>
            $"'{time.Name}' only counts the samples, and the file does not state their rate. Give it with --rate.",
        { Unit: null } time when Spacing.UsualStep(time.Samples) is > 0 and var step =>
            $"'{time.Name}' counts in a unit that the file does not state. Give --time-unit (s, ms, us) or the sample "
            + $"rate with --rate. Its step of {step:G6} is {1e3 / step:G6} Hz in ms, and {1e6 / step:G6} Hz in us.",
        { Unit: null } time => $"'{time.Name}' counts in a unit that the file does not state. Give --time-unit (s, ms, us) or the sample rate with --rate.",
        { } time => $"The time in '{time.Name}' does not advance from {recording.Place(0)} on, or too little to give a rate. Give --time none and the sample rate with --rate.",
        _ when TimeNames.SuggestsFrequency(recording.Channels[0]) => $"'{recording.Channels[0].Name}' is a frequency, "
            + "so this looks like a spectrum, and samples in time are needed here. If it is a frequency response with "
            + "its phase, rig identify can fit it.",
        _ => "The file has no time column and does not state its sample rate. Give it with --rate.",
    };

    private static (int Start, int End) Bounds(Channel channel, int length, double rate, ChannelChoice choice)
    {
        if (length == 0)
        {
            throw new RecordException("The file holds no samples.");
        }

        if (choice is { FromSeconds: null, ToSeconds: null })
        {
            return (0, length);
        }

        // A counter is followed as stamps are, so that rows dropped earlier do not shift the stretch.
        var stamps = channel.Time?.Samples;
        var counted = stamps is not null && (channel.Time!.Unit is null || choice.RateHz is not null) ? Spacing.Of(stamps).Period * rate : 0;
        double At(int k) => stamps is null ? channel.StartSeconds + k / rate : counted > 0 ? channel.StartSeconds + (stamps[k] - stamps[0]) / counted : stamps[k];

        var slack = 1e-6 / rate;
        int start = 0, end;
        while (choice.FromSeconds is { } from && start < length && !(At(start) >= from - slack))
        {
            start++;
        }

        for (end = start; end < length && !(At(end) > choice.ToSeconds + slack);)
        {
            if (At(end++) >= choice.ToSeconds - slack)
            {
                break;
            }
        }

        while (choice.ToSeconds is not null && end > start && double.IsNaN(At(end - 1)))
        {
            end--;
        }

        return end - start >= 2
            ? (start, end)
            : throw new RecordException($"--from and --to leave {(end > start ? "one sample" : "no samples")}. The file runs from {At(0):G6} to {At(length - 1):G6} s.");
    }

    private static void CheckBreaks(Recording recording, int start, int end)
    {
        foreach (var (sample, cause) in recording.Breaks)
        {
            if (sample > start && sample < end)
            {
                throw new RecordException(
                    $"{cause} There is no time column to show whether samples were lost there. "
                        + "Mend the file, or choose a stretch with --from and --to.");
            }
        }
    }

    private static void CheckRising(Recording recording, Channel time, int start, int end)
    {
        for (var k = start; k < end; k++)
        {
            if (!double.IsFinite(time.Samples[k]) || (k > start && time.Samples[k] <= time.Samples[k - 1]))
            {
                throw new RecordException(DescribeFault(recording, time, k, Spacing.UsualStep(time.Samples)));
            }
        }
    }
}
