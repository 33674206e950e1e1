using System.Buffers.Binary;

namespace Rig.Acquisition.Serial;

/// <summary>
/// A second check on DRIVE and SAMPLES: Fletcher's two running sums modulo 256, the first of which starts at 1. The CRC
/// alone passes one badly damaged frame in 65,536, which a noisy line reaches in a long run.
/// </summary>
internal static class StreamSum
{
    public const int Bytes = 2;

    public static ushort Of(ReadOnlySpan<byte> bytes)
    {
        byte sum = 1, sumOfSums = 0;
        foreach (byte value in bytes)
        {
            sum += value;
            sumOfSums += sum;
        }

        return (ushort)((sumOfSums << 8) | sum);
    }

    /// <summary>Follows the first bytes of a message with their sum, and returns the new length.</summary>
    public static int Append(Span<byte> message, int length)
    {
        BinaryPrimitives.WriteUInt16LittleEndian(message[length..], Of(message[..length]));
        return length + Bytes;
    }

    /// <summary>The message without its sum, or nothing if the sum is wrong.</summary>
    public static ReadOnlySpan<byte> Strip(ReadOnlySpan<byte> message) =>
        message.Length > Bytes && BinaryPrimitives.ReadUInt16LittleEndian(message[^Bytes..]) == Of(message[..^Bytes])
            ? message[..^Bytes]
            : [];
}
