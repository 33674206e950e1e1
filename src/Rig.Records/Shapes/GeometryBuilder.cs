namespace Rig.Records.Shapes;

/// <summary>Some cells as they were written, and where, such as "plate.csv, line 4".</summary>
internal sealed record WrittenRow(string Place, string[] Cells);

/// <summary>Collects the points, lines and faces that a person wrote, and checks them.</summary>
/// <param name="source">The file's name.</param>
internal sealed class GeometryBuilder(string source)
{
    /// <summary>Beyond this, a square overflows in the work that follows.</summary>
    public const double LargestCoordinate = 1e15;

    private readonly List<Node> nodes = [];
    private readonly List<Mount> mounts = [];
    private readonly Dictionary<string, int> named = [];
    private readonly Dictionary<Xyz, int> located = [];
    private readonly Dictionary<int, List<Heading?>> directions = [];
    private readonly List<string> notes = [];
    private int rows;

    public List<WrittenRow> Lines { get; } = [];

    public List<WrittenRow> Faces { get; } = [];

    public double? MetresPerUnit { get; set; }

    public static RecordException Error(string place, string problem) => new($"{place}: {problem}");

    /// <summary>Adds rows that have no headings.</summary>
    public void AddPoints(IReadOnlyList<WrittenRow> written, Func<string, string?>? directionOf = null)
    {
        if (written.Count == 0)
        {
            return;
        }

        var fields = PointColumns.OfValues([.. written.Select(row => row.Cells)], out var isAmbiguous);
        if (isAmbiguous)
        {
            notes.Add($"{source} has no headings, and its first column is taken as the points' numbers. If it is "
                + "their x, add a line of headings such as x,y,z.");
        }

        foreach (var row in written)
        {
            AddPoint(row.Place, [.. fields.Zip(row.Cells.Concat(fields.Select(_ => "")))], directionOf);
        }
    }

    /// <param name="place">Where it was written.</param>
    /// <param name="cells">What was written. Of two cells for one field, the first counts.</param>
    /// <param name="directionOf">Gives the direction, by name, of a point whose own cells have none.</param>
    public void AddPoint(
        string place, List<(PointField Field, string Text)> cells, Func<string, string?>? directionOf = null)
    {
        string? Text(PointField field) =>
            ChannelNames.Printable(cells.Find(cell => cell.Field == field).Text ?? "") is [_, ..] text ? text : null;
        double Number(PointField field) => !cells.Exists(cell => cell.Field == field) ? 0
            : Text(field) is not { } text
                ? field >= PointField.AlongX ? 0 : throw Error(place, $"the point has no {Word(field)}.")
            : PointColumns.NumberIn(text) is { } number && Math.Abs(number) < LargestCoordinate ? number
            : throw Error(place, $"the point's {Word(field)} is '{text}', where a number should be.");

        var angle = Number(PointField.Radians) + double.DegreesToRadians(Number(PointField.Degrees));
        var position = new Xyz(Number(PointField.X), Number(PointField.Y), Number(PointField.Z));
        if (Text(PointField.X) is null)
        {
            position += Number(PointField.Radius) * new Xyz(Math.Cos(angle), Math.Sin(angle), 0);
        }

        rows++;
        var name = Text(PointField.Name) ?? Text(PointField.Channel) ?? $"{rows}";
        var stated = Text(PointField.Direction) ?? directionOf?.Invoke(name) ?? "";
        var vector = new Xyz(Number(PointField.AlongX), Number(PointField.AlongY), Number(PointField.AlongZ));
        var headings = PointDirections.Along(vector) ?? PointDirections.Parse(stated, position) ?? throw Error(
            place, $"'{ChannelNames.Printable(stated)}' is no direction there. Write {PointDirections.Examples}.");
        var node = NodeFor(place, new Node(name, position) { IsFixed = PointDirections.IsFixed(stated) }, headings);
        Heading?[] added =
            nodes[node].IsFixed ? [] : headings.Length == 0 ? [null] : [.. headings.Select(one => (Heading?)one)];
        directions[node].AddRange(added);
        mounts.AddRange(added.Select(heading => new Mount(Text(PointField.Channel) ?? name, node, heading)));
    }

    public bool Has(string name) => named.ContainsKey(name);

    public Geometry Build()
    {
        if (nodes.Count == 0)
        {
            throw Error(source, "it has no points. Write a row for each, under the headings point,x,y,z.");
        }

        var keyed = named.Select(point => (Key: PointLabel.Key(point.Key), Node: point.Value))
            .Concat(mounts.Select(mount => (Key: PointLabel.Key(mount.Label), mount.Node)))
            .Distinct().ToLookup(point => point.Key, point => point.Node);

        // Numbers count the points only where no point has a number for its name.
        var isCounted = !named.Keys.Any(name => int.TryParse(name, out _));
        int[] Indices(WrittenRow row, string kind, int least) => row.Cells.Length < least
            ? throw Error(row.Place, $"a {kind} needs at least {least} points.")
            : Array.ConvertAll(row.Cells, name => named.TryGetValue(name, out var node) ? node
                : keyed[PointLabel.Key(name)].ToList() is [var only] ? only
                : isCounted && int.TryParse(name, out var number) && number >= 1 && number <= nodes.Count ? number - 1
                : throw Error(row.Place, $"the {kind} has the point '{ChannelNames.Printable(name)}', but no point "
                    + "has that name."));
        return new(
            nodes,
            mounts,
            Lines.ConvertAll(row => Indices(row, "line", 2)),
            Faces.ConvertAll(row => Indices(row, "face", 3)))
        {
            MetresPerUnit = MetresPerUnit,
            Notes = notes,
        };
    }

    private static string Word(PointField field) => field switch
    {
        PointField.Degrees or PointField.Radians => "angle",
        >= PointField.AlongX => "direction",
        _ => $"{field}".ToLowerInvariant(),
    };

    /// <summary>Rows at one place are one point if they share a name, or measure in different directions.</summary>
    private int NodeFor(string place, Node node, Heading[] headings)
    {
        if (named.TryGetValue(node.Name, out var index))
        {
            return nodes[index].Position == node.Position
                ? index
                : throw Error(place, $"the point '{node.Name}' is given twice, at different places.");
        }

        var isShared = located.TryGetValue(node.Position, out index) && headings.Length > 0
            && directions[index] is [_, ..] earlier
            && earlier.TrueForAll(one => one is not null && !headings.Contains(one.Value));
        if (!isShared)
        {
            nodes.Add(node);
            located[node.Position] = index = nodes.Count - 1;
            directions[index] = [];
        }
        else if (PointLabel.Of([nodes[index].Name, node.Name]) is [{ Point: [_, ..] stem }, var other]
            && other.Point == stem && named.TryAdd(stem, index))
        {
            nodes[index] = nodes[index] with { Name = stem };
        }

        return named[node.Name] = index;
    }
}
