using Rig.Records.Shapes;

namespace Rig.Shapes;

/// <summary>Finds the place in a geometry of each entry of the shapes.</summary>
/// <param name="geometry">Its points may be named after the channels or files, numbered, or only in order.</param>
/// <param name="labels">One for each entry.</param>
internal sealed class PointMatching(Geometry geometry, IReadOnlyList<PointLabel> labels)
{
    public const string ByName = "name", ByNumber = "number", ByChannel = "channel", ByOrder = "order";

    /// <summary>How the entries were matched, each one's place or null, and whether that is only a guess.</summary>
    /// <param name="channels">Each entry's number in its file, if it is a channel.</param>
    public (string By, Mount?[] Mounts, bool IsGuess) Match(IReadOnlyList<int>? channels)
    {
        var named = Named();
        var points = labels.Select(label => label.Point).Distinct().ToList();
        var numbered = Numbered(PointLabel.NumbersOf(labels));
        var counted = Numbered([.. labels.Select(label => points.IndexOf(label.Point) + 1)]);
        var places = geometry.Mounts.Select(mount => mount.Node).Distinct().Count();

        // A point that has only a number is that node and no other.
        var areNodes = labels.All(label => int.TryParse(label.Point, out _));
        (string By, Mount?[] Mounts, bool IsGuess)[] ways =
        [
            (ByName, named, false),
            (ByNumber, numbered, false),
            (ByOrder, places == points.Count && !areNodes ? counted : [null], false),
            (ByChannel, counted.Contains(null) ? Numbered(channels) : [null], false),
            (ByOrder, areNodes ? [null] : InOrder(points), true),
            (ByOrder, areNodes ? [null] : counted, true),
        ];

        // Some names that match show that the others are missing, and not that the order counts.
        return named.Any(mount => mount is not null) && numbered.Contains(null) ? ways[0]
            : ways.FirstOrDefault(way => !way.Mounts.Contains(null), ways[1]);
    }

    private Mount?[] Named()
    {
        IEnumerable<(string Name, Mount Mount)> names = [.. geometry.Mounts.Select(mount => (mount.Label, mount))];
        var exact = names.ToLookup(one => one.Name, one => one.Mount);
        var keyed = names.ToLookup(one => PointLabel.Key(one.Name), one => one.Mount);
        var nodes = geometry.Mounts.ToLookup(mount => PointLabel.Key(geometry.Nodes[mount.Node].Name));
        IEnumerable<Mount> Find(string? name) => name is null ? []
            : exact.Contains(name) ? exact[name]
            : keyed[PointLabel.Key(name)].Concat(nodes[PointLabel.Key(name)]).Distinct().ToList() is var found
                && found.DistinctBy(mount => mount.Node).Count() == 1 ? found : [];
        var used = new HashSet<Mount>();
        return [.. labels.Select(label =>
            // A row for the very channel overrules the direction in its name.
            Find(label.Name).Concat(Find(PointLabel.AfterFile(label.Name))).Distinct().ToList() is [_, ..] own
                ? own is [{ Direction: not null } only] ? only : Take(own, label, used)
                : Take([.. Find(label.Point).Concat(Find(PointLabel.AfterFile(label.Point)))], label, used))];
    }

    private Mount?[] Numbered(IReadOnlyList<int>? numbers)
    {
        var own = PointLabel.NumbersOf([.. geometry.Nodes.Select(node => new PointLabel(node.Name, node.Name, 0))]);
        var mounts = geometry.Mounts.ToLookup(mount => own?[mount.Node] ?? -1);
        var used = new HashSet<Mount>();
        return [.. labels.Select((label, entry) =>
            numbers is null || own is null ? null : Take([.. mounts[numbers[entry]]], label, used))];
    }

    /// <summary>Where only some rows state a direction, those are the measured ones.</summary>
    private Mount?[] InOrder(List<string> points)
    {
        var directed = geometry.Mounts.Where(mount => mount.Direction is not null).ToList();
        var rows = directed.Count > 0 && geometry.Mounts.Count != labels.Count ? directed : [.. geometry.Mounts];
        var nodes = rows.GroupBy(mount => mount.Node).ToList();
        var used = new HashSet<Mount>();
        return nodes.Count == points.Count
            ? [.. labels.Select(label => Take([.. nodes[points.IndexOf(label.Point)]], label, used))]
            : rows.Count == labels.Count
                ? [.. rows.Zip(labels, (row, label) => row.Direction is null ? Take([row], label, used) : row)]
                : [null];
    }

    /// <summary>An entry with no direction of its own takes the point's directions in turn.</summary>
    private Mount? Take(List<Mount> mounts, PointLabel label, HashSet<Mount> used) =>
        mounts is not [var first, ..] ? null
        : Heading.Of(label.Direction, geometry.Nodes[first.Node].Axes) is { } own ? first with { Direction = own }
        : mounts.Find(used.Add) ?? first;
}
