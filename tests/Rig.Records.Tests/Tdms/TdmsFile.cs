using System.Text;
using Rig.Records.Tests.Binary;

namespace Rig.Records.Tests.Tdms;

/// <summary>Builds TDMS segments byte by byte, from NI's description.</summary>
internal sealed class TdmsFile(bool bigEndian = false)
{
    public static readonly string[] Types = ["i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f4", "f8"];

    public byte[] NoData => Words(uint.MaxValue);

    public byte[] SameIndex => Words(0);

    /// <summary>With no objects, a segment repeats the layout of the one before.</summary>
    public byte[] Segment(byte[][] objects, byte[] data, bool interleaved = false, bool newList = true)
    {
        byte[] metadata = objects is [] ? [] : [.. Words(objects.Length), .. objects.SelectMany(one => one)];
        var contents = (objects is [] ? 0 : newList ? 6 : 2) | (data is [] ? 0 : 8) | (interleaved ? 32 : 0);
        return
        [
            .. "TDSm"u8, .. Files.Encode("u4", false, contents | (bigEndian ? 64 : 0)), .. Words(4713),
            .. Values("u8", metadata.Length + data.Length, metadata.Length), .. metadata, .. data,
        ];
    }

    public byte[] Entry(string path, byte[] index, params (string Name, object Value)[] properties) =>
    [
        .. Text(path), .. index, .. Words(properties.Length),
        .. properties.SelectMany(property => (byte[])[.. Text(property.Name), .. Property(property.Value)]),
    ];

    public byte[] Index(string type, double count) => Index(Array.IndexOf(Types, type) + 1, count);

    public byte[] Index(int code, double count) => [.. Words(20, code, 1), .. Values("u8", count)];

    public byte[] TextIndex(int count, int bytes) => [.. Words(28, 0x20, 1), .. Values("u8", count, bytes)];

    /// <summary>A channel of 16-bit samples.</summary>
    public byte[] Daqmx(int count, int buffer, int offset, params double[] widths) =>
        [.. Words(0x1269, uint.MaxValue, 1), .. Values("u8", count),
            .. Words([1, 3, buffer, offset, 0, 0, widths.Length, .. widths])];

    public byte[] DigitalLine(int count, int bit) =>
        [.. Words(0x126A, 5, 1), .. Values("u8", count), .. Words(1, 0, 0, bit), 0, .. Words(0, 1, 2)];

    public byte[] Values(string type, params IEnumerable<double> values) => Files.Encode(type, bigEndian, values);

    public byte[] Stamp(long seconds, int quarters)
    {
        byte[] little = [.. BitConverter.GetBytes((ulong)quarters << 62), .. BitConverter.GetBytes(seconds)];
        return bigEndian ? [.. Enumerable.Reverse(little)] : little;
    }

    private byte[] Property(object value) => value switch
    {
        string text => [.. Words(0x20), .. Text(text)],
        int whole => [.. Words(3), .. Values("i4", whole)],
        byte[] stamp => [.. Words(0x44), .. stamp],
        _ => [.. Words(10), .. Values("f8", (double)value)],
    };

    private byte[] Text(string text) => [.. Words(Encoding.UTF8.GetByteCount(text)), .. Encoding.UTF8.GetBytes(text)];

    private byte[] Words(params double[] values) => Values("u4", values);
}
