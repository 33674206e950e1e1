using Rig.Records.Roles;
using Rig.Records.Timing;

namespace Rig.Records;

/// <summary>The samples to identify from: whole, of one length, and on one clock.</summary>
/// <param name="Inputs">The inputs, cut to the stretch; none for taps or ambient motion.</param>
/// <param name="Outputs">The outputs, cut to the stretch, with their lags counted from the first input.</param>
/// <param name="PeriodSeconds">The time between ticks; the nominal one if they are uneven.</param>
/// <param name="TimesSeconds">When each tick really fell, if they are uneven.</param>
/// <param name="Notes">What a user should be warned of, in the file or in the choice.</param>
internal sealed record Selection(
    IReadOnlyList<Channel> Inputs, IReadOnlyList<Channel> Outputs, double PeriodSeconds, double[]? TimesSeconds, IReadOnlyList<string> Notes)
{
    private const string ChooseOthers = "Choose the channels with --input and --output";

    /// <summary>Whether the rate rests on a time column that has no unit and was taken as seconds.</summary>
    public bool AssumesSeconds { get; init; }

    /// <summary>The signals that drive the test and are free of its noise, cut to the stretch.</summary>
    public IReadOnlyList<Channel> References { get; init; } = [];

    public InputChoice InputChoice { get; init; } = InputChoice.Given;

    /// <summary>When the stretch starts, on the time axis that --from and --to use.</summary>
    public double StartSeconds { get; init; }

    /// <exception cref="RecordException">The choice names what is not there, or the samples have a gap.</exception>
    public static Selection From(Recording recording, ChannelChoice choice)
    {
        var notes = recording.Notes.ToList();
        var (inputs, outputs, references, inputChoice) = choice.Assign(recording, notes);
        List<Channel> used = [.. inputs, .. outputs, .. references];
        var first = used[0];
        var longest = used.MaxBy(channel => channel.Samples.Length)!;
        if (used.Find(channel => !channel.SharesRateWith(first)) is { } other)
        {
            throw new RecordException($"'{first.Name}' is sampled at {first.RateHz:G9} Hz and '{other.Name}' at {other.RateHz:G9} Hz, but they must share one clock. {ChooseOthers}.");
        }

        var needsEvenClock = inputs.Count == 0 && choice.NeedsOutput;
        Stretch stretch;
        try
        {
            stretch = Stretch.Of(recording, first, longest.Samples.Length, choice, notes);
        }
        catch (RecordException) when (needsEvenClock && choice.RateHz is null
            && first.Time is { Unit: not null } time && Resampling.Suits(time.Samples))
        {
            stretch = Stretch.Of(recording, first, longest.Samples.Length, choice with { Uneven = true }, notes);
        }

        if (used.Find(channel => channel.Samples.Length < stretch.End) is { } shorter)
        {
            throw DifferentLengths(recording, shorter, longest);
        }

        if (choice.ToSeconds is null && stretch.End < longest.Samples.Length)
        {
            throw DifferentLengths(recording, first.Time ?? first, longest);
        }

        Channel Cut(Channel channel)
        {
            CheckWhole(recording, channel, stretch);
            return channel with
            {
                Samples = stretch.End - stretch.Start == channel.Samples.Length ? channel.Samples : channel.Samples[stretch.Start..stretch.End],
                LagSeconds = channel.LagSeconds - first.LagSeconds + Offset(recording, channel, first, stretch),
                Time = null,
            };
        }

        var selection = new Selection(
            inputs.ConvertAll(Cut), outputs.ConvertAll(Cut), stretch.PeriodSeconds, stretch.TimesSeconds, notes)
        {
            AssumesSeconds = first.Time is { IsUnitAssumed: true } && (choice.RateHz is null || choice.Uneven),
            References = references.ConvertAll(Cut),
            InputChoice = inputChoice,
            StartSeconds = StartOf(stretch, first, choice),
        };
        return needsEvenClock && stretch.TimesSeconds is { Length: > 1 } times
            ? selection.OnEvenClock(times, sample => recording.Place(stretch.Start + sample))
            : selection;
    }

    /// <summary>Says that a channel lacks a sample, with what stands in its place.</summary>
    public static string DescribeMissing(Recording recording, Channel channel, int sample)
    {
        var what = channel.FirstUnreadable is { } cell && cell.Sample == sample ? $"'{cell.Text}', which is not a number,"
            : double.IsInfinity(channel.Samples[sample]) ? "an infinite value" : "no value";
        var seconds = channel.Time is { Unit: not null } time && sample < time.Samples.Length ? time.Samples[sample] : channel.StartSeconds + sample / channel.RateHz ?? double.NaN;
        return $"'{channel.Name}' has {what} at {recording.Place(sample)}{(double.IsFinite(seconds) ? $" ({seconds:G8} s)" : "")}";
    }

    private Selection OnEvenClock(double[] times, Func<int, string> place)
    {
        if (Resampling.AfterGap(times) is > 0 and var gap)
        {
            throw new RecordException($"The time jumps from {times[gap - 1]:G8} to {times[gap]:G8} s at {place(gap)}, "
                + "which is too far to fill in. Choose a stretch with --from and --to.");
        }

        var period = Resampling.PeriodOf(times);
        return this with
        {
            Outputs = [.. Outputs.Select(output => output with { Samples = Resampling.Even(times, output.Samples) })],
            PeriodSeconds = period,
            TimesSeconds = null,
            Notes =
            [
                .. Notes,
                $"The time stamps are uneven. They are taken as the true instants, and the samples are interpolated at "
                    + $"{1 / period:G5} Hz. That adds noise to modes above about {0.2 / period:G2} Hz.",
            ],
        };
    }

    private static double StartOf(Stretch stretch, Channel first, ChannelChoice choice)
    {
        if (first.Time is { Unit: not null } time && choice.RateHz is null)
        {
            return time.Samples[stretch.Start];
        }

        // A counter shows the rows that were dropped before the stretch.
        var ticks = stretch.Start > 0 && first.Time?.Samples is { } stamps
            ? (stamps[stretch.Start] - stamps[0]) / Spacing.Of(stamps).Period
            : double.NaN;
        return first.StartSeconds + (double.IsFinite(ticks) ? ticks : stretch.Start) * stretch.PeriodSeconds;
    }

    private static RecordException DifferentLengths(Recording recording, Channel shorter, Channel longer) =>
        new($"'{shorter.Name}' has no value from {recording.Place(shorter.Samples.Length)} on: it has {shorter.Samples.Length:N0} samples, and '{longer.Name}' has {longer.Samples.Length:N0}. "
            + $"{ChooseOthers}, or stop earlier with --to.");

    private static void CheckWhole(Recording recording, Channel channel, Stretch stretch)
    {
        var samples = channel.Samples;
        for (var k = stretch.Start; k < stretch.End; k++)
        {
            if (!double.IsFinite(samples[k]))
            {
                throw new RecordException($"{DescribeMissing(recording, channel, k)}. Choose a stretch without it with --from and --to, or other channels with --input and --output.");
            }
        }
    }

    /// <summary>How much later than the first input a channel with its own time axis is sampled.</summary>
    private static double Offset(Recording recording, Channel channel, Channel first, Stretch stretch)
    {
        var offset = channel.StartSeconds - first.StartSeconds;
        if (Math.Abs(offset) >= stretch.PeriodSeconds)
        {
            throw new RecordException($"'{first.Name}' starts at {first.StartSeconds:G9} s and '{channel.Name}' at {channel.StartSeconds:G9} s, so they were not sampled together. {ChooseOthers}.");
        }

        if (channel.Time is { Unit: not null } own && first.Time is { Unit: not null } common && own.Samples != common.Samples)
        {
            for (var k = stretch.Start; k < stretch.End; k++)
            {
                if (k >= own.Samples.Length || !(Math.Abs(own.Samples[k] - common.Samples[k] - offset) <= stretch.PeriodSeconds / 2))
                {
                    throw new RecordException(
                        $"The times of '{first.Name}' and '{channel.Name}' differ at {recording.Place(k)}, "
                            + $"but they must share one clock. {ChooseOthers}.");
                }
            }
        }

        return offset;
    }
}
