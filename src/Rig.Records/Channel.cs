using Rig.Records.Responses;

namespace Rig.Records;

internal enum ChannelRole
{
    Unstated,
    Time,
    Input,
    Output,

    /// <summary>Not a signal unless a user names it, such as a column that is mostly empty.</summary>
    Aside,

    /// <summary>The drive of a test whose input is a measured force.</summary>
    Reference,
}

/// <summary>One column of samples. A missing value is NaN.</summary>
internal sealed record Channel(string Name, double[] Samples)
{
    /// <summary>For a time channel that has been read, "s", or null if it only counts in some unknown unit.</summary>
    public string? Unit { get; init; }

    /// <summary>The variable that holds it, if the file gives it another name. It answers to both.</summary>
    public string? Variable { get; init; }

    /// <summary>Whether a time channel was taken to be in seconds, with nothing to say so.</summary>
    public bool IsUnitAssumed { get; init; }

    /// <summary>Whether the file marks this channel as the excitation.</summary>
    public bool IsMarkedAsDrive { get; init; }

    /// <summary>Where on the structure the file says that it was measured.</summary>
    public ResponsePoint? Point { get; init; }

    public double? RateHz { get; init; }

    public ChannelRole Role { get; init; }

    /// <summary>How long after the tick this channel is sampled.</summary>
    public double LagSeconds { get; init; }

    /// <summary>When the first sample was taken, on the file's own time axis.</summary>
    public double StartSeconds { get; init; }

    /// <summary>The channel that stamps these samples.</summary>
    public Channel? Time { get; init; }

    /// <summary>The first cell that held something other than a number.</summary>
    public (int Sample, string Text)? FirstUnreadable { get; init; }

    /// <summary>False if the two rates are known, and would drift half a sample apart.</summary>
    public bool SharesRateWith(Channel other) => Math.Abs(RateHz / other.RateHz - 1 ?? 0) * Math.Max(Samples.Length, other.Samples.Length) <= 0.5;
}
