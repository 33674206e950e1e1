using Rig.Records.Shapes;

namespace Rig.Shapes;

/// <summary>Joins the points of a geometry that has no lines and no faces, so that it can be seen as a body.</summary>
internal static class Wireframe
{
    /// <summary>Rounded coordinates must not break the ties in a regular grid.</summary>
    private const double Tie = 0.98;

    /// <summary>Enough for a hub and its spokes. Points that lie on top of each other could have any number.</summary>
    private const int MostNeighbours = 24;

    /// <summary>
    /// The relative neighbourhood graph (Toussaint, 1980) joins two points unless a third is nearer to both. That gives
    /// a beam's chain, a wheel's ring and a plate's grid. Each loop of four becomes a face.
    /// </summary>
    public static (List<int[]> Lines, List<int[]> Faces) Through(IReadOnlyList<Xyz> places)
    {
        double Distance(int a, int b) => (places[a] - places[b]).Length;
        var all = Enumerable.Range(0, places.Count).ToArray();
        var neighbours = Array.ConvertAll(all, a =>
        {
            int[] others = [.. all.Where(b => Distance(a, b) > 0).OrderBy(b => Distance(a, b))];
            return others.Where(b => !others.TakeWhile(c => Distance(a, c) < Tie * Distance(a, b))
                .Any(c => Distance(b, c) < Tie * Distance(a, b))).Take(MostNeighbours).ToArray();
        });
        var faces =
            from a in all
            from b in neighbours[a].Where(b => b > a)
            from d in neighbours[a].Where(d => d > b && !neighbours[b].Contains(d))
            from c in neighbours[b].Intersect(neighbours[d]).Where(c => c > a && !neighbours[a].Contains(c))
            select new[] { a, b, c, d };
        return ([.. all.SelectMany(a => neighbours[a].Where(b => b > a).Select(b => new[] { a, b }))], [.. faces]);
    }
}
