using Rig.Records.Text;

namespace Rig.Records.Lvm;

/// <summary>The channels that some segments of a LabVIEW file share, with their samples joined end to end.</summary>
internal sealed class LvmGroup
{
    private const double Day = 86400;

    /// <summary>What LabVIEW writes for Delta_X when it is given plain numbers and not a waveform.</summary>
    private const double UnknownStep = 1;

    /// <summary>
    /// A step known less well than this share is worth a warning: it is the error of every frequency.
    /// </summary>
    private const double NotableDoubt = 1e-4;

    private readonly LvmSegment first;
    private readonly Column[] columns;

    /// <summary>
    /// For each column, its sample less the group's row. A slower channel falls behind, segment by segment.
    /// </summary>
    private readonly int[] shifts;

    private readonly List<(int Column, int Sample, double Seconds)> restarts = [];
    private LvmSegment current;
    private int segmentStart;

    public LvmGroup(LvmSegment segment, Room room, int expectedRows)
    {
        Limits.Check(segment.Names.Count, 0);
        first = current = segment;
        columns = [.. segment.Names.Select(_ => new Column(room, expectedRows))];
        shifts = new int[columns.Length];
    }

    public RowLog Log { get; } = new();

    public int Width => columns.Length;

    public bool Matches(LvmSegment segment) =>
        segment.Names.SequenceEqual(first.Names) && Enumerable.Range(0, Width).All(column => segment.Step(column) == first.Step(column));

    /// <summary>Starts a later segment, and logs a break unless its header shows that it follows at once.</summary>
    public void Continue(LvmSegment segment, int row)
    {
        var rows = Log.Samples - segmentStart;
        var signal = current.Fastest;
        var step = current.Step(signal) ?? 0;
        var advance = Elapsed(current, segment, signal);
        if (!(Math.Abs(advance - rows * step) <= step / 2 + rows * current.StepDoubt(signal)))
        {
            Log.Break($"The segment at row {row} starts {advance:G6} s after the one before it, which lasts {rows * step:G6} s.");
        }

        for (var column = 0; column < Width; column++)
        {
            shifts[column] = current.Samples(column) < current.Samples(signal) ? columns[column].Length - Log.Samples : shifts[column];
            if (segment.IsTime(column))
            {
                restarts.Add((column, Log.Samples + shifts[column], segment.Origin(column) == first.Origin(column) ? Elapsed(first, segment, column) : 0));
            }
        }

        (current, segmentStart) = (segment, Log.Samples);
    }

    public void Store(RowParser parser, ReadOnlySpan<byte> line, int row)
    {
        var sample = Log.Add(row);
        for (var column = 0; column < Math.Min(Width, parser.Width); column++)
        {
            parser.Store(line, column, columns[column], sample + shifts[column]);
        }
    }

    public IEnumerable<Channel> Channels(List<string> notes)
    {
        var hasTimes = columns[0].Count > 0;
        var mostSamples = first.Samples(first.Fastest);
        for (var index = 0; index < Width; index++)
        {
            if (columns[index] is not { Count: > 0 } column)
            {
                continue;
            }

            var samples = column.Take(column.Length);
            var inTime = first.IsInTime(index);
            AddRestarts(index, samples);
            if (!hasTimes && notes.Count == 0 && DoubtAboutStep(index) is { } doubt)
            {
                notes.Add(doubt);
            }

            yield return new Channel(first.Names[index], samples)
            {
                Unit = first.Unit(index),
                Role = first.IsTime(index) ? inTime ? ChannelRole.Time : ChannelRole.Aside
                    : 2 * column.Count < Log.Samples && first.Samples(index) < mostSamples ? ChannelRole.Aside : ChannelRole.Unstated,
                RateHz = inTime && !(hasTimes && first.Step(index) == UnknownStep) ? 1 / first.Step(index) : null,
                StartSeconds = first.Origin(index),
                FirstUnreadable = column.FirstUnreadable,
            };
        }
    }

    /// <summary>A segment's start is in X0 if that moves on, and otherwise in its time of day.</summary>
    private static double Elapsed(LvmSegment from, LvmSegment to, int column) =>
        to.Origin(column) != from.Origin(column) ? to.Origin(column) - from.Origin(column) : (to.Clock(column) - from.Clock(column) + Day) % Day ?? 0;

    /// <summary>Where X starts again in each segment, moves it on by the segment's start.</summary>
    private void AddRestarts(int column, double[] samples)
    {
        var end = samples.Length;
        foreach (var (_, start, seconds) in restarts.Where(restart => restart.Column == column && restart.Sample < samples.Length).Reverse())
        {
            if (start > 0 && samples[start] == samples[0])
            {
                foreach (ref var stamp in samples.AsSpan(start..end))
                {
                    stamp += seconds;
                }
            }

            end = start;
        }
    }

    private string? DoubtAboutStep(int column) => first.Step(column) switch
    {
        _ when !first.IsInTime(column) => "Its X axis is not time, so this looks like a spectrum and not a time record.",
        UnknownStep => "Delta_X is 1, which LabVIEW writes when it does not know the sample period. Give the rate with --rate.",
        { } step when first.StepDoubt(column) / step is > NotableDoubt and var share && Math.Abs(1 / step - Math.Round(1 / step)) > 1e-6 =>
            $"Delta_X is rounded to {step:G6} s, so the rate of {1 / step:G6} Hz, and every frequency, may be off by {100 * share:G2} %. Give the exact rate with --rate.",
        _ => null,
    };
}
