namespace Rig.Records.Binary;

/// <summary>Holds a file whose channels come one after another to the limits on all of them together.</summary>
/// <param name="countsChannels">False where most arrays will never be channels, as inside MATLAB's objects.</param>
internal sealed class Tally(bool countsChannels = true)
{
    private long _channels;
    private long _values;

    /// <summary>Call this before allocating them.</summary>
    public void Add(long channels, long samplesEach)
    {
        Limits.Check(channels, samplesEach);
        Limits.Check(_channels += countsChannels ? channels : 0, 0);
        Limits.CheckValues(_values += channels * samplesEach);
    }
}
