using System.Buffers.Binary;

namespace Rig.Acquisition.Serial;

/// <summary>
/// A message and its CRC, stuffed by COBS so that the zero that ends it is its only zero. See
/// firmware-bridge/PROTOCOL.md.
/// </summary>
internal static class Frame
{
    public const int Overhead = 4;
    public const int MostMessageBytes = 1 + StreamHeader.Size + StreamHeader.MostPayloadBytes + StreamSum.Bytes;
    public const int MostBytes = MostMessageBytes + Overhead;

    /// <summary>CRC-16/X-25.</summary>
    public static ushort Crc(ReadOnlySpan<byte> bytes)
    {
        int crc = 0xFFFF;
        foreach (byte value in bytes)
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ (-(crc & 1) & 0x8408);
            }
        }

        return (ushort)~crc;
    }

    /// <summary>Writes a message's frame, and returns its length.</summary>
    public static int Seal(ReadOnlySpan<byte> message, Span<byte> frame)
    {
        int end = message.Length + Overhead - 1;
        frame[0] = frame[end] = 0;
        message.CopyTo(frame[1..]);
        BinaryPrimitives.WriteUInt16LittleEndian(frame[(end - 2)..], Crc(message));
        for (int at = 0; at < end; at += frame[at])
        {
            frame[at] = (byte)(frame[(at + 1)..].IndexOf((byte)0) + 1);
        }

        return end + 1;
    }

    /// <summary>
    /// Decodes in place a frame that is without its final zero. The message is empty if the frame is damaged.
    /// </summary>
    public static ReadOnlySpan<byte> Unseal(Span<byte> frame)
    {
        int at = 0;
        while (at < frame.Length)
        {
            int distance = frame[at];
            frame[at] = 0;
            at += distance;
        }

        bool whole = at == frame.Length && frame.Length is >= Overhead and < MostBytes;
        return whole && BinaryPrimitives.ReadUInt16LittleEndian(frame[^2..]) == Crc(frame[1..^2]) ? frame[1..^2] : [];
    }
}
