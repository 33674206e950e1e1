using Rig.Records.Binary;

namespace Rig.Records.Tdms;

/// <summary>
/// Reads National Instruments' TDMS, as NI's "TDMS File Format Internal Structure" lays it out. A first pass counts
/// the samples, so that each channel is allocated once and no larger than the file can fill.
/// </summary>
internal sealed class TdmsReader : IFormatReader
{
    /// <summary>The most channels, each with the widest value.</summary>
    public const int MostFrameBytes = 16 * Limits.MostChannels;

    /// <summary>Digital lines pack the most values into a byte.</summary>
    private const int MostValuesInByte = 8;

    public static ReadOnlySpan<byte> Tag => "TDSm"u8;

    public bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith(Tag);

    public Recording Read(Stream stream, ReadOptions options)
    {
        var (objects, length) = (new OrderedDictionary<string, TdmsObject>(), stream.Length);
        var counting = new Segments(stream, length, objects);
        counting.Walk(readsSamples: false);
        Allocate([.. objects.Values.SelectMany(found => found.Traces.Values)], length);
        new Segments(stream, length, objects).Walk(readsSamples: true);

        List<string> notes = [];
        if (counting.CutAt is { } cut)
        {
            notes.Add($"The segment at byte {cut:N0} was cut short, or its writer did not finish it. "
                + "The samples that all of its channels have were read.");
        }

        if (counting.RaggedAt is { } ragged)
        {
            notes.Add($"The segment at byte {ragged:N0} ends inside a block of samples, so some may be lost there.");
        }

        var channels = TdmsChannels.Of([.. objects.Values], notes);
        return channels.Count > 0
            ? new Recording("TDMS", channels) { Notes = notes }
            : throw new RecordException(
                string.Join(' ', ["it is a TDMS file with no channel of real numbers.", .. notes]));
    }

    private static void Allocate(List<Trace> traces, long fileBytes)
    {
        var tally = new Tally();
        traces.FindAll(trace => trace.Count > 0).ForEach(trace => tally.Add(1, trace.Count));
        if (traces.Sum(trace => trace.Count) > MostValuesInByte * fileBytes)
        {
            throw new RecordException("its channels overlap, so it is damaged. Copy or save it again.");
        }

        traces.ForEach(trace => trace.Samples = new double[trace.Count]);
    }
}
