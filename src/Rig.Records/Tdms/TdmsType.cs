using System.Text;
using Rig.Records.Binary;

namespace Rig.Records.Tdms;

/// <summary>How a TDMS value is stored.</summary>
/// <param name="Size">In bytes; zero for nothing, and for a text, whose length varies.</param>
/// <param name="Kind">Null unless it is a real number.</param>
/// <param name="Description">What it is otherwise, for a user.</param>
internal sealed record TdmsType(int Size, NumberKind? Kind, string Description = "")
{
    /// <summary>Whole seconds since 1904, and 2⁻⁶⁴ths of one, as a single 128-bit integer.</summary>
    public static TdmsType Timestamp { get; } = new(16, null, "time stamps");

    public static TdmsType Text { get; } = new(0, null, "text");

    /// <summary>The type for a code of tdsDataType.</summary>
    public static TdmsType Of(long code, ByteReader reader) => code switch
    {
        0 => new(0, null, "void"),
        >= 1 and <= 4 => new(1 << (int)(code - 1), NumberKind.Signed),
        >= 5 and <= 8 => new(1 << (int)(code - 5), NumberKind.Unsigned),
        9 or 0x19 => new(4, NumberKind.Float),
        10 or 0x1A => new(8, NumberKind.Float),
        11 or 0x1B => new(16, null, "extended precision"),
        0x20 => Text,
        0x21 => new(1, NumberKind.Unsigned),
        0x44 => Timestamp,
        0x08000C => new(8, null, "complex"),
        0x10000D => new(16, null, "complex"),
        _ => throw reader.Damaged($"0x{code:X} is no type of value that Rig knows in TDMS"),
    };

    /// <summary>DAQmx has codes of its own: unsigned and signed in turn by size, then the two floats.</summary>
    public static TdmsType OfDaqmx(long code, ByteReader reader) => code switch
    {
        >= 0 and <= 7 => new(1 << (int)(code / 2), code % 2 == 0 ? NumberKind.Unsigned : NumberKind.Signed),
        8 or 9 => Of(code + 1, reader),
        uint.MaxValue => Timestamp,
        _ => throw reader.Damaged($"0x{code:X} is no type of DAQmx sample"),
    };

    public static string ReadText(ByteReader reader, string what)
    {
        var length = reader.Unsigned(4, what);
        var kept = Math.Min(length, 4 * Limits.MostNameLength);
        var bytes = reader.Bytes(kept, what);
        reader.Skip(length - kept, what);

        // The format says UTF-8, but older LabVIEW writes the computer's code page.
        return (System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);
    }

    /// <summary>A time stamp, counted from a whole second near it so that its fraction keeps its digits.</summary>
    public static double Seconds(ReadOnlySpan<byte> stamp, bool bigEndian, ref double origin)
    {
        var whole = new NumberFormat(NumberKind.Signed, 8, bigEndian).Decode(bigEndian ? stamp[..8] : stamp[8..]);
        var part = new NumberFormat(NumberKind.Unsigned, 8, bigEndian).Decode(bigEndian ? stamp[8..] : stamp[..8]);
        origin = double.IsNaN(origin) ? whole : origin;
        return whole - origin + Math.ScaleB(part, -64);
    }

    /// <summary>A property's value: a string, a double, or null for any other.</summary>
    public object? ReadValue(ByteReader reader)
    {
        if (this == Text)
        {
            return ReadText(reader, "a property");
        }

        var (bytes, origin) = (reader.Bytes(Size, "a property"), 0.0);
        return Kind is { } kind ? new NumberFormat(kind, Size, reader.BigEndian).Decode(bytes)
            : this == Timestamp ? Seconds(bytes, reader.BigEndian, ref origin)
            : null;
    }
}
