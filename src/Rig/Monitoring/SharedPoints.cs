using Rig.Records.Shapes;

namespace Rig.Monitoring;

/// <summary>The points that two sides of a comparison have in common.</summary>
/// <param name="Pairs">Each point of the side that has fewer, with the other's.</param>
/// <param name="By">position, name, number or order.</param>
/// <param name="Doubts">What a user should check.</param>
internal sealed record SharedPoints(List<(ComparedPoint Few, ComparedPoint Many)> Pairs, string By, string[] Doubts)
{
    /// <summary>A node within this share of the test's size stands for a point, as in a mesh of ten elements.</summary>
    private const double Reach = 0.055;

    /// <summary>Two geometries are of one structure if this share of the points have a node within reach.</summary>
    private const double LeastFound = 0.8;

    /// <summary>
    /// Where a unit is not stated, these are tried in turn: alike, then metres, millimetres and inches.
    /// </summary>
    private static readonly double[] Scales = [1, 1000, 0.001, 1 / 0.0254, 0.0254, 25.4, 1 / 25.4];

    /// <summary>Whether the match may well be wrong, and should be dropped if the shapes then disagree.</summary>
    public bool IsGuess => By is "number" or "order";

    /// <summary>
    /// A model numbers its nodes as it likes, so places count before names where both sides have them.
    /// </summary>
    public static SharedPoints Of(ModeSet few, ModeSet many)
    {
        var (placed, nodes) = (Placed(few), Placed(many));
        string[] doubts = [];
        if (placed.Count > 1 && nodes.Count > 1)
        {
            var isStated = few.MetresPerUnit is not null && many.MetresPerUnit is not null;
            foreach (var scale in isStated ? [few.MetresPerUnit!.Value / many.MetresPerUnit!.Value] : Scales)
            {
                if (ByPosition(placed, nodes, scale) is { } pairs)
                {
                    return new(pairs, "position", isStated || scale == 1 ? [] :
                        [$"The geometries agree at a scale of {scale:G4}, so their units are taken to differ."]);
                }
            }

            doubts = ["The two geometries do not lie on each other. Check that they share their origin and axes."];
        }

        var named = Join(few, many, side => [.. side.Points.Select(point => PointLabel.Key(point.Name))]);
        if (named.Count > 0)
        {
            return new(named, "name", doubts);
        }

        var numbered = Join(few, many, side => PointLabel
            .NumbersOf([.. side.Points.Select(point => new PointLabel(point.Name, point.Name, 0))])
            ?.Select(number => $"{number}").ToArray() ?? []);
        // A test whose points have no numbers is exported with nodes that count from 1.
        var isCounted = few.Points.Count == many.Points.Count && (few.Result is null) != (many.Result is null);
        var (guessed, by) = numbered.Count == few.Points.Count ? (numbered, "number")
            : (isCounted ? [.. few.Points.Zip(many.Points)] : [], "order");
        return guessed is [var (one, other), _, ..]
            ? new(guessed, by, [.. doubts, $"The points are matched by {by}, such as '{one.Name}' with "
                + $"'{other.Name}'. If that is wrong, give --geometry."])
            : new([], "name", doubts);
    }

    private static List<ComparedPoint> Placed(ModeSet side) => [.. side.Points.Where(one => one.Place is not null)];

    private static List<(ComparedPoint, ComparedPoint)> Join(ModeSet few, ModeSet many, Func<ModeSet, string[]> keys)
    {
        var others = many.Points.Zip(keys(many)).ToLookup(point => point.Second, point => point.First);
        return [.. few.Points.Zip(keys(few)).Where(point => others[point.Second].Count() == 1)
            .Select(point => (point.First, others[point.Second].First()))];
    }

    /// <summary>Null if too many points have no node near them. A namesake wins a tie, as across a joint.</summary>
    private static List<(ComparedPoint, ComparedPoint)>? ByPosition(
        List<ComparedPoint> points, List<ComparedPoint> nodes, double scale)
    {
        var reach = Reach * scale * Xyz.Extent(points.ConvertAll(point => point.Place!.Value)).Length;
        List<(ComparedPoint, ComparedPoint)> pairs = [];
        foreach (var (tried, point) in points.Index())
        {
            double Distance(ComparedPoint node) => (node.Place!.Value - scale * point.Place!.Value).Length;
            var nearest = nodes.MinBy(node => (Distance(node), node.Name != point.Name))!;
            pairs.AddRange(Distance(nearest) <= reach ? [(point, nearest)] : []);
            if (points.Count - (tried + 1 - pairs.Count) < LeastFound * points.Count)
            {
                return null;
            }
        }

        return pairs;
    }
}
