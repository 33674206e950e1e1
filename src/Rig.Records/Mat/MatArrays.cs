using System.Text;
using Rig.Records.Arrays;
using Rig.Records.Binary;

namespace Rig.Records.Mat;

/// <summary>Reads one variable of a level 5 MAT-file, with its structs and cells.</summary>
internal sealed class MatArrays(ByteReader reader, Workspace workspace, Tally tally)
{
    public const int ComplexFlag = 0x800;
    private const int MostDimensions = 64;

    /// <summary>The subsystem starts with the last four bytes of a MAT-file's header, and four of padding.</summary>
    private const int SubsystemHeaderBytes = 8;

    private int mostItems = Limits.MostChannels;

    /// <summary>
    /// The insides of the file's objects, which MATLAB keeps as the bytes of a variable with no name.
    /// </summary>
    public byte[]? Subsystem { get; private set; }

    /// <summary>
    /// The cells of the subsystem's FileWrapper__. None if it is damaged, since the rest may be sound.
    /// </summary>
    public static IReadOnlyList<Variable> ObjectCells(byte[]? subsystem, bool bigEndian)
    {
        try
        {
            var reader = new ByteReader(new MemoryStream(subsystem ?? []), 0, subsystem?.Length ?? 0);
            reader.BigEndian = bigEndian;
            reader.Skip(SubsystemHeaderBytes, "a header");
            var arrays = new MatArrays(reader, new Workspace(), new Tally(countsChannels: false));
            arrays.mostItems = Limits.MostVariables;
            return arrays.Read(MatTag.Read(reader), "objects", 0).Value is Structs { Items: [var systems] }
                ? systems.Items("MCOS")
                : [];
        }
        catch (RecordException)
        {
            return [];
        }
    }

    public (string Name, Variable Value) ReadVariable(MatTag tag) => Read(tag, null, 0);

    private static string Text(ReadOnlySpan<byte> bytes) =>
        Encoding.UTF8.GetString(bytes[..Math.Min(bytes.IndexOf((byte)0) is >= 0 and var zero ? zero : bytes.Length, Limits.MostNameLength)]);

    /// <summary>
    /// The path names a field or a cell in messages. A variable at the top has none, but its own name.
    /// </summary>
    private (string Name, Variable Value) Read(MatTag tag, string? path, int depth)
    {
        workspace.CountVariable();
        if (tag.Type != MatType.Matrix)
        {
            throw reader.Damaged($"a variable should be here, not an element of type {(int)tag.Type}");
        }

        if (tag.Bytes == 0)
        {
            return ("", new Unread());
        }

        var end = reader.Position + tag.Bytes;
        var flags = Integers("an array's flags") is [var word, ..]
            ? word
            : throw reader.Damaged("an array has no flags");
        var sides = (MatClass)(flags & 0xFF) == MatClass.Opaque ? [] : Integers("an array's dimensions");
        var name = Text(Element("an array's name"));
        var (value, isWhole) = path is null && name.Length == 0
            ? ReadSubsystem(flags)
            : ReadContent(flags, sides, path ?? name, depth);

        // Octave overstates the size of some texts, and so of what holds them. So an array that is read to its end
        // is trusted to end there, and the stated size serves only to pass over one.
        reader.Skip(isWhole ? 0 : Math.Max(end - reader.Position, 0), "a variable");
        return (name, value);
    }

    private (Variable Value, bool IsWhole) ReadContent(long flags, long[] sides, string path, int depth)
    {
        var (kind, count) = ((MatClass)(flags & 0xFF), ArrayLayout.CountOf(sides));
        var hasItems = kind is MatClass.Cell or MatClass.Struct or MatClass.Object;
        return kind switch
        {
            >= MatClass.Double and <= MatClass.UInt64 when (flags & ComplexFlag) == 0 =>
                (ReadNumbers(path, sides), true),
            >= MatClass.Double and <= MatClass.UInt64 when workspace.Complexes is { } arrays =>
                (ReadComplex(path, sides, arrays), true),
            MatClass.Char => (ReadText(sides), true),
            _ when hasItems && depth >= Limits.MostNesting =>
                (new Unread($"nested more than {Limits.MostNesting} deep"), false),
            _ when hasItems && count > mostItems => (new Unread($"more than {mostItems:N0} structs or cells"), false),
            MatClass.Cell => (ReadCells(path, (int)count, depth), true),
            MatClass.Struct or MatClass.Object => (ReadStructs(path, kind, (int)count, depth), true),
            MatClass.Opaque => (ReadOpaque(path, depth), false),
            _ => (new Unread((flags & ComplexFlag) != 0 ? "complex" : kind == MatClass.Sparse ? "sparse" : null),
                false),
        };
    }

    private (Variable, bool) ReadSubsystem(long flags)
    {
        if ((flags & 0xFF) == (int)MatClass.UInt8 && MatTag.Read(reader) is { Bytes: <= int.MaxValue / 2 } tag)
        {
            Subsystem = reader.Bytes(tag.Bytes, "the objects");
        }

        return (new Unread(), false);
    }

    private Variable ReadOpaque(string path, int depth)
    {
        var system = Text(Element("an object's kind"));
        var name = Text(Element("an object's class"));
        var content = system == "MCOS" && depth < Limits.MostNesting
            ? new MatArrays(reader, workspace, new Tally(countsChannels: false)) { mostItems = mostItems }
                .Read(MatTag.Read(reader), path, depth + 1).Value
            : null;
        return name == "FileWrapper__" && content is CellArray ? content : new ObjectLink(name, content as Matrix);
    }

    /// <summary>
    /// The stored type need not be the class: MATLAB keeps whole doubles in the smallest integer that holds them.
    /// </summary>
    private Variable ReadNumbers(string path, long[] sides) =>
        ReadStored(path, sides, (layout, what) => Matrix.Read(reader, layout, what, tally));

    private Unread ReadComplex(string path, long[] sides, ComplexArrays arrays)
    {
        (ArrayLayout Layout, double[] Values) Part() =>
            ReadStored(path, sides, (layout, _) => (layout, ComplexArray.ReadPart(reader, layout, arrays.Tally)));
        var (real, imaginary) = (Part(), Part());
        arrays.Add(new(path, real.Layout, real.Values, imaginary.Values));
        return new Unread();
    }

    private T ReadStored<T>(string path, long[] sides, Func<ArrayLayout, string, T> read)
    {
        var tag = MatTag.Read(reader);
        var layout = new ArrayLayout(tag.Format(reader), sides, ByColumn: true);
        var what = $"'{ChannelNames.Printable(path)}'";
        if (layout.Count * layout.Format.Size != tag.Bytes)
        {
            var stored = tag.Bytes / layout.Format.Size;
            throw reader.Damaged($"{what} is said to have {layout.Count:N0} numbers, but {stored:N0} are stored");
        }

        var numbers = read(layout, what);
        tag.SkipPadding(reader);
        return numbers;
    }

    private Variable ReadText(long[] sides)
    {
        var tag = MatTag.Read(reader);
        Encoding? encoding = tag.Type switch
        {
            _ when sides is not [1, _] || tag.Bytes > 4 * Limits.MostNameLength => null,
            MatType.Int8 or MatType.UInt8 or MatType.Utf8 => Encoding.UTF8,
            MatType.UInt16 or MatType.Utf16 => reader.BigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode,
            MatType.Utf32 => new UTF32Encoding(reader.BigEndian, byteOrderMark: false),
            _ => null,
        };
        var text = encoding?.GetString(reader.Bytes(tag.Bytes, "a text"));
        reader.Skip(text is null ? tag.Bytes : 0, "a text");
        tag.SkipPadding(reader);
        return text is null ? new Unread() : new Phrase(text);
    }

    private CellArray ReadCells(string path, int count, int depth)
    {
        var items = new List<Variable>();
        while (items.Count < count)
        {
            items.Add(Read(MatTag.Read(reader), $"{path}{{{items.Count + 1}}}", depth + 1).Value);
        }

        return new CellArray(items);
    }

    private Structs ReadStructs(string path, MatClass kind, int count, int depth)
    {
        var className = kind == MatClass.Object ? Text(Element("an object's class")) : null;
        var width = Integers("the width of a struct's field names") is [<= int.MaxValue and var only] ? (int)only : throw reader.Damaged("a struct's field names have no width");
        var names = Element("a struct's field names");
        var items = new List<Fields>();
        while (items.Count < count && width > 0 && names.Length >= width)
        {
            items.Add([]);
            var stem = count == 1 ? path : $"{path}({items.Count})";
            for (var start = 0; start <= names.Length - width; start += width)
            {
                var name = Text(names.AsSpan(start, width));
                items[^1].Add((name, Read(MatTag.Read(reader), $"{stem}.{name}", depth + 1).Value));
            }
        }

        return new Structs(items, className);
    }

    private long[] Integers(string what)
    {
        var tag = MatTag.Read(reader);
        if (tag.Type is not (MatType.Int32 or MatType.UInt32) || tag.Bytes % 4 != 0 || tag.Bytes > 4 * MostDimensions)
        {
            throw reader.Damaged($"{what} should be here");
        }

        long[] integers = [.. Enumerable.Range(0, (int)tag.Bytes / 4).Select(_ => reader.Unsigned(4, what))];
        tag.SkipPadding(reader);
        return integers;
    }

    private byte[] Element(string what)
    {
        var tag = MatTag.Read(reader);
        var bytes = tag.Bytes <= Limits.MostPieceBytes ? reader.Bytes(tag.Bytes, what) : throw reader.Damaged($"{what} cannot be {tag.Bytes:N0} bytes long");
        tag.SkipPadding(reader);
        return bytes;
    }
}
