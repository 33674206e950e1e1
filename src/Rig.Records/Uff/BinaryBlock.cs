using Rig.Records.Binary;

namespace Rig.Records.Uff;

/// <summary>The binary data of a dataset, as its identifier line ("58b …") describes them.</summary>
/// <param name="ByteOrder">1 for little-endian, 2 for big-endian.</param>
/// <param name="FloatFormat">2 for IEEE 754.</param>
/// <param name="TextLines">How many lines come before the data.</param>
/// <param name="StatedBytes">How long the data are said to be.</param>
internal sealed record BinaryBlock(int ByteOrder, int FloatFormat, long TextLines, long StatedBytes)
{
    /// <summary>Parses what follows the letter b.</summary>
    public static BinaryBlock Parse(UffLines lines, ReadOnlySpan<byte> fields)
    {
        Span<double> values = stackalloc double[4];
        return FortranNumbers.Parse(fields, [6, 6, 12, 12], values) == 4 && values is [1 or 2, >= 0 and <= 3, >= 0 and < 1e4, >= 0 and < 1e15]
            ? new((int)values[0], (int)values[1], (long)values[2], (long)values[3])
            : throw lines.Error("a binary dataset's byte order (1 or 2), number format and sizes should follow the b. The file is damaged.");
    }

    /// <summary>Passes over the data of a dataset that is not a function.</summary>
    public void Skip(UffLines lines)
    {
        for (var line = 0; line < TextLines; line++)
        {
            lines.Next("a binary dataset's data");
        }

        lines.MoveTo(lines.Position + (StatedBytes <= lines.Remaining ? StatedBytes : throw Misfit(lines, StatedBytes)));
    }

    /// <summary>Passes over a function's data.</summary>
    public void Skip(Stream stream, UffLines lines, FunctionHeader header) =>
        lines.MoveTo(lines.Position + (EndsAfter(stream, lines, StatedBytes) ? StatedBytes : header.Count * Layout(stream, lines, header).PointBytes));

    /// <summary>Reads a function: its values or their two parts, after its abscissas if they are uneven.</summary>
    public double[][] Read(Stream stream, UffLines lines, FunctionHeader header, Tally tally)
    {
        if (FloatFormat is 1 or 3)
        {
            throw lines.Error($"the numbers are in {(FloatFormat == 1 ? "DEC VMS" : "IBM 370")} format, and Rig reads only IEEE 754. Export the file again as text (58, not 58b).");
        }

        var (abscissaBytes, ordinateBytes, pointBytes) = Layout(stream, lines, header);
        var ordinate = new Field(abscissaBytes, new NumberFormat(NumberKind.Float, ordinateBytes, ByteOrder == 2));
        Field[] parts = header.IsComplex ? [ordinate, new(abscissaBytes + ordinateBytes, ordinate.Format)] : [ordinate];
        Field[] fields = header.IsEven ? parts
            : [new Field(0, ordinate.Format with { Size = abscissaBytes }), .. parts];
        tally.Add(fields.Length, header.Count);
        stream.Position = lines.Position;
        var reader = ByteReader.Of(stream);
        var columns = reader.Interleaved(fields, pointBytes, header.Count, "a function");
        lines.MoveTo(reader.Position);
        return columns;
    }

    /// <summary>
    /// Writers get the stated length wrong, and widen single-precision numbers to double without saying so. So the
    /// layout is the first, from the specified one on, that the dataset's closing line follows.
    /// </summary>
    private (int AbscissaBytes, int OrdinateBytes, int PointBytes) Layout(Stream stream, UffLines lines, FunctionHeader header)
    {
        (int, int, int) Of(int abscissa, int ordinate) => (header.IsEven ? 0 : abscissa, ordinate, (header.IsEven ? 0 : abscissa) + ordinate * (header.IsComplex ? 2 : 1));
        (int AbscissaBytes, int OrdinateBytes, int PointBytes)[] layouts = [Of(4, header.IsDouble ? 8 : 4), Of(8, 8)];
        var found = Array.FindIndex(layouts, layout => EndsAfter(stream, lines, (double)header.Count * layout.PointBytes));
        return found >= 0 ? layouts[found] : throw Misfit(lines, (double)header.Count * layouts[0].PointBytes);
    }

    private bool EndsAfter(Stream stream, UffLines lines, double bytes)
    {
        if (bytes >= lines.Remaining)
        {
            return bytes == lines.Remaining && bytes == StatedBytes;
        }

        Span<byte> after = stackalloc byte[16];
        stream.Position = lines.Position + (long)bytes;
        after = after[..stream.ReadAtLeast(after, after.Length, throwOnEndOfStream: false)].TrimStart("\r\n"u8);
        return UffLines.IsDelimiter(after.IndexOfAny("\r\n"u8) is >= 0 and var end ? after[..end] : after);
    }

    private static RecordException Misfit(UffLines lines, double bytes) => new(
        $"at byte {lines.Position:N0}: a binary dataset should have {bytes:N0} bytes from here, but "
        + (bytes > lines.Remaining
            ? $"only {lines.Remaining:N0} are left. The file is cut short or damaged; copy or export it again."
            : "it does not end there. The file is damaged, perhaps by being copied as text; copy or export it again."));
}
