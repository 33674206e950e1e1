using PureHDF;
using PureHDF.Filters;
using PureHDF.VOL.Native;
using Rig.Records.Arrays;
using Rig.Records.Binary;

namespace Rig.Records.Hdf5;

/// <summary>
/// Reads the values of datasets and attributes. The library is asked only for bytes and strings: any other type
/// would need reflection that native code lacks, and it cannot turn bytes round.
/// </summary>
/// <param name="fileBytes">The file's length.</param>
/// <param name="complexes">Takes the complex arrays; null where they are passed over.</param>
/// <param name="isMatlab">Whether the dimensions are stored in reverse.</param>
internal sealed class Datasets(long fileBytes, ComplexArrays? complexes, bool isMatlab)
{
    /// <summary>
    /// A measured signal packs by far less than this, where a file that only claims a size has no bound.
    /// </summary>
    private const int MostValuesInByte = 64;

    private const long FreeValues = 4 << 20;
    private const int MostStrings = Limits.MostChannels;
    private const ulong ChunkCacheBytes = 256 << 20;

    private double valuesLeft = FreeValues + (double)MostValuesInByte * fileBytes;

    public static long[] Sides(IH5Dataspace space) => space.Type == H5DataspaceType.Null
        ? [0]
        : Array.ConvertAll(space.Dimensions, side => (long)Math.Min(side, long.MaxValue));

    /// <summary>An object's attributes that are numbers or texts.</summary>
    public static Fields Attributes(IH5Object owner) =>
        [.. owner.Attributes().Take(Limits.MostChannels).Select(attribute => (attribute.Name, Value(attribute)))];

    /// <summary>Why a dataset's bytes cannot be had, or null if they can.</summary>
    public static string? Objection(IH5Dataset dataset) =>
        Internals.IsStoredElsewhere(dataset) ? "stored in another file, which is never opened"
        : Internals.FilterIds(dataset).Find(id => !IsKnown(id)) is > 0 and var id
            ? $"packed with filter {id}; repack it with gzip"
        : dataset.Type.Class != H5DataTypeClass.VariableLength && Varies(dataset.Type)
            ? "a table with a column of varying length"
        : null;

    /// <summary>Real numbers, a table of them as a struct, or a few texts.</summary>
    public Variable Read(IH5Dataset dataset, string path, Tally tally)
    {
        var what = $"'{ChannelNames.Printable(path)}'";
        var (type, sides) = (dataset.Type, Sides(dataset.Space));
        var count = ArrayLayout.CountOf(sides);
        if (count == 0 || IsText(type))
        {
            return count is > 0 and <= MostStrings ? Texts(dataset.Read<string[]>()) : new Unread();
        }

        if (type.Class == H5DataTypeClass.Array)
        {
            (type, sides) = (type.Array.BaseType, [.. sides, type.Size / Math.Max(type.Array.BaseType.Size, 1)]);
        }

        var rank = sides.Count(side => side != 1);
        if (Internals.Format(type) is { } format)
        {
            return rank > 2
                ? new Unread($"{rank} dimensions")
                : Matrix.Read(Over(Bytes(dataset, what)), new ArrayLayout(format, sides, false), what, tally);
        }

        var members = type.Class == H5DataTypeClass.Compound ? type.Compound.Members : [];
        return members is [{ Name: "r" or "real" or "re" }, { Name: "i" or "imag" or "im" }]
            ? ReadComplex(dataset, type, sides, path, what)
            : members.Length > 0 && rank <= 1 ? Table(dataset, (long)count, what, tally)
            : new Unread(count > 1 ? "not numbers" : null);
    }

    public byte[] Bytes(IH5Dataset dataset, string what)
    {
        var sides = Sides(dataset.Space);
        var size = ArrayLayout.CountOf(sides) * dataset.Type.Size;
        valuesLeft -= Math.Max(size / sizeof(double), ArrayLayout.CountOf(sides));
        if (size > Array.MaxLength || valuesLeft < 0)
        {
            throw new RecordException($"{what} is said to unpack to {size:N0} bytes. The limits are 2 GB for a "
                + $"dataset, and {MostValuesInByte} values for each byte of the file. Save it without compression.");
        }

        if (size == 0)
        {
            return [];
        }

        var isShuffled = Internals.FilterIds(dataset).Contains(ShuffleFilter.Id);
        H5Filter.Register(new LzfFilter(isShuffled ? dataset.Type.Size : null));

        // The library reads row by row, so the cache must hold all the chunks that one row crosses.
        var slots = (int)Math.Min(2 * sides.DefaultIfEmpty(1).Min(), Limits.MostChannels) + 1;
        var access = new H5DatasetAccess(ChunkCache: new SimpleReadingChunkCache(slots, ChunkCacheBytes));
        var bytes = new byte[(int)size];
        try
        {
            ((NativeDataset)dataset).Read(access, bytes.AsSpan());
            return bytes;
        }
        catch (Exception error) when (error.GetBaseException() is not OutOfMemoryException)
        {
            throw new RecordException($"the samples of {what} are cut short or damaged. Copy or save it again.", error);
        }
    }

    private static bool IsKnown(ushort filter) =>
        filter is DeflateFilter.Id or ShuffleFilter.Id or Fletcher32Filter.Id or ScaleOffsetFilter.Id or LzfFilter.Id;

    private static bool Varies(IH5DataType type) => type.Class switch
    {
        H5DataTypeClass.Compound => Array.Exists(type.Compound.Members, member => Varies(member.Type)),
        H5DataTypeClass.Array => Varies(type.Array.BaseType),
        var other => other == H5DataTypeClass.VariableLength,
    };

    private static ByteReader Over(byte[] bytes) => new(new MemoryStream(bytes), 0, bytes.Length, "a dataset");

    private static bool IsText(IH5DataType type) => type.Class == H5DataTypeClass.String
        || (type.Class == H5DataTypeClass.VariableLength && Internals.IsString(type));

    private static Variable Texts(string?[] texts) => texts is [var only]
        ? new Phrase(only ?? "")
        : new CellArray([.. texts.Select(text => new Phrase(text ?? ""))]);

    private static Variable Value(IH5Attribute attribute)
    {
        var (type, sides) = (attribute.Type, Sides(attribute.Space));
        if (ArrayLayout.CountOf(sides) is not (> 0 and <= MostStrings))
        {
            return new Unread();
        }

        if (Internals.Format(type) is { } format)
        {
            var layout = new ArrayLayout(format, sides, ByColumn: false);
            return Matrix.Read(Over(Internals.Bytes(attribute)), layout, "an attribute", new Tally());
        }

        // MATLAB lists a struct's fields as sequences of letters.
        return IsText(type) ? Texts(attribute.Read<string[]>())
            : type is { Class: H5DataTypeClass.VariableLength, VariableLength.BaseType.Class: H5DataTypeClass.String }
                ? Texts([.. attribute.Read<string[]?[]>().Select(letters => string.Concat(letters ?? []))])
            : new Unread();
    }

    /// <summary>h5py and MATLAB both store a complex number as a compound of its two parts.</summary>
    private Unread ReadComplex(IH5Dataset dataset, IH5DataType type, long[] sides, string path, string what)
    {
        var (real, imaginary) = (type.Compound.Members[0], type.Compound.Members[1]);
        if (complexes is null || Internals.Format(real.Type) is not { } part || Internals.Format(imaginary.Type) != part
            || (real.Offset, imaginary.Offset, type.Size) != (0, part.Size, 2 * part.Size))
        {
            return new Unread("complex");
        }

        var layout = new ArrayLayout(part, isMatlab ? [.. Enumerable.Reverse(sides)] : sides, ByColumn: isMatlab);
        complexes.Add(ComplexArray.ReadPairs(Over(Bytes(dataset, what)), path, layout, complexes.Tally));
        return new Unread();
    }

    private Structs Table(IH5Dataset dataset, long rows, string what, Tally tally)
    {
        var (bytes, rowBytes, columns) = (Bytes(dataset, what), dataset.Type.Size, new Fields());
        foreach (var (name, offset, type) in dataset.Type.Compound.Members)
        {
            var element = type.Class == H5DataTypeClass.Array ? type.Array.BaseType : type;
            if (Internals.Format(element) is not { } format || offset < 0 || (long)offset + type.Size > rowBytes
                || type.Size < format.Size)
            {
                columns.Add((name, new Unread(IsText(element) || rows == 1 ? null : "not numbers")));
                continue;
            }

            var width = type.Size / format.Size;
            tally.Add(rows * width > 1 ? width : 0, rows);
            Field[] fields = [.. Enumerable.Range(0, width).Select(k => new Field(offset + k * format.Size, format))];
            var values = Over(bytes).Interleaved(fields, rowBytes, rows, what);
            columns.Add((name, new Matrix(rows == 1 ? [[.. values.Select(value => value[0])]] : values)));
        }

        return new Structs([columns]);
    }
}
