using System.Text;
using Rig.Records.Binary;

namespace Rig.Records.Wav;

/// <summary>
/// Reads uncompressed WAV files: RIFF, its big-endian form RIFX and its long form RF64. Audio libraries decode to
/// single precision, which would drop the low bits of 32-bit samples.
/// </summary>
internal sealed class WavReader : IFormatReader
{
    private const int FileHeaderBytes = 12;
    private const int ChunkHeaderBytes = 8;

    public bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length >= FileHeaderBytes && head[8..].StartsWith("WAVE"u8)
        && (head.StartsWith("RIFF"u8) || head.StartsWith("RIFX"u8) || head.StartsWith("RF64"u8) || head.StartsWith("BW64"u8));

    public Recording Read(Stream stream, ReadOptions options)
    {
        var reader = ByteReader.Of(stream);
        reader.BigEndian = reader.Bytes(FileHeaderBytes, "the header")[3] == 'X';
        WavFormat? format = null;
        long? longLength = null;
        while (reader.Remaining >= ChunkHeaderBytes)
        {
            var name = Encoding.Latin1.GetString(reader.Bytes(4, "a chunk's name"));
            var length = reader.Unsigned(4, "a chunk's length");
            switch (name)
            {
                case "data":
                    return ReadSamples(reader, format ?? throw reader.Damaged("the samples come before their format"), length == uint.MaxValue ? longLength : length);
                case "fmt ":
                    format = WavFormat.Read(reader, length);
                    break;
                case "ds64" when length >= 16:
                    reader.Skip(8, "the file's length");
                    longLength = reader.Unsigned(8, "the samples' length");
                    reader.Skip(length - 16, "the ds64 chunk");
                    break;
                default:
                    reader.Skip(length, $"the chunk '{ChannelNames.Printable(name)}'");
                    break;
            }

            // A zero pads an odd chunk, but some writers leave it out.
            if (length % 2 == 1 && reader.Remaining > 0)
            {
                var isPadded = stream.ReadByte() == 0;
                stream.Position--;
                reader.Skip(isPadded ? 1 : 0, "padding");
            }
        }

        throw reader.Damaged("the WAV file ends with no samples");
    }

    /// <summary>
    /// A recorder that writes to a pipe, or is stopped dead, leaves the length as all ones, zero or too large.
    /// </summary>
    private static Recording ReadSamples(ByteReader reader, WavFormat format, long? statedBytes)
    {
        var frames = Math.Min(statedBytes is > 0 ? statedBytes.Value : long.MaxValue, reader.Remaining) / format.FrameBytes;
        if (frames == 0)
        {
            throw reader.Error("the WAV file has no samples.");
        }

        Limits.Check(format.Channels, frames);
        var samples = reader.Interleaved(format.Sample, format.Channels, frames, "the samples");
        Array.ForEach(samples, format.Scale);
        var channels = samples.Select((values, index) => new Channel($"CH{index + 1}", values) { RateHz = format.RateHz > 0 ? format.RateHz : null });
        return new Recording($"WAV, {8 * format.Sample.Size}-bit {(format.Sample.Kind == NumberKind.Float ? "float" : "integer")}", [.. channels])
        {
            Notes = statedBytes / format.FrameBytes is { } stated && stated != frames
                ? [$"The header promises {stated:N0} samples, but the file holds {frames:N0}, which were read. It was cut short, or its recorder did not finish it."]
                : [],
        };
    }
}
