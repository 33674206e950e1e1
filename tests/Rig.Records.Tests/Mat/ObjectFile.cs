using System.Text;

namespace Rig.Records.Tests.Mat;

/// <summary>Builds the subsystem in which a MAT-file keeps its objects. Each object has a class of its own.</summary>
internal sealed class ObjectFile(MatFile mat)
{
    private readonly List<string> names = [];
    private readonly List<byte[]> cells = [];
    private readonly List<double> classes = [0, 0, 0, 0], objects = [0, 0, 0, 0, 0, 0], blocks = [0, 0];

    public byte[] Link(int number) => mat.Numbers("", [6, 1], [0xDD000000, 2, 1, 1, number, number], numeric: 7);

    /// <summary>Adds an object, and gives a link to it.</summary>
    public byte[] Add(string className, params (string Name, byte[] Value)[] properties)
    {
        var number = objects.Count / 6;
        classes.AddRange(0, Name(className), 0, 0);
        objects.AddRange(number, 0, 0, 0, number, number);
        blocks.Add(properties.Length);
        foreach (var (name, value) in properties)
        {
            blocks.AddRange(Name(name), 1, cells.Count);
            cells.Add(value);
        }

        blocks.AddRange(new double[blocks.Count % 2]);
        return Link(number);
    }

    /// <summary>The variable with no name that closes the file.</summary>
    public byte[] Subsystem()
    {
        var text = Encoding.ASCII.GetBytes(string.Concat(names.Select(name => name + "\0")));
        text = [.. text, .. new byte[-text.Length & 7]];
        var first = 40 + text.Length;
        var (second, third) = (first + 4 * classes.Count, first + 4 * (classes.Count + objects.Count));
        var end = third + 4 * blocks.Count;
        byte[] table =
        [
            .. mat.Words(4, names.Count, first, second, second, third, end, end, end, end), .. text,
            .. mat.Words([.. classes, .. objects, .. blocks]),
        ];
        var wrapper =
            mat.Opaque("", "FileWrapper__", mat.Cell("", [mat.Bytes(table), mat.Words(14, 0), .. cells, mat.Cell("")]));
        return mat.Bytes([.. new byte[8], .. mat.Struct("", ("MCOS", wrapper))]);
    }

    private int Name(string name)
    {
        names.Add(name);
        return names.Count;
    }
}
