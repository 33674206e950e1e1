using Rig.Records.Shapes;

namespace Rig.Records.Uff;

/// <summary>
/// Collects nodes (datasets 15 and 2411), trace lines (82), elements (2412), coordinate systems (18 and 2420) and the
/// unit of length (164), from one Universal File or several.
/// </summary>
internal sealed class UffGeometry
{
    private readonly OrderedDictionary<int, (Xyz Place, int DefinedIn, int MovesIn)> nodes = [];
    private readonly Dictionary<int, CoordinateSystem> systems = new() { [0] = CoordinateSystem.Global };
    private readonly List<int[]> lines = [];
    private readonly List<int[]> faces = [];
    private double? metresPerUnit;

    public bool HasNodes => nodes.Count > 0;

    /// <summary>Whether a dataset holds lines or elements.</summary>
    public static bool Joins(int dataset) => dataset is 82 or 2412;

    /// <summary>Whether a dataset holds nodes or what joins them.</summary>
    public static bool Describes(int dataset) => dataset is 15 or 2411 || Joins(dataset);

    /// <summary>Reads a dataset if it is one of these.</summary>
    public void Read(int dataset, UffRecords records)
    {
        Action<UffRecords>? read = dataset switch
        {
            15 => ReadNodes,
            2411 => ReadPreciseNodes,
            82 => ReadTrace,
            2412 => ReadElements,
            18 => ReadSystemsByPoints,
            2420 => ReadSystemsByMatrix,
            164 => ReadUnits,
            _ => null,
        };
        read?.Invoke(records);
    }

    /// <summary>Null if there are no nodes.</summary>
    /// <param name="source">The file's name, for the notes.</param>
    public Geometry? Build(string source)
    {
        // Many writers call the global system 1, and do not define it.
        List<string> notes = [];
        if (nodes.Values.SelectMany(node => new[] { node.DefinedIn, node.MovesIn })
            .FirstOrDefault(system => system > 1 && !systems.ContainsKey(system)) is > 0 and var unknown)
        {
            notes.Add($"{source} uses coordinate system {unknown}, but has no dataset 18 or 2420 that defines it. "
                + "Any such system is taken to be the global one.");
        }

        if (lines.Concat(faces).SelectMany(members => members).FirstOrDefault(label => !nodes.ContainsKey(label))
            is not 0 and var absent)
        {
            notes.Add($"{source} joins node {absent}, but does not say where it is, so that is not drawn.");
        }

        CoordinateSystem System(int label) => systems.GetValueOrDefault(label, CoordinateSystem.Global);
        List<int[]> Indices(List<int[]> all) => [.. all.Where(labels => labels.All(nodes.ContainsKey))
            .DistinctBy(labels => string.Join(' ', labels)).Select(labels => Array.ConvertAll(labels, nodes.IndexOf))];
        List<Node> placed =
        [
            .. from node in nodes
               let position = System(node.Value.DefinedIn).ToGlobal(node.Value.Place)
               select new Node($"{node.Key}", position) { Axes = System(node.Value.MovesIn).AxesAt(position) },
        ];
        List<Mount> mounts = [.. placed.Select((node, index) => new Mount(node.Name, index))];
        return HasNodes
            ? new(placed, mounts, Indices(lines), Indices(faces)) { MetresPerUnit = metresPerUnit, Notes = notes }
            : null;
    }

    private static Xyz PlaceOf(UffRecords records, double[] numbers) =>
        Xyz.Of(numbers) is { Length: < GeometryBuilder.LargestCoordinate } place
            ? place
            : throw records.Error("a coordinate is too large. The file is damaged.");

    private void ReadNodes(UffRecords records)
    {
        while (records.TryNumbers(7, 10, 10, 10, 10, 13, 13, 13) is { } node)
        {
            nodes[records.Whole(node[0])] =
                (PlaceOf(records, node[4..]), records.Whole(node[1]), records.Whole(node[2]));
        }
    }

    /// <summary>These coordinates are always global, whatever system the node names for export.</summary>
    private void ReadPreciseNodes(UffRecords records)
    {
        while (records.TryNumbers(3, 10) is { } node)
        {
            nodes[records.Whole(node[0])] = (PlaceOf(records, records.Numbers(3, 25)), 0, records.Whole(node[2]));
        }
    }

    /// <summary>A zero lifts the pen.</summary>
    private void ReadTrace(UffRecords records)
    {
        var count = records.Whole(records.Numbers(2, 10)[1]);
        records.SkipText(1);
        List<int> run = [];
        foreach (var label in records.Numbers(count, 10).Select(records.Whole).Append(0))
        {
            if (label != 0)
            {
                run.Add(label);
                continue;
            }

            lines.AddRange(run.Count > 1 ? [[.. run]] : []);
            run.Clear();
        }
    }

    /// <summary>Beams become lines and shells faces. A solid has no outline of its own to draw.</summary>
    private void ReadElements(UffRecords records)
    {
        while (records.TryNumbers(6, 10) is { } element)
        {
            // Rods, beams and pipes have a record of their orientation and sections.
            var isBeam = element[1] is 11 or (>= 21 and <= 24) or 31 or 32;
            if (isBeam)
            {
                records.Numbers(3, 10);
            }

            var members = Array.ConvertAll(records.Numbers(records.Whole(element[5]), 10), records.Whole);
            lines.AddRange(isBeam && members.Length > 1 ? [members] : []);
            faces.AddRange(element[1] is >= 41 and <= 96 && members.Length > 2 ? [members] : []);
        }
    }

    private void ReadSystemsByPoints(UffRecords records)
    {
        while (records.TryNumbers(3, 10) is { } system)
        {
            records.SkipText(1);
            var within = systems.GetValueOrDefault(records.Whole(system[2]), CoordinateSystem.Global);
            Add(records, system, [.. records.Numbers(9, 13).Chunk(3).Select(
                point => within.ToGlobal(PlaceOf(records, point)))]);
        }
    }

    /// <summary>The first three rows are the axes in global coordinates, and the fourth is the origin.</summary>
    private void ReadSystemsByMatrix(UffRecords records)
    {
        records.SkipText(2);
        while (records.TryNumbers(2, 10) is { } system)
        {
            records.SkipText(1);
            Xyz[] rows = [.. records.Numbers(12, 25).Chunk(3).Select(row => PlaceOf(records, row))];
            Add(records, system, [rows[3], rows[3] + rows[0], rows[3] + rows[2]]);
        }
    }

    private void Add(UffRecords records, double[] system, Xyz[] points) => systems[records.Whole(system[0])] =
        CoordinateSystem.Through(records.Whole(system[1]), points[0], points[1], points[2])
        ?? throw records.Error($"the axes of coordinate system {system[0]} lie on one line. Mend it, or export the "
            + "geometry in global coordinates.");

    /// <summary>A length in the file, divided by the first factor, is in metres.</summary>
    private void ReadUnits(UffRecords records)
    {
        records.SkipText(1);
        metresPerUnit = records.TryNumbers(1, 25) is [> 1e-9 and < 1e12 and var factor, ..] ? 1 / factor : null;
    }
}
