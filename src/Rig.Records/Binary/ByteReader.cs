namespace Rig.Records.Binary;

/// <summary>
/// Reads forward through a known number of bytes. Every size is checked against the bytes that are left before
/// anything is allocated for it, so a header cannot ask for more memory than its file can fill.
/// </summary>
/// <param name="stream">Positioned at <paramref name="start"/>.</param>
/// <param name="start">The number that messages give the first byte.</param>
/// <param name="end">The number of the byte after the last.</param>
/// <param name="within">What the bytes are counted in, when that is not the file.</param>
internal sealed class ByteReader(Stream stream, long start, long end, string? within = null)
{
    private const int BlockBytes = 1 << 16;

    public long Position { get; private set; } = start;

    public long Remaining => end - Position;

    public bool BigEndian { get; set; }

    public static ByteReader Of(Stream file) => new(file, file.Position, file.Length);

    public RecordException Error(string problem) => new($"at byte {Position:N0}{(within is null ? "" : $" of {within}")}: {problem}");

    public RecordException Damaged(string sign) => Error($"{sign}. The file is damaged; copy or save it again.");

    /// <summary>The count is a double because a product of a header's sizes can overflow any integer.</summary>
    public void Need(double bytes, string what)
    {
        if (bytes < 0 || bytes > Remaining)
        {
            throw Error($"{what} needs {bytes:N0} bytes, but only {Remaining:N0} are left. The file is cut short or damaged; copy or save it again.");
        }
    }

    public long Unsigned(int size, string what)
    {
        Span<byte> bytes = stackalloc byte[size];
        Fill(bytes, what);
        return (long)Math.Min(new NumberFormat(NumberKind.Unsigned, size, BigEndian).Bits(bytes), long.MaxValue);
    }

    public byte[] Bytes(long count, string what)
    {
        Need(count, what);
        var bytes = count <= Array.MaxLength ? new byte[count] : throw Error($"{what} is larger than 2 GB.");
        Fill(bytes, what);
        return bytes;
    }

    public void Skip(long count, string what)
    {
        Need(count, what);
        if (stream.CanSeek)
        {
            stream.Position += count;
            Position += count;
            return;
        }

        Span<byte> block = stackalloc byte[4096];
        for (; count > 0; count -= block.Length)
        {
            Fill(block[..(int)Math.Min(count, block.Length)], what);
        }
    }

    /// <summary>Reads one run of numbers.</summary>
    public double[] Numbers(NumberFormat format, long count, string what) => Interleaved([new Field(0, format)], format.Size, count, what)[0];

    /// <summary>Reads frames that each hold one number of every channel.</summary>
    public double[][] Interleaved(NumberFormat format, int channels, long frames, string what) =>
        Interleaved([.. Enumerable.Range(0, channels).Select(channel => new Field(channel * format.Size, format))], channels * format.Size, frames, what);

    /// <summary>Reads frames of one size, and gives an array for each of the fields asked for.</summary>
    public double[][] Interleaved(Field[] fields, int frameBytes, long frames, string what)
    {
        Need((double)frames * frameBytes, what);
        var columns = Array.ConvertAll(fields, _ => new double[frames]);
        int blockFrames = (int)Math.Min(frames, Math.Max(1, BlockBytes / frameBytes));
        var block = new byte[blockFrames * frameBytes];
        for (int done = 0; done < frames; done += blockFrames)
        {
            int count = (int)Math.Min(blockFrames, frames - done);
            Fill(block.AsSpan(0, count * frameBytes), what);
            for (int i = 0; i < fields.Length; i++)
            {
                var (offset, format) = fields[i];
                var column = columns[i].AsSpan(done, count);
                for (int frame = 0; frame < column.Length; frame++)
                {
                    column[frame] = format.Decode(block.AsSpan(offset + frame * frameBytes, format.Size));
                }
            }
        }

        return columns;
    }

    public void Fill(Span<byte> bytes, string what)
    {
        Need(bytes.Length, what);
        stream.ReadExactly(bytes);
        Position += bytes.Length;
    }
}

/// <summary>One number's place in a frame.</summary>
internal readonly record struct Field(int Offset, NumberFormat Format);
