using System.Text;
using Rig.Records.Arrays;
using Rig.Records.Binary;

namespace Rig.Records.Mat;

/// <summary>
/// Reads level 4 MAT-files, which PicoScope and other instruments still save: a plain run of matrices.
/// </summary>
internal sealed class Mat4Reader : IFormatReader
{
    private const int HeaderBytes = 20;

    /// <summary>The format has no signature, so a sound first header and name stand for one.</summary>
    public bool Recognises(ReadOnlySpan<byte> head) =>
        Header.Parse(head) is { } header && head.Length >= HeaderBytes + header.NameBytes
        && head.Slice(HeaderBytes, header.NameBytes) is [>= (byte)' ', .., 0];

    public Recording Read(Stream stream, ReadOptions options)
    {
        var reader = ByteReader.Of(stream);
        var workspace = Workspace.For(options);
        while (reader.Remaining > 0)
        {
            workspace.CountVariable();
            var header = Header.Parse(reader.Bytes(HeaderBytes, "a matrix's header")) ?? throw reader.Damaged("what stands before this is not a matrix's header");
            var name = Encoding.UTF8.GetString(reader.Bytes(header.NameBytes, "a matrix's name")).Split('\0')[0];
            if (header.Kind == MatrixKind.Full && !header.IsComplex)
            {
                workspace.ReadArray(reader, workspace.Top, name, header.Layout);
                continue;
            }

            if (header.Kind == MatrixKind.Full && workspace.Complexes is { } arrays)
            {
                double[] Part() => ComplexArray.ReadPart(reader, header.Layout, arrays.Tally);
                arrays.Add(new(name, header.Layout, Part(), Part()));
                continue;
            }

            if (header.Kind != MatrixKind.Text)
            {
                workspace.Omit(workspace.Top, name, header.IsComplex ? "complex" : "sparse");
            }

            var bytes = header.Layout.Count * header.Layout.Format.Size * (header.IsComplex ? 2 : 1);
            reader.Need(bytes, "a matrix");
            reader.Skip((long)bytes, "a matrix");
        }

        return workspace.ToRecording("MATLAB level 4 MAT-file", Mat5Reader.Advice);
    }

    private enum MatrixKind
    {
        Full,
        Text,
        Sparse,
    }

    private sealed record Header(MatrixKind Kind, ArrayLayout Layout, bool IsComplex, int NameBytes)
    {
        private static readonly (NumberKind Kind, int Size)[] Precisions =
            [(NumberKind.Float, 8), (NumberKind.Float, 4), (NumberKind.Signed, 4), (NumberKind.Signed, 2), (NumberKind.Unsigned, 2), (NumberKind.Unsigned, 1)];

        public static Header? Parse(ReadOnlySpan<byte> bytes) => bytes.Length < HeaderBytes ? null : Parse(bytes, bigEndian: false) ?? Parse(bytes, bigEndian: true);

        private static Header? Parse(ReadOnlySpan<byte> bytes, bool bigEndian)
        {
            Span<long> words = stackalloc long[HeaderBytes / 4];
            for (var index = 0; index < words.Length; index++)
            {
                words[index] = (long)new NumberFormat(NumberKind.Unsigned, 4, bigEndian).Bits(bytes[(4 * index)..]);
            }

            // The first word's decimal digits are the byte order, a zero, the precision and the kind.
            var (precision, kind) = Math.DivRem(words[0] - (bigEndian ? 1000 : 0), 10);
            if (precision < 0 || precision >= Precisions.Length || kind is < 0 or > (int)MatrixKind.Sparse
                || words is not [_, var rows, var columns, <= 1 and var complex, >= 2 and <= Limits.MostNameLength and var nameBytes])
            {
                return null;
            }

            var format = new NumberFormat(Precisions[precision].Kind, Precisions[precision].Size, bigEndian);
            return new((MatrixKind)kind, new ArrayLayout(format, [rows, columns], ByColumn: true), complex == 1, (int)nameBytes);
        }
    }
}
