using Rig.Records;
using Rig.Records.Shapes;
using Rig.Records.Text;
using Rig.Records.Uff;

namespace Rig.Shapes;

/// <summary>A geometry, and the name of the file that it came from.</summary>
/// <param name="Name">As the user calls the file.</param>
/// <param name="Geometry">What it holds.</param>
/// <param name="MustFit">Whether it is an error, and not a warning, if it has none of a test's points.</param>
internal sealed record GeometryFile(string Name, Geometry Geometry, bool MustFit = false)
{
    /// <summary>Room for tens of thousands of points. A larger text is a record that was named by mistake.</summary>
    private const int MostTextBytes = 4 << 20;

    /// <summary>Reads a table, TOML or a Universal File, recognised from its content.</summary>
    /// <param name="path">Where it lies.</param>
    /// <param name="name">What the user calls it, if not by that path.</param>
    public static GeometryFile Read(string path, string? name = null)
    {
        var universal = new UffGeometry();
        var lines = InputFile.Open(path, file =>
        {
            var stream = file.CanSeek ? file : InputFile.InMemory(file);
            return UffModel.Read(stream, universal.Read) is null ? LinesOf(stream) : null;
        });
        name ??= path;
        return new(name, lines is null ? universal.Build(name) ?? throw NoNodes(name)
            : GeometryToml.Recognises(lines) ? GeometryToml.Read(lines, name)
            : GeometryTable.Read(lines, name));
    }

    /// <summary>The geometry in a test's own Universal Files, if any, and the files that hold measurements.</summary>
    public static (GeometryFile? Found, List<string> Measurements) Among(
        IReadOnlyList<string> paths, List<string> notes)
    {
        var universal = new UffGeometry();
        string? first = null;
        List<string> measurements = [];
        foreach (var path in paths)
        {
            var (hasFunctions, hasGeometry) = ((bool?)null, false);
            try
            {
                hasFunctions = UffModel.Read(path, (dataset, records) =>
                {
                    hasGeometry |= UffGeometry.Describes(dataset);
                    universal.Read(dataset, records);
                });
            }
            catch (RecordException error)
            {
                // If the samples are damaged too, their reader says so.
                notes.Add($"The geometry could not be read. {error.Message}");
                return (null, [.. measurements, .. paths.SkipWhile(other => other != path)]);
            }

            first ??= universal.HasNodes ? path : null;
            measurements.AddRange(hasFunctions is false && hasGeometry ? [] : [path]);
        }

        return measurements.Count == 0
            ? (null, [.. paths])
            : (first is null ? null : new(first, universal.Build(first)!), measurements);
    }

    private static RecordException NoNodes(string name) =>
        new($"{name}: it is a Universal File with no nodes. Export the geometry as dataset 15 or 2411.");

    private static List<string> LinesOf(Stream stream)
    {
        var head = new byte[Math.Min(stream.Length, InputFile.HeadBytes)];
        stream.Position = 0;
        stream.ReadExactly(head);
        if (head.Length == 0 || stream.Length > MostTextBytes || !TextSource.IsText(head))
        {
            throw new RecordException(head.Length == 0
                ? "it is empty."
                : $"a geometry is a Universal File, or a CSV or TOML file of at most {MostTextBytes >> 20} MB.");
        }

        var source = new TextSource(stream, new());
        List<string> lines = [];
        for (var reader = source.Lines(); reader.Next(out var line);)
        {
            lines.AddRange(Enumerable.Repeat("", reader.Row - 1 - lines.Count));
            lines.Add(source.Decode(line).TrimEnd('\x1A', '\0'));
        }

        return lines;
    }
}
