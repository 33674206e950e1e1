using Rig.Records.Binary;

namespace Rig.Records.Mat;

/// <summary>How a data element is stored: table 1-1 of MathWorks' "MAT-File Format".</summary>
internal enum MatType
{
    Int8 = 1,
    UInt8 = 2,
    Int16 = 3,
    UInt16 = 4,
    Int32 = 5,
    UInt32 = 6,
    Single = 7,
    Double = 9,
    Int64 = 12,
    UInt64 = 13,
    Matrix = 14,
    Compressed = 15,
    Utf8 = 16,
    Utf16 = 17,
    Utf32 = 18,
}

/// <summary>What an array is in MATLAB, however it is stored. The numeric classes run from Double to UInt64.</summary>
internal enum MatClass
{
    Cell = 1,
    Struct = 2,
    Object = 3,
    Char = 4,
    Sparse = 5,
    Double = 6,
    UInt8 = 9,
    UInt64 = 15,
    Opaque = 17,
}

/// <summary>What stands before each data element of a level 5 MAT-file.</summary>
/// <param name="Type">How the data are stored.</param>
/// <param name="Bytes">How long they are.</param>
/// <param name="Padding">The bytes after them, up to the next tag.</param>
internal readonly record struct MatTag(MatType Type, long Bytes, int Padding)
{
    public static MatTag Read(ByteReader reader)
    {
        // Up to four bytes of data may share the tag's eight, with their count in the upper half of its first word.
        long word = reader.Unsigned(4, "a tag");
        long small = word >> 16;
        if (small > 4)
        {
            throw reader.Damaged("this is not a MAT-file's tag");
        }

        long bytes = small > 0 ? small : reader.Unsigned(4, "a tag");
        return new((MatType)(word & 0xFFFF), bytes, (int)(small > 0 ? 4 - small : -bytes & 7));
    }

    public NumberFormat Format(ByteReader reader)
    {
        var (kind, size) = Type switch
        {
            MatType.Int8 => (NumberKind.Signed, 1),
            MatType.UInt8 or MatType.Utf8 => (NumberKind.Unsigned, 1),
            MatType.Int16 => (NumberKind.Signed, 2),
            MatType.UInt16 or MatType.Utf16 => (NumberKind.Unsigned, 2),
            MatType.Int32 => (NumberKind.Signed, 4),
            MatType.UInt32 or MatType.Utf32 => (NumberKind.Unsigned, 4),
            MatType.Int64 => (NumberKind.Signed, 8),
            MatType.UInt64 => (NumberKind.Unsigned, 8),
            MatType.Single => (NumberKind.Float, 4),
            MatType.Double => (NumberKind.Float, 8),
            _ => throw reader.Damaged($"numbers should be here, not an element of type {(int)Type}"),
        };
        return new(kind, size, reader.BigEndian);
    }

    /// <summary>Some writers leave the last element of a file, or of a compressed variable, unpadded.</summary>
    public void SkipPadding(ByteReader reader) => reader.Skip(Math.Min(Padding, reader.Remaining), "padding");
}
