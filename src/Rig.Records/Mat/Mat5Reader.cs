using System.IO.Compression;
using Rig.Records.Arrays;
using Rig.Records.Binary;

namespace Rig.Records.Mat;

/// <summary>Reads level 5 MAT-files, which MATLAB and Octave save with -v6 and, compressed, with -v7.</summary>
internal sealed class Mat5Reader : IFormatReader
{
    public const int HeaderBytes = 128;

    public const string Advice = "Put the samples into plain vectors, and save those: save('record.mat', 't', 'u', 'y', '-v7').";

    private const int TagBytes = 8;

    // The header ends with the version, 0x0100, and the letters MI as one 16-bit number.
    public static ReadOnlySpan<byte> LittleEndianMark => "\0\u0001IM"u8;

    private static ReadOnlySpan<byte> BigEndianMark => "\u0001\0MI"u8;

    public bool Recognises(ReadOnlySpan<byte> head) =>
        head.StartsWith("MATLAB 5.0 MAT-file"u8) && head.Length < HeaderBytes || ByteOrder(head) is not null;

    public Recording Read(Stream stream, ReadOptions options)
    {
        var file = ByteReader.Of(stream);
        file.BigEndian = ByteOrder(file.Bytes(HeaderBytes, "the header")) is true;
        var (workspace, tally) = (Workspace.For(options), new Tally());
        var (variables, objects) = (new Fields(), (byte[]?)null);
        void ReadVariable(ByteReader content, MatTag tag)
        {
            var arrays = new MatArrays(content, workspace, tally);
            variables.Add(arrays.ReadVariable(tag));
            objects ??= arrays.Subsystem;
        }

        var sizes = UnpackedSizes(stream, file.BigEndian);
        var inflater = new Inflater(sizes.Values.Sum());
        while (file.Remaining > 0)
        {
            var start = file.Position;
            var tag = MatTag.Read(file);
            if (tag.Type == MatType.Compressed)
            {
                var packed = file.Bytes(tag.Bytes, "a variable");
                var size = sizes.GetValueOrDefault(start);
                inflater.Read(() => new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress), $"the variable at byte {start:N0}", size, null, content =>
                {
                    content.BigEndian = file.BigEndian;
                    ReadVariable(content, MatTag.Read(content));
                });
            }
            else if (tag is not { Type: 0, Bytes: 0 })
            {
                ReadVariable(file, tag);
            }
        }

        new MatWalk(workspace, () => ObjectStore.Of(MatArrays.ObjectCells(objects, file.BigEndian), file.BigEndian))
            .Add(variables);
        return workspace.ToRecording("MATLAB level 5 MAT-file", Advice);
    }

    /// <summary>
    /// What each compressed variable's first bytes say that it unpacks to, by its place. Damage is left for the reading
    /// to report.
    /// </summary>
    private static Dictionary<long, long> UnpackedSizes(Stream stream, bool bigEndian)
    {
        var sizes = new Dictionary<long, long>();
        try
        {
            for (long start = HeaderBytes; start < stream.Length && sizes.Count <= Limits.MostVariables;)
            {
                stream.Position = start;
                var tag = NextTag(stream);
                var end = stream.Position + tag.Bytes + (tag.Type == MatType.Compressed ? 0 : tag.Padding);
                if (tag.Type == MatType.Compressed)
                {
                    using var content = new ZLibStream(stream, CompressionMode.Decompress, leaveOpen: true);
                    var inner = NextTag(content);
                    sizes[start] = TagBytes + inner.Bytes + inner.Padding;
                }

                start = end;
            }
        }
        catch (Exception error) when (error is RecordException or InvalidDataException or IOException)
        {
        }

        stream.Position = HeaderBytes;
        return sizes;

        MatTag NextTag(Stream from) => MatTag.Read(new ByteReader(from, 0, TagBytes, "a tag") { BigEndian = bigEndian });
    }

    /// <summary>Whether the file is big-endian; null if this is no level 5 header.</summary>
    private static bool? ByteOrder(ReadOnlySpan<byte> head) =>
        head.Length < HeaderBytes ? null
        : head[..HeaderBytes].EndsWith(BigEndianMark) ? true
        : head[..HeaderBytes].EndsWith(LittleEndianMark) ? false
        : null;
}
