using System.Buffers.Binary;

namespace Rig.Records.Native;

/// <summary>Walks the whole chunks of a record up to a byte, and steps over what is damaged.</summary>
internal sealed class ChunkScanner(Stream stream, long length)
{
    private byte[] buffer = new byte[4096];
    private long next = Chunk.PreambleBytes;
    private long bytesCheckedInVain;

    public byte Kind => buffer[Chunk.Mark.Length];

    /// <summary>Valid until the next move.</summary>
    public ReadOnlyMemory<byte> Body { get; private set; }

    /// <summary>The byte at which the current chunk starts.</summary>
    public long Start { get; private set; }

    /// <summary>The first byte that was stepped over on the way to a whole chunk.</summary>
    public long? FirstDamage { get; private set; }

    /// <summary>The byte after the last whole chunk so far.</summary>
    public long End => next;

    public bool MoveNext()
    {
        // False marks that each claim a long body would otherwise take quadratic time.
        var most = 4 * length + Limits.MostPieceBytes;
        for (var at = next; at + Chunk.FramingBytes <= length && bytesCheckedInVain <= most; at = NextMark(at + 1))
        {
            if (TryRead(at))
            {
                FirstDamage ??= at > next ? next : null;
                Start = at;
                next = at + Body.Length + Chunk.FramingBytes;
                return true;
            }
        }

        return false;
    }

    private bool TryRead(long at)
    {
        stream.Position = at;
        stream.ReadExactly(buffer, 0, Chunk.LeadBytes);
        var size = BinaryPrimitives.ReadUInt32LittleEndian(buffer.AsSpan(4)) + (long)Chunk.FramingBytes;
        if (!buffer.AsSpan().StartsWith(Chunk.Mark) || size > Limits.MostPieceBytes || at + size > length)
        {
            return false;
        }

        if (size > buffer.Length)
        {
            Array.Resize(ref buffer, (int)size);
        }

        stream.ReadExactly(buffer, Chunk.LeadBytes, (int)size - Chunk.LeadBytes);
        Body = buffer.AsMemory(Chunk.LeadBytes, (int)size - Chunk.FramingBytes);
        var whole = Chunk.IsWhole(buffer.AsSpan(0, (int)size));
        bytesCheckedInVain += whole ? 0 : size;
        return whole;
    }

    private long NextMark(long from)
    {
        Span<byte> window = stackalloc byte[256];
        for (; from < length; from += window.Length - Chunk.Mark.Length)
        {
            stream.Position = from;
            var found =
                window[..stream.ReadAtLeast(window, window.Length, throwOnEndOfStream: false)].IndexOf(Chunk.Mark);
            if (found >= 0)
            {
                return from + found;
            }
        }

        return length;
    }
}
