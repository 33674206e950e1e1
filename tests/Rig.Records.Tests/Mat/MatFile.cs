using System.IO.Compression;
using System.Text;
using Rig.Records.Tests.Binary;

namespace Rig.Records.Tests.Mat;

/// <summary>Builds MAT-files byte by byte, from MathWorks' description.</summary>
internal sealed class MatFile(bool bigEndian = false, bool compressed = false)
{
    public static readonly (string Type, int Storage, int Class)[] Numeric =
        [("f8", 9, 6), ("f4", 7, 7), ("i1", 1, 8), ("u1", 2, 9), ("i2", 3, 10), ("u2", 4, 11), ("i4", 5, 12), ("u4", 6, 13), ("i8", 12, 14), ("u8", 13, 15), ("u1", 2, 6)];

    public byte[] Of(params IEnumerable<byte[]> variables) =>
    [
        .. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124)), .. Files.Encode("u2", bigEndian, 0x0100, 'M' << 8 | 'I'),
        .. variables.SelectMany(variable => compressed ? Packed(variable) : variable),
    ];

    public byte[] Vector(string name, params double[] values) => Numbers(name, [values.Length, 1], values);

    public byte[] Numbers(string name, double[] sides, IEnumerable<double> byColumn, int numeric = 0) =>
        Array(name, Numeric[numeric].Class, sides, Element(Numeric[numeric].Storage, Files.Encode(Numeric[numeric].Type, bigEndian, byColumn)));

    public byte[] Complex(string name) => Array(name, 0x800 | 6, [2, 1], [.. Element(2, [1, 2]), .. Element(2, [3, 4])]);

    public byte[] Text(string name, string text) => Array(name, 4, [1, text.Length], Element(4, Files.Encode("u2", bigEndian, text.Select(letter => (double)letter))));

    public byte[] Cell(string name, params byte[][] items) => Array(name, 1, [1, items.Length], [.. items.SelectMany(item => item)]);

    /// <summary>The values are those of each struct in turn.</summary>
    public byte[] Structs(string name, string[] fields, params byte[][] values) => Array(name, 2, [1, values.Length / fields.Length],
        [.. Element(5, Words(32)), .. Element(1, Encoding.ASCII.GetBytes(string.Concat(fields.Select(field => field.PadRight(32, '\0'))))), .. values.SelectMany(value => value)]);

    public byte[] Opaque(string name, string className, byte[]? content = null) => Element(14,
        [.. Element(6, Words(17, 0)), .. new[] { name, "MCOS", className }.SelectMany(
            text => Element(1, Encoding.ASCII.GetBytes(text))), .. content ?? Vector("", 1, 2, 3)]);

    /// <summary>An object of an older class is a struct with the class's name before its fields.</summary>
    public byte[] OldObject(string name, string className, params (string Name, byte[] Value)[] fields) =>
        Array(name, 3, [1, 1], [.. Element(1, Encoding.ASCII.GetBytes(className)), .. Content(fields)]);

    public byte[] Struct(string name, params (string Name, byte[] Value)[] fields) =>
        Array(name, 2, [1, 1], Content(fields));

    public byte[] Bytes(byte[] bytes) => Array("", 9, [bytes.Length, 1], Element(2, bytes));

    public byte[] Array(string name, int flags, double[] sides, byte[] content) =>
        Element(14, [.. Element(6, Words(flags, 0)), .. Element(5, Words(sides)), .. Element(1, Encoding.ASCII.GetBytes(name)), .. content]);

    public byte[] Level4(string name, int precision, int rows, int columns, IEnumerable<double> byColumn, int kind = 0) =>
    [
        .. Words((bigEndian ? 1000 : 0) + 10 * precision + kind, rows, columns, 0, name.Length + 1), .. Encoding.ASCII.GetBytes(name + "\0"),
        .. Files.Encode(new[] { "f8", "f4", "i4", "i2", "u2", "u1" }[precision], bigEndian, byColumn),
    ];

    public byte[] Words(params double[] values) => Files.Encode("u4", bigEndian, values);

    private byte[] Content((string Name, byte[] Value)[] fields) =>
    [
        .. Element(5, Words(32)),
        .. Element(1, Encoding.ASCII.GetBytes(string.Concat(fields.Select(field => field.Name.PadRight(32, '\0'))))),
        .. fields.SelectMany(field => field.Value),
    ];

    private byte[] Element(int type, byte[] data) => data.Length is > 0 and <= 4
        ? [.. Words(data.Length << 16 | type), .. data, .. new byte[4 - data.Length]]
        : [.. Words(type, data.Length), .. data, .. new byte[-data.Length & 7]];

    private byte[] Packed(byte[] variable)
    {
        var packed = Files.Written(stream =>
        {
            using var zlib = new ZLibStream(stream, CompressionLevel.Optimal, leaveOpen: true);
            zlib.Write(variable);
        });
        return [.. Words(15, packed.Length), .. packed];
    }
}
