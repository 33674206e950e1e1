using Rig.Records.Shapes;
using Rig.Results;

namespace Rig.Shapes;

/// <summary>Puts the entries of a result's shapes on a geometry, or along a line where there is none.</summary>
internal static class Placement
{
    public const string WarningCode = "geometry";

    /// <summary>A finite-element mesh would swell every result and report, and could not be drawn smoothly.</summary>
    private const int MostPoints = 2000;

    private const int MostNamed = 6;

    /// <summary>A side under this share of a structure's size makes it flat.</summary>
    private const double FlatShare = 0.02;

    /// <summary>The result with the geometry, and with a warning for whatever did not fit.</summary>
    /// <param name="result">The result.</param>
    /// <param name="file">The geometry.</param>
    /// <param name="channels">Each entry's number in its file, if it is a channel.</param>
    /// <exception cref="UsageException">The geometry must fit, and has none of the points.</exception>
    public static ResultDocument On(ResultDocument result, GeometryFile file, IReadOnlyList<int>? channels = null)
    {
        if (result.WarningCodes.Contains("partial-table"))
        {
            return result.Warned(WarningCode, $"{file.Name} is not used, since these shapes are not the structure's.");
        }

        var (geometry, labels) = (file.Geometry, LabelsOf(result));
        var (by, mounts, isGuess) = new PointMatching(geometry, labels).Match(channels);
        var lacking = Some([.. labels.Where((_, entry) => mounts[entry] is null).Select(label => label.Name)]);
        if (mounts.All(mount => mount is null))
        {
            var problem = Misfit(file, labels);
            return file.MustFit ? throw new UsageException(problem) : result.Warned(WarningCode, problem);
        }

        List<string> notes = [.. geometry.Notes];
        if (mounts.Contains(null))
        {
            notes.Add($"{file.Name} has no point for {lacking}, so the drawn and the exported shapes leave that out.");
        }

        if (isGuess)
        {
            notes.Add($"{file.Name} does not name the test's points, so its own are taken in order: "
                + $"'{labels[0].Name}' is at '{mounts[0]!.Label}', and so on. If that is wrong, name them alike.");
        }

        var kept = Enumerable.Range(0, geometry.Nodes.Count).ToList();
        if (kept.Count > MostPoints)
        {
            kept = [.. mounts.OfType<Mount>().Select(mount => mount.Node).Distinct().Order()];
            notes.Add($"{file.Name} has over {MostPoints} points, so only the measured ones are kept.");
        }

        var entry = Describe(geometry, mounts, kept) with { Source = Path.GetFileName(file.Name), MatchedBy = by };
        return result.Warned(WarningCode, notes) with { Geometry = entry };
    }

    /// <summary>Checks a geometry against the points of a test that is still to be made.</summary>
    /// <exception cref="UsageException">It has none of them.</exception>
    public static void Require(GeometryFile file, IReadOnlyList<string> points)
    {
        var labels = PointLabel.Of(points);
        if (new PointMatching(file.Geometry, labels).Match(null).Mounts.All(mount => mount is null))
        {
            throw new UsageException(Misfit(file, labels));
        }
    }

    /// <summary>
    /// The result's geometry, or else its points at even steps along X, in the order of their numbers.
    /// </summary>
    public static GeometryEntry OrLine(ResultDocument result)
    {
        if (result.Geometry is { } geometry)
        {
            return geometry;
        }

        var labels = LabelsOf(result);
        var points = labels.DistinctBy(label => label.Point).ToList();
        var numbers = result.ShapePoints is not null || points.TrueForAll(label => int.TryParse(label.Point, out _))
            ? PointLabel.NumbersOf(points)
            : null;
        numbers = numbers is null || numbers.Contains(0) ? [.. Enumerable.Range(1, points.Count)] : numbers;
        var ordered = points.Zip(numbers).OrderBy(point => point.Second).ToList();
        return new(
            "",
            PointMatching.ByOrder,
            [.. ordered.Select((point, step) => new PlaceEntry(point.First.Point, point.Second, [step, 0, 0]))],
            Lines: [[.. Enumerable.Range(0, points.Count)]],
            Faces: [],
            [.. labels.Select((label, entry) => Measured(
                entry,
                ordered.FindIndex(point => point.First.Point == label.Point),
                Heading.Of(label.Direction, Xyz.Axes),
                Xyz.Axes[2]))]);
    }

    private static string Misfit(GeometryFile file, PointLabel[] labels) =>
        $"{file.Name} has none of the test's {labels.Length} points, which are "
        + $"{Some([.. labels.Select(label => label.Name)])}. Its own are "
        + $"{Some([.. file.Geometry.Mounts.Select(mount => mount.Label).Distinct()])}. "
        + "Name its points as the test does, or list as many in the same order.";

    /// <summary>The point and the direction that a file states come before any in the name.</summary>
    private static PointLabel[] LabelsOf(ResultDocument result) =>
    [
        .. PointLabel.Of([.. result.ShapeChannels.Select(channel => channel.Name)]).Select((label, entry) =>
            result.ShapePoints?.ElementAtOrDefault(entry) is { } point && point != new PointEntry(label.Name, 0)
                ? new(label.Name, point.Name, point.Direction != 0 ? point.Direction : label.Direction)
                : label),
    ];

    private static GeometryEntry Describe(Geometry geometry, Mount?[] mounts, List<int> kept)
    {
        var indices = kept.Index().ToDictionary(node => node.Item, node => node.Index);
        var nodes = kept.ConvertAll(node => geometry.Nodes[node]);
        var numbers = PointLabel.NumbersOf(nodes.ConvertAll(node => new PointLabel(node.Name, node.Name, 0)));
        var areOwn = numbers is not null && numbers.Distinct().Count() == nodes.Count
            && (!numbers.Contains(0) || nodes.TrueForAll(node => int.TryParse(node.Name, out _)));

        // Node 0 would lift the pen in a trace line, so it takes the first number that is free.
        int Number(int index) => !areOwn ? index + 1 : numbers![index] > 0 ? numbers[index] : numbers.Max() + 1;
        List<int[]> Among(IEnumerable<int[]> paths) => [.. paths.Where(path => path.All(indices.ContainsKey))
            .Select(path => Array.ConvertAll(path, node => indices[node]))];
        var across = Across(nodes.ConvertAll(node => node.Position));
        return new(
            "",
            "",
            [.. nodes.Select((node, at) =>
                new PlaceEntry(node.Name, Number(at), node.Position.ToArray(), node.IsFixed))],
            Among(geometry.Lines),
            Among(geometry.Faces),
            [.. mounts.Index().Where(mount => mount.Item is not null)
                .Select(mount => Measured(mount.Index, indices[mount.Item!.Node], mount.Item.Direction, across))],
            geometry.MetresPerUnit);
    }

    private static MeasuredEntry Measured(int entry, int point, Heading? stated, Xyz assumed) =>
        new(entry, point, (stated?.Along ?? assumed).ToArray(), stated?.IsRotation ?? false, stated is null);

    /// <summary>A beam, a plate or a tower is usually measured across itself, and anything else along Z.</summary>
    private static Xyz Across(List<Xyz> places)
    {
        var sides = Xyz.Extent(places);
        return ((Xyz[])[Xyz.Axes[2], Xyz.Axes[0], Xyz.Axes[1]])
            .FirstOrDefault(axis => sides.Dot(axis) <= FlatShare * sides.Length, Xyz.Axes[2]);
    }

    private static string Some(List<string> names) =>
        string.Join(", ", names.Take(MostNamed).Select(name => $"'{name}'"))
        + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");
}
