namespace Rig.Identification.Tracking;

/// <summary>
/// The samples of a capture that may still be going on. Channel 0 is the input, and the outputs follow.
/// </summary>
internal interface ISampleSource
{
    /// <summary>How many ticks there have been.</summary>
    long Ticks { get; }

    /// <summary>Copies a stretch of one channel. False if some of it is no longer held.</summary>
    bool TryCopy(int channel, long firstTick, Span<double> samples);
}

/// <summary>Samples that are all in memory, and are given out up to a tick that the caller moves on.</summary>
internal sealed class StoredSamples(IReadOnlyList<double[]> channels) : ISampleSource
{
    public long Ticks { get; set; }

    public bool TryCopy(int channel, long firstTick, Span<double> samples) =>
        channels[channel].AsSpan((int)firstTick, samples.Length).TryCopyTo(samples);
}
