using Rig.Records.Binary;

namespace Rig.Records.Tdms;

/// <summary>
/// One pass over a TDMS file. Each segment has a lead-in, then what has changed in the list of objects since the
/// segment before, then any number of like chunks of raw data.
/// </summary>
/// <param name="stream">The file.</param>
/// <param name="length">Its length when the first pass began, since it may still be growing.</param>
/// <param name="objects">By their paths, in the order of their first mention. Both passes share it.</param>
internal sealed class Segments(Stream stream, long length, OrderedDictionary<string, TdmsObject> objects)
{
    private const int LeadInBytes = 28;
    private const long HasMetadata = 1 << 1, HasNewList = 1 << 2, HasData = 1 << 3;
    private const long IsInterleaved = 1 << 5, IsBigEndian = 1 << 6;
    private const long NoData = uint.MaxValue, SameIndex = 0;

    /// <summary>Groups and channels of text are objects too.</summary>
    private const int MostObjects = 4 * Limits.MostChannels;

    private readonly OrderedDictionary<TdmsObject, bool> hasData = [];
    private readonly byte[] buffer = new byte[TdmsReader.MostFrameBytes];
    private (ChunkLayout Chunk, bool Interleaved)? layout;
    private int properties;

    /// <summary>Keeps the work linear where tiny segments each change a long list.</summary>
    private long listingsLeft = Limits.MostVariables + 2 * length;

    /// <summary>Where the segment starts that the file ends inside, if there is one.</summary>
    public long? CutAt { get; private set; }

    /// <summary>
    /// Where the first segment starts whose data are no whole number of chunks, though it is not cut.
    /// </summary>
    public long? RaggedAt { get; private set; }

    /// <param name="readsSamples">False to count them only.</param>
    public void Walk(bool readsSamples)
    {
        for (long start = 0; start < length && CutAt is null;)
        {
            stream.Position = start;
            start = Read(new ByteReader(stream, start, length), readsSamples);
        }
    }

    /// <summary>Returns where the next segment starts.</summary>
    private long Read(ByteReader reader, bool readsSamples)
    {
        var start = reader.Position;
        var tag = reader.Bytes(reader.Remaining < LeadInBytes ? 0 : 4, "a segment");
        if (!tag.AsSpan().SequenceEqual(TdmsReader.Tag))
        {
            // A writer that reserves room and then stops dead leaves zeros.
            CutAt = tag.AsSpan().ContainsAnyExcept((byte)0) ? throw reader.Damaged("a segment should be here") : start;
            return length;
        }

        var contents = reader.Unsigned(4, "a lead-in");
        reader.BigEndian = (contents & IsBigEndian) != 0;
        reader.Skip(4, "the version");
        var (bytes, metadataBytes) = (reader.Unsigned(8, "a lead-in"), reader.Unsigned(8, "a lead-in"));
        if (bytes > reader.Remaining)
        {
            (bytes, CutAt) = (reader.Remaining, start);
        }

        if (metadataBytes > bytes)
        {
            return CutAt is null ? throw reader.Damaged("a segment is shorter than its own description") : length;
        }

        var (dataStart, end) = (reader.Position + metadataBytes, reader.Position + bytes);
        if ((contents & HasMetadata) != 0)
        {
            var metadata = new ByteReader(stream, reader.Position, dataStart) { BigEndian = reader.BigEndian };
            ReadObjects(metadata, isNewList: (contents & HasNewList) != 0);
        }

        if ((contents & HasData) != 0 && end > dataStart)
        {
            stream.Position = dataStart;
            var data = new ByteReader(stream, dataStart, end) { BigEndian = reader.BigEndian };
            var chunk = Layout((contents & IsInterleaved) != 0, data);
            RaggedAt ??= CutAt is null && (end - dataStart) % chunk.Bytes != 0 ? start : null;
            chunk.Take(end - dataStart, readsSamples ? data : null, buffer);
        }

        return end;
    }

    private ChunkLayout Layout(bool interleaved, ByteReader data)
    {
        if (layout?.Interleaved != interleaved)
        {
            var channels = hasData.Where(entry => entry.Value && entry.Key.Index!.Count > 0).Select(entry => entry.Key);
            layout = (new ChunkLayout([.. channels], interleaved, data), interleaved);
            listingsLeft -= hasData.Count;
        }

        return listingsLeft >= 0
            ? layout.Value.Chunk
            : throw data.Error("its list of channels changes too often. Defragment it in LabVIEW or DIAdem.");
    }

    private void ReadObjects(ByteReader reader, bool isNewList)
    {
        layout = null;
        if (isNewList)
        {
            listingsLeft -= hasData.Count;
            hasData.Clear();
        }

        for (var left = reader.Unsigned(4, "the count of objects"); left > 0; left--)
        {
            var path = TdmsType.ReadText(reader, "an object's name");
            if (!objects.TryGetValue(path, out var found))
            {
                objects[path] = found = objects.Count < MostObjects
                    ? new TdmsObject(path)
                    : throw reader.Error($"it has more than {MostObjects:N0} groups and channels, which is the limit.");
            }

            var firstWord = reader.Unsigned(4, "a channel's index");
            found.Index = firstWord is NoData or SameIndex ? found.Index : RawIndex.Read(reader, firstWord);
            if (firstWord == SameIndex && found.Index is null)
            {
                throw reader.Damaged("a channel refers to an index that it never had");
            }

            hasData[found] = firstWord != NoData;
            ReadProperties(reader, found);
        }
    }

    private void ReadProperties(ByteReader reader, TdmsObject owner)
    {
        for (var left = reader.Unsigned(4, "the count of properties"); left > 0; left--)
        {
            var name = TdmsType.ReadText(reader, "a property's name");
            if (TdmsType.Of(reader.Unsigned(4, "a property's type"), reader).ReadValue(reader) is { } value)
            {
                properties += owner.Properties.ContainsKey(name) ? 0 : 1;
                owner.Properties[name] = properties <= Limits.MostVariables
                    ? value
                    : throw reader.Error($"it has more than {Limits.MostVariables:N0} properties, which is the limit.");
            }
        }
    }
}
