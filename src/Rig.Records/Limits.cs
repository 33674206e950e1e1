namespace Rig.Records;

/// <summary>
/// How large a file may be. Readers check a claim against these, and the file's length, before they allocate.
/// </summary>
internal static class Limits
{
    public const int MostChannels = 4096;

    /// <summary>In one channel.</summary>
    public const int MostSamples = 200_000_000;

    /// <summary>In all the channels of a file together: 4 GB in memory.</summary>
    public const long MostValues = 500_000_000;

    /// <summary>How deep structures may lie within structures.</summary>
    public const int MostNesting = 16;

    /// <summary>Longer names and units are cut.</summary>
    public const int MostNameLength = 200;

    /// <summary>In one line of text, or one chunk of a record.</summary>
    public const int MostPieceBytes = 16 << 20;

    /// <summary>Before the table in a text file.</summary>
    public const int MostTitleRows = 10_000;

    /// <summary>Before the table in a text file.</summary>
    public const int MostTitleBytes = 2 << 20;

    /// <summary>From a pipe, which has to be held in memory.</summary>
    public const int MostPipedBytes = 1 << 30;

    /// <summary>In the compressed parts of a file together, once unpacked.</summary>
    public const long MostUnpackedBytes = sizeof(double) * MostValues;

    /// <summary>In a MAT-file or a NumPy archive, with every field and cell counted.</summary>
    public const int MostVariables = 1_000_000;

    public static void Check(long channels, long samplesEach)
    {
        if (channels > MostChannels)
        {
            throw new RecordException($"it has {channels:N0} channels, and the limit is {MostChannels:N0}.");
        }

        if (samplesEach > MostSamples)
        {
            throw new RecordException($"it has {samplesEach:N0} samples in a channel, and the limit is {MostSamples:N0}.");
        }

        CheckValues(channels * samplesEach);
    }

    public static void CheckValues(long values)
    {
        if (values > MostValues)
        {
            throw new RecordException($"it has {values:N0} values, and the limit is {MostValues:N0}.");
        }
    }
}
