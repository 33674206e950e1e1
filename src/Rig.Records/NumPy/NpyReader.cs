using System.Text;
using Rig.Records.Arrays;
using Rig.Records.Binary;

namespace Rig.Records.NumPy;

/// <summary>Reads NumPy's .npy format, versions 1 to 3, as numpy.lib.format describes it.</summary>
internal sealed class NpyReader : IFormatReader
{
    public const string Advice = "Save plain arrays of real numbers: numpy.savez('record.npz', u=u, y=y, fs=fs).";

    private const int MostHeaderBytes = 1 << 20;

    private static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>Reads one array, from its magic string on.</summary>
    public static void ReadArray(ByteReader reader, Workspace workspace, string name)
    {
        workspace.CountVariable();
        try
        {
            if (PythonLiteral.Parse(ReadHeader(reader)) is not Dictionary<string, object> header
                || header.GetValueOrDefault("fortran_order") is not bool byColumn)
            {
                throw new FormatException("it gives no order");
            }

            var sides = Sides(header.GetValueOrDefault("shape"));
            switch (header.GetValueOrDefault("descr"))
            {
                case string text when NpyType.Parse(text) is var type:
                    if (type.Format is { } format)
                    {
                        workspace.ReadArray(reader, workspace.Top, name, new ArrayLayout(format, sides, byColumn, type.TimeUnit));
                    }
                    else if (type is { Letter: 'c', Size: 8 or 16 } && workspace.Complexes is { } arrays)
                    {
                        var part = new NumberFormat(NumberKind.Float, (int)type.Size / 2, type.BigEndian);
                        arrays.Add(ComplexArray.ReadPairs(reader, name, new(part, sides, byColumn), arrays.Tally));
                    }
                    else if (type.Objection is { } objection)
                    {
                        workspace.Omit(workspace.Top, name, objection);
                    }

                    break;
                case List<object> fields:
                    new NpyRecords(workspace, name).Read(reader, fields, sides);
                    break;
                default:
                    throw new FormatException("it gives no type");
            }
        }
        catch (FormatException error)
        {
            throw reader.Damaged($"the NumPy header before this cannot be read: {error.Message}");
        }
    }

    /// <exception cref="FormatException">It is no tuple of whole numbers.</exception>
    public static long[] Sides(object? shape) =>
        shape is List<object> sides && sides.TrueForAll(side => side is long) ? [.. sides.Cast<long>()] : throw new FormatException("it gives no shape");

    public bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith(Magic);

    public Recording Read(Stream stream, ReadOptions options)
    {
        var reader = ByteReader.Of(stream);
        var workspace = Workspace.For(options);
        ReadArray(reader, workspace, "");
        var recording = workspace.ToRecording("NumPy array", Advice);
        return reader.Remaining == 0 ? recording : recording with
        {
            Notes = [.. recording.Notes, $"{reader.Remaining:N0} bytes follow the array and were not read. Save several arrays with numpy.savez."],
        };
    }

    private static string ReadHeader(ByteReader reader)
    {
        var start = reader.Bytes(Magic.Length + 2, "NumPy's magic string");
        var version = start.AsSpan().StartsWith(Magic) ? start[^2] : throw reader.Damaged("a NumPy array should start before this");
        if (version is < 1 or > 3)
        {
            throw reader.Error($"this is version {version} of NumPy's format, and Rig reads 1 to 3. {Advice}");
        }

        var length = reader.Unsigned(version == 1 ? 2 : 4, "the header's length");
        return length <= MostHeaderBytes
            ? (version == 3 ? Encoding.UTF8 : Encoding.Latin1).GetString(reader.Bytes(length, "the header"))
            : throw reader.Error($"the header is said to have {length:N0} bytes, and the limit is {MostHeaderBytes:N0}.");
    }
}
