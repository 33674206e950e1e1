namespace Rig.Records.Native;

/// <summary>What a record says about its run, written before the first sample.</summary>
/// <param name="PeriodSeconds">The time between ticks; the nominal one if the record has true instants.</param>
/// <param name="Channels">The values of each frame, in order.</param>
internal sealed record RecordHeader(double PeriodSeconds, IReadOnlyList<RecordChannel> Channels)
{
    /// <summary>Whether each frame carries the instant at which its tick really fell.</summary>
    public bool HasTimes { get; init; }

    /// <summary>As the --hold flag spells it.</summary>
    public string? Hold { get; init; }

    /// <summary>As the --sensor flag spells it.</summary>
    public string? Sensor { get; init; }

    /// <summary>The text of the run's configuration.</summary>
    public string? Settings { get; init; }

    /// <summary>One standard deviation of the sample clock's rate, as a share of it; null if it is not known.</summary>
    public double? ClockUncertainty { get; init; }

    public long? Seed { get; init; }

    public DateTimeOffset StartTime { get; init; }

    /// <summary>The run's identification settings: each flag's name, without dashes, and its text.</summary>
    public IReadOnlyDictionary<string, string> Identification { get; init; } = new Dictionary<string, string>();

    /// <summary>How many numbers a frame takes in the file.</summary>
    public int FrameWidth => Channels.Count + (HasTimes ? 1 : 0);
}

internal sealed record RecordChannel(string Name, ChannelRole Role)
{
    public string? Unit { get; init; }

    /// <summary>How long after the tick this channel is sampled.</summary>
    public double LagSeconds { get; init; }
}
