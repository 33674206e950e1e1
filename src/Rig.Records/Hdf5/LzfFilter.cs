using PureHDF.Filters;

namespace Rig.Records.Hdf5;

/// <summary>
/// Unpacks h5py's LZF, which PureHDF lacks. In Marc Lehmann's format, a byte under 32 starts that many literal bytes
/// and one more. Any other gives the length (top three bits, 7 meaning that a byte adds to it) and the distance (low
/// five bits and the next byte) of an earlier run to repeat.
/// </summary>
/// <param name="shuffledSize">
/// The size of a value, if the dataset's bytes were shuffled before they were packed.
/// </param>
internal sealed class LzfFilter(int? shuffledSize) : IH5Filter
{
    public const ushort Id = 32000;

    public ushort FilterId => Id;

    public string Name => "lzf";

    public Memory<byte> Filter(FilterInfo info)
    {
        var chunk = new byte[info.ChunkSize];
        var packed = info.Buffer.Span;
        if (TryUnpack(packed, chunk))
        {
            return chunk;
        }

        if (packed.Length != chunk.Length)
        {
            throw new InvalidDataException("An LZF chunk is damaged.");
        }

        // h5py stores a chunk that would not shrink as it is, and marks it. PureHDF 2.2.0 reads that mark one bit
        // off: it runs this filter, and skips the shuffle before it. So the shuffle is undone here.
        var size = shuffledSize ?? 1;
        var count = chunk.Length / size;
        for (var at = 0; at < count * size; at++)
        {
            chunk[at] = packed[at % size * count + at / size];
        }

        return chunk;
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) =>
        throw new NotSupportedException("Rig writes no HDF5.");

    private static bool TryUnpack(ReadOnlySpan<byte> packed, Span<byte> chunk)
    {
        int from = 0, to = 0;
        while (from + 1 < packed.Length)
        {
            int control = packed[from++], length = control >> 5;
            if (length == 0)
            {
                if (from + control >= packed.Length || !packed.Slice(from, control + 1).TryCopyTo(chunk[to..]))
                {
                    return false;
                }

                (from, to) = (from + control + 1, to + control + 1);
                continue;
            }

            length += 2 + (length == 7 ? packed[from++] : 0);
            var earlier = from < packed.Length ? to - ((control & 0x1F) << 8 | packed[from++]) - 1 : -1;
            if (earlier < 0 || to + length > chunk.Length)
            {
                return false;
            }

            while (length-- > 0)
            {
                chunk[to++] = chunk[earlier++];
            }
        }

        return from == packed.Length && to == chunk.Length;
    }
}
