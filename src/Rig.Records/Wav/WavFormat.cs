using Rig.Records.Binary;

namespace Rig.Records.Wav;

/// <summary>What a WAV file's "fmt " chunk says.</summary>
internal sealed record WavFormat(int Channels, long RateHz, NumberFormat Sample)
{
    private const int Pcm = 1;
    private const int Float = 3;
    private const int Extensible = 0xFFFE;
    private const int PlainBytes = 16;
    private const int ExtensibleBytes = 40;

    public int FrameBytes => Channels * Sample.Size;

    public static WavFormat Read(ByteReader reader, long length)
    {
        const string What = "the format chunk";
        var end = reader.Position + (length >= PlainBytes ? length : throw reader.Damaged($"{What} has only {length} bytes"));
        var code = reader.Unsigned(2, What);
        var channels = (int)reader.Unsigned(2, What);
        var rate = reader.Unsigned(4, What);
        reader.Skip(4, What);
        var frameBytes = (int)reader.Unsigned(2, What);
        var bits = (int)reader.Unsigned(2, What);
        if (code == Extensible)
        {
            // The true code starts the sub-format's GUID. Valid bits fill a sample from its top, so they change no
            // scale.
            reader.Skip(length >= ExtensibleBytes ? 8 : throw reader.Damaged($"{What} is extensible but has only {length} bytes"), What);
            code = reader.Unsigned(4, What);
        }

        if (code is not (Pcm or Float))
        {
            throw new RecordException($"it is a WAV file with compressed samples ({EncodingName(code)}), which Rig does not read. Convert it: ffmpeg -i FILE -c:a pcm_s24le record.wav");
        }

        var size = channels == 0 ? 0 : frameBytes / channels;
        var sample = new NumberFormat(code == Float ? NumberKind.Float : size == 1 ? NumberKind.Unsigned : NumberKind.Signed, size, reader.BigEndian);

        // Where a plain header's bits leave whole bytes of a sample unused, nothing says at which end they lie.
        if (!sample.IsKnown || size * channels != frameBytes || size != (bits + 7) / 8)
        {
            throw reader.Error($"{What} gives {channels} channels of {bits} bits in frames of {frameBytes} bytes, which do not fit together. Save the file again from a sound editor.");
        }

        reader.Skip(end - reader.Position, What);
        return new(channels, rate, sample);
    }

    /// <summary>Scales whole numbers to ±1, in place. Only 8-bit samples are unsigned.</summary>
    public void Scale(double[] samples)
    {
        if (Sample.Kind != NumberKind.Float)
        {
            var (step, middle) = (Math.ScaleB(1, 1 - 8 * Sample.Size), Sample.Kind == NumberKind.Unsigned ? 128 : 0);
            foreach (ref var sample in samples.AsSpan())
            {
                sample = (sample - middle) * step;
            }
        }
    }

    private static string EncodingName(long code) => code switch
    {
        2 or 0x11 => "ADPCM",
        6 => "A-law",
        7 => "µ-law",
        0x50 or 0x55 => "MPEG",
        _ => $"format 0x{code:X4}",
    };
}
