using System.Text;
using Rig.Records.Arrays;
using Rig.Records.Binary;

namespace Rig.Records.Mat;

/// <summary>
/// The properties of a MAT-file's objects (MCOS). MathWorks does not describe them; this follows
/// docs/subsystem_data_format.md of the matio project for Python. The first cell is a table that links each object
/// to its class and to the cells that hold its properties, and the last has each class's defaults.
/// </summary>
internal sealed class ObjectStore
{
    /// <summary>
    /// A link is the numbers: this, the count of dimensions, the dimensions, the objects, their class.
    /// </summary>
    private const double LinkMark = 0xDD000000;

    private const int ClassWords = 4, ObjectWords = 6, PropertyWords = 3;
    private const int FirstPropertyCell = 2;
    private const long InCell = 1, InPlace = 2;

    private readonly IReadOnlyList<Variable> cells;
    private readonly string[] names;
    private readonly long[] classes;
    private readonly long[] objects;
    private readonly List<long[]> savedByHand;
    private readonly List<long[]> savedPlainly;

    private ObjectStore(IReadOnlyList<Variable> cells, byte[] table, bool bigEndian)
    {
        this.cells = cells;
        var format = new NumberFormat(NumberKind.Unsigned, 4, bigEndian);
        long[] Words(long from, long to) => from <= to && to <= table.Length
            ? [.. table[(int)from..(int)to].Chunk(4).Where(word => word.Length == 4)
                .Select(word => (long)format.Bits(word))]
            : [];

        // After the version and the count of names come the offsets of the regions: six in version 2, else eight.
        const int ShortHeadBytes = 32, HeadBytes = 40;
        var (namesStart, regions) = Words(0, HeadBytes) is [var version, _, .. var offsets]
            ? (version == 2 ? ShortHeadBytes : HeadBytes, offsets)
            : (0, new long[HeadBytes]);
        var text = table.AsSpan(namesStart..(int)Math.Clamp(regions[0], namesStart, table.Length));
        names = ["", .. Encoding.UTF8.GetString(text).Split('\0', StringSplitOptions.RemoveEmptyEntries)];
        classes = Words(regions[0], regions[1]);
        savedByHand = Blocks(Words(regions[1], regions[2]));
        objects = Words(regions[2], regions[3]);
        savedPlainly = Blocks(Words(regions[3], regions[4]));
    }

    public static ObjectStore Of(IReadOnlyList<Variable> cells, bool bigEndian) => new(
        cells,
        cells is [Matrix { Columns: [var table] }, ..] ? Array.ConvertAll(table, value => (byte)value) : [],
        bigEndian);

    public static bool IsLink(Matrix matrix) => matrix.Columns is [[LinkMark, _, _, ..]];

    /// <summary>The numbers of the objects that a link leads to.</summary>
    public static IEnumerable<long> Targets(Variable? link) =>
        (link is ObjectLink top ? top.Reference : link) is Matrix { Columns: [[LinkMark, var rank, .. var rest]] }
        && rank >= 0 && rank < rest.Length
            ? rest[(int)rank..^1].Select(number => (long)number)
            : [];

    /// <summary>
    /// An object's class without its package, and its properties; null if the table has no such object.
    /// </summary>
    public (string Class, Fields Properties)? Find(long number)
    {
        if (number < 1 || number >= objects.Length / ObjectWords)
        {
            return null;
        }

        var entry = objects.AsSpan((int)number * ObjectWords, ObjectWords);
        var (kind, byHand, plainly) = (entry[0], entry[3], entry[4]);
        var properties = new Fields();
        var block = byHand != 0 ? At(savedByHand, byHand) : At(savedPlainly, plainly);
        foreach (var triple in (block ?? []).Chunk(PropertyWords))
        {
            properties.Add((Name(triple[0]), triple[1] switch
            {
                InCell => At(cells, FirstPropertyCell + triple[2]) ?? new Unread(),
                InPlace => new Matrix([[triple[2]]]),
                _ => new Phrase(Name(triple[2])),
            }));
        }

        // A class that saves itself gives one struct, under this name.
        if (byHand != 0 && properties is [("any", Structs { Items: [var saved] })])
        {
            properties = [.. saved];
        }

        if (cells[^1] is CellArray defaults && At(defaults.Items, kind) is Structs { Items: [var usual] })
        {
            var own = properties.Select(property => property.Name).ToHashSet();
            properties.AddRange(usual.Where(property => !own.Contains(property.Name)));
        }

        return (Name(At(classes, kind * ClassWords + 1)), properties);
    }

    /// <summary>The fields of a lone struct, or of the lone object that a link leads to.</summary>
    public Fields? Open(Variable? value) =>
        value is Structs { Items: [var fields] } ? fields
        : Targets(value).Take(2).ToList() is [var number] ? Find(number)?.Properties
        : null;

    /// <summary>Each block is a count, that many triples, and padding to eight bytes. The first is empty.</summary>
    private static List<long[]> Blocks(long[] words)
    {
        var blocks = new List<long[]>();
        for (long at = 0, end; at < words.Length && (end = at + 1 + PropertyWords * words[at]) <= words.Length;)
        {
            blocks.Add(words[(int)(at + 1)..(int)end]);
            at = end + end % 2;
        }

        return blocks;
    }

    private static T? At<T>(IReadOnlyList<T> items, long index) => index < items.Count ? items[(int)index] : default;

    private string Name(long index) => At(names, index) ?? "";
}
