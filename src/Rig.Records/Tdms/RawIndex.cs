using Rig.Records.Binary;

namespace Rig.Records.Tdms;

/// <summary>Where one value lies in a frame of raw data.</summary>
/// <param name="Type">How it is stored.</param>
/// <param name="Scale">The number of the scale that it enters.</param>
/// <param name="Buffer">Which of a DAQmx task's buffers holds it; there is one for each card.</param>
/// <param name="Offset">In bytes.</param>
/// <param name="Bit">For a digital line, which bit of that byte it is.</param>
internal sealed record Scaler(TdmsType Type, long Scale, long Buffer = 0, long Offset = 0, int? Bit = null)
{
    /// <summary>What scales call the stored values of a channel that is not from DAQmx.</summary>
    public const long Stored = uint.MaxValue;
}

/// <summary>What a channel has in each chunk of a segment.</summary>
/// <param name="Count">How many values.</param>
/// <param name="Scalers">One for a plain channel.</param>
/// <param name="BufferWidths">The bytes in a frame of each DAQmx buffer; none for a plain channel.</param>
/// <param name="TextBytes">The size of a chunk's texts together, in a channel of texts.</param>
internal sealed record RawIndex(long Count, Scaler[] Scalers, long[] BufferWidths, long TextBytes = 0)
{
    private const long FormatChanging = 0x1269;

    /// <summary>NI's description gives the second number, and its drivers write the first.</summary>
    private const long DigitalLine = 0x126A, DescribedDigitalLine = 0x1369;

    /// <summary>A channel has a scaler for each thing that its card measures for it, and a task a few cards.</summary>
    private const int MostScalers = 16, MostBuffers = 256;

    /// <summary>Reads what follows the index's first word.</summary>
    public static RawIndex Read(ByteReader reader, long firstWord)
    {
        long Word(int size = 4) => reader.Unsigned(size, "a channel's index");
        var code = Word();
        var count = Word() == 1 ? Word(8) : throw reader.Damaged("a channel has more than one dimension");
        if (firstWord is not (FormatChanging or DigitalLine or DescribedDigitalLine))
        {
            var type = TdmsType.Of(code, reader);
            return new RawIndex(count, [new Scaler(type, Scaler.Stored)], [], type == TdmsType.Text ? Word(8) : 0);
        }

        T[] List<T>(int most, Func<T> item) => Word() is >= 1 and var length && length <= most
            ? [.. Enumerable.Range(0, (int)length).Select(_ => item())]
            : throw reader.Damaged("a DAQmx channel has too many parts, or none");

        var isDigital = firstWord != FormatChanging;
        var scalers = List(MostScalers, () =>
        {
            var (type, buffer, offset) = (TdmsType.OfDaqmx(Word(), reader), Word(), Word());
            reader.Skip(isDigital ? 1 : 4, "a scaler's format");
            var scale = Word();
            return isDigital
                ? new Scaler(new TdmsType(1, NumberKind.Unsigned), scale, buffer, offset / 8, (int)(offset % 8))
                : new Scaler(type, scale, buffer, offset);
        });
        var widths = List(MostBuffers, () => Word());
        return Array.TrueForAll(scalers, scaler => scaler.Buffer < widths.Length
            && scaler.Offset + scaler.Type.Size <= widths[scaler.Buffer])
            ? new RawIndex(count, scalers, widths)
            : throw reader.Damaged("a DAQmx channel lies outside its buffer");
    }
}
