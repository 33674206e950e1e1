namespace Rig.Acquisition.SoundCard.Alsa;

/// <summary>One of ALSA's little-endian integer formats. Samples are shares of full scale.</summary>
/// <param name="Code">Its snd_pcm_format_t.</param>
/// <param name="Bytes">The room that a sample takes.</param>
/// <param name="Width">How many of the low bits there hold it.</param>
internal sealed record SampleFormat(int Code, int Bytes, int Width)
{
    /// <summary>Cards that take 32 bits convert the top 24.</summary>
    private const int MostConverterBits = 24;

    /// <summary>S32_LE, S24_3LE, S24_LE and S16_LE: the best first.</summary>
    public static IReadOnlyList<SampleFormat> All { get; } =
        [new(10, 4, 32), new(32, 3, 24), new(6, 4, 24), new(2, 2, 16)];

    public int Bits => Math.Min(Width, MostConverterBits);

    public double Read(ReadOnlySpan<byte> bytes)
    {
        int word = 0;
        for (int i = 0; i < Width / 8; i++)
        {
            word |= bytes[i] << (32 - Width + (8 * i));
        }

        return Math.ScaleB(word, -31);
    }

    /// <summary>Writes the nearest code, clipped to the range.</summary>
    public void Write(double sample, Span<byte> bytes)
    {
        double scale = 1 << (Bits - 1);
        int word = (int)Math.Clamp(Math.Round(sample * scale), -scale, scale - 1) << (Width - Bits);
        for (int i = 0; i < Bytes; i++)
        {
            bytes[i] = (byte)(word >> (8 * i));
        }
    }
}
