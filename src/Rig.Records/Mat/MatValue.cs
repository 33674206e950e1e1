using System.Numerics;
using System.Text;

namespace Rig.Records.Mat;

/// <summary>An array to write to a MAT-file. It knows its size beforehand, so the stream need not seek.</summary>
internal sealed class MatValue
{
    // Field names are stored at one width: MATLAB's longest name and a closing zero.
    private const int FieldNameBytes = MatWriter.LongestName + 1;

    private readonly MatClass _class;
    private readonly int _rows;
    private readonly int _columns;
    private readonly long _contentBytes;
    private readonly Action<BinaryWriter> _writeContent;

    private MatValue(MatClass kind, int rows, int columns, long contentBytes, Action<BinaryWriter> writeContent) =>
        (_class, _rows, _columns, _contentBytes, _writeContent) = (kind, rows, columns, contentBytes, writeContent);

    public static MatValue Scalar(double value) => Column([value]);

    public static MatValue Column(double[] values) => Numbers(values.Length, 1, values);

    public static MatValue Row(IReadOnlyList<double> values) => Numbers(1, values.Count, [.. values]);

    /// <summary>The count of columns is given because a matrix with no rows has one too.</summary>
    public static MatValue Matrix(IReadOnlyList<IReadOnlyList<double>> rows, int columns) => Numbers(rows.Count, columns, ByColumn(rows, columns));

    /// <summary>A complex matrix, from its columns.</summary>
    public static MatValue ComplexColumns(IReadOnlyList<Complex[]> columns)
    {
        MatValue Part(Func<Complex, double> part) =>
            Numbers(columns[0].Length, columns.Count, [.. columns.SelectMany(column => column.Select(part))]);
        var (real, imaginary) = (Part(value => value.Real), Part(value => value.Imaginary));
        var kind = (MatClass)((int)MatClass.Double | MatArrays.ComplexFlag);
        var write = real._writeContent + imaginary._writeContent;
        return new(kind, real._rows, real._columns, 2 * real._contentBytes, write);
    }

    public static MatValue Text(string text)
    {
        // Readers disagree on whether a surrogate pair counts as one character or two.
        var bytes = Encoding.Unicode.GetBytes([.. text.Select(letter => char.IsSurrogate(letter) ? '?' : letter)]);
        return new(MatClass.Char, Math.Min(1, text.Length), text.Length, ElementBytes(bytes.Length), writer => WriteElement(writer, MatType.Utf16, bytes));
    }

    public static MatValue Texts(IEnumerable<string> texts) => Cell([.. texts.Select(text => new[] { Text(text) })], 1);

    public static MatValue Cell(IReadOnlyList<IReadOnlyList<MatValue>> rows, int columns)
    {
        var items = ByColumn(rows, columns);
        return new(MatClass.Cell, rows.Count, columns, items.Sum(item => item.Bytes("")), writer => Array.ForEach(items, item => item.Write(writer, "")));
    }

    /// <summary>A column of structs, each given as one value for each field.</summary>
    public static MatValue Structs(IReadOnlyList<string> fields, IReadOnlyList<IReadOnlyList<MatValue>> structs)
    {
        var names = Encoding.ASCII.GetBytes(string.Concat(fields.Select(field => field.PadRight(FieldNameBytes, '\0'))));
        var items = structs.SelectMany(values => values).ToList();
        return new(MatClass.Struct, structs.Count, 1, 8 + ElementBytes(names.Length) + items.Sum(item => item.Bytes("")), writer =>
        {
            // MATLAB wants the width in the short form of a tag.
            writer.Write(4 << 16 | (int)MatType.Int32);
            writer.Write(FieldNameBytes);
            WriteElement(writer, MatType.Int8, names);
            items.ForEach(item => item.Write(writer, ""));
        });
    }

    public void Write(BinaryWriter writer, string name)
    {
        long bytes = Bytes(name) - 8;
        if (bytes > int.MaxValue)
        {
            throw new RecordException($"{name} is larger than the 2 GB that a MAT-file's variable can hold. Export a shorter stretch with --from and --to.");
        }

        ReadOnlySpan<int> words = [(int)MatType.Matrix, (int)bytes, (int)MatType.UInt32, 8, (int)_class, 0, (int)MatType.Int32, 8, _rows, _columns];
        foreach (int word in words)
        {
            writer.Write(word);
        }

        WriteElement(writer, MatType.Int8, Encoding.ASCII.GetBytes(name));
        _writeContent(writer);
    }

    private static MatValue Numbers(int rows, int columns, double[] byColumn) =>
        new(MatClass.Double, rows, columns, ElementBytes(8L * byColumn.Length), writer =>
        {
            writer.Write((int)MatType.Double);
            writer.Write(8 * byColumn.Length);
            Array.ForEach(byColumn, writer.Write);
        });

    private static T[] ByColumn<T>(IReadOnlyList<IReadOnlyList<T>> rows, int columns) =>
        [.. Enumerable.Range(0, columns).SelectMany(column => rows.Select(row => row[column]))];

    private static long ElementBytes(long dataBytes) => 8 + dataBytes + (-dataBytes & 7);

    private static void WriteElement(BinaryWriter writer, MatType type, byte[] data)
    {
        writer.Write((int)type);
        writer.Write(data.Length);
        writer.Write(data);
        writer.Write(new byte[-data.Length & 7]);
    }

    // The tag, the flags and the dimensions take 40 bytes.
    private long Bytes(string name) => 40 + ElementBytes(name.Length) + _contentBytes;
}
