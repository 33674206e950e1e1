using System.Numerics;
using Rig.Records.Shapes;
using Rig.Results;
using Rig.Shapes;

namespace Rig.Monitoring;

/// <summary>How two sides' shapes were compared.</summary>
/// <param name="Entries">How many points and directions they share.</param>
/// <param name="MatchedBy">position, name, number or order.</param>
internal sealed record ShapeBasis(int Entries, string MatchedBy);

/// <summary>
/// The likeness of each mode before to each mode after, over the points and directions that both have.
/// </summary>
/// <param name="Basis">Null if they share too little for a shape.</param>
/// <param name="Mac">By [before][after]; null likewise.</param>
/// <param name="Doubts">What a user should check.</param>
internal sealed record SharedShapes(ShapeBasis? Basis, double[][]? Mac, IReadOnlyList<string> Doubts)
{
    /// <summary>A direction that is within about 12° of what the other side measured can be read from that.</summary>
    private const double LeastCovered = 0.95;

    public static SharedShapes Of(ModeSet before, ModeSet after)
    {
        if (before.Result is { } first && after.Result is { } second && HaveSameEntries(first, second)
            && (first.Geometry is null || second.Geometry is null))
        {
            var entries = first.ShapeChannels.Count;
            return entries < 2 ? new(null, null, [])
                : new(new(entries, "name"), Table(before.Modes.Select(mode => mode.Shape),
                    [.. after.Modes.Select(mode => mode.Shape)]), []);
        }

        var isTurned = before.Points.Count > after.Points.Count;
        var shared = isTurned ? SharedPoints.Of(after, before) : SharedPoints.Of(before, after);
        List<(ComparedPoint Before, ComparedPoint After)> pairs =
            shared.Pairs.ConvertAll(pair => isTurned ? (pair.Many, pair.Few) : (pair.Few, pair.Many));

        // Where a test does not say which way it measured, each axis is tried.
        var isOpen = pairs.Exists(pair => (pair.Before.IsAssumed && pair.After.Directions.Length > 1)
            || (pair.After.IsAssumed && pair.Before.Directions.Length > 1));
        var (axis, count, mac) = (isOpen ? Enumerable.Reverse(Xyz.Axes) : [Xyz.Axes[2]])
            .Select(axis => Over(before, after, [.. pairs.SelectMany(pair => Readings(pair.Before, pair.After, axis))])
                is var (count, mac) ? (Axis: axis, Count: count, Mac: mac) : default)
            .MaxBy(trial => trial.Count < 2 ? -1 : Agreement(before, after, trial.Mac, trial.Count));
        string[] guess = isOpen
            ? [$"The test states no direction, and is taken to be along {"XYZ"[axis.ToArray().IndexOf(1)]}, which "
                + "fits best. A direction column in --geometry settles it."]
            : [];
        int Paired(double[][]? table) =>
            ModePairing.Pair(before.Modes, after.Modes, table, count).Count(partner => partner is not null);
        var isRefuted = count >= 2 && shared.IsGuess && 2 * Paired(mac) <= Paired(null);
        return count >= 2 && !isRefuted
            ? new(new(count, shared.By), mac, [.. shared.Doubts, .. guess])
            : new(null, null,
            [
                .. isRefuted ? [] : shared.Doubts,
                "The records have different outputs, so their modes are paired by frequency alone. To pair them by "
                    + "shape, name the points alike or give --geometry.",
            ]);
    }

    public static bool HaveSameEntries(ResultDocument first, ResultDocument second) =>
        first.ShapeChannels.Select(one => one.Name).SequenceEqual(second.ShapeChannels.Select(one => one.Name));

    /// <summary>The modal assurance criterion, |aᴴb|² / (aᴴa·bᴴb): 1 for shapes that differ only in scale.</summary>
    public static double MacOf(IReadOnlyList<Complex> first, IReadOnlyList<Complex> second)
    {
        static Complex Product(IReadOnlyList<Complex> a, IReadOnlyList<Complex> b) =>
            a.Zip(b).Aggregate(Complex.Zero, (sum, pair) => sum + Complex.Conjugate(pair.First) * pair.Second);
        var ratio = Math.Pow(Product(first, second).Magnitude, 2)
            / (Product(first, first).Real * Product(second, second).Real);
        return double.IsFinite(ratio) ? Math.Min(1, ratio) : 0;
    }

    public static double[][] Table(IEnumerable<IReadOnlyList<Complex>> rows, List<IReadOnlyList<Complex>> columns) =>
        [.. rows.Select(row => columns.Select(column => MacOf(row, column)).ToArray())];

    private static double Agreement(ModeSet before, ModeSet after, double[][] mac, int entries) =>
        ModePairing.Pair(before.Modes, after.Modes, mac, entries)
            .Select((partner, mode) => partner is { } other ? mac[mode][other] : 0).Sum();

    private static (int Count, double[][] Mac) Over(ModeSet before, ModeSet after, List<Reading> readings) => (
        readings.Count,
        Table(
            before.Modes.Select(mode => readings.ConvertAll(one => one.Before.Along(one.Direction, mode.Shape))),
            [.. after.Modes.Select(mode => readings.ConvertAll(one => one.After.Along(one.Direction, mode.Shape)))]));

    /// <summary>The directions at one point along which both sides' motions are known.</summary>
    private static IEnumerable<Reading> Readings(ComparedPoint before, ComparedPoint after, Xyz guess)
    {
        Share[] Directions(ComparedPoint own, ComparedPoint other) => !own.IsAssumed ? own.Directions
            : [.. own.Directions.Select(one => one with
            {
                Weight = other is { IsAssumed: false, Directions: [var only] } ? Upright(only.Weight) : guess,
            })];
        var (first, second) = (Directions(before, after), Directions(after, before));
        var (firstShares, secondShares) = (PointMotion.Shares(first), PointMotion.Shares(second));
        static bool Covers(Share[] measured, Share[] shares, Xyz direction) =>
            measured.Zip(shares).Sum(pair => pair.First.Weight.Dot(direction) * pair.Second.Weight.Dot(direction))
                > LeastCovered;
        return (first.Length <= second.Length ? first : second).Select(one => one.Weight).Distinct()
            .Where(direction => Covers(first, firstShares, direction) && Covers(second, secondShares, direction))
            .Select(direction => new Reading(direction, firstShares, secondShares));
    }

    /// <summary>Sensors with no stated direction all face one way, even where the other side's were reversed.</summary>
    private static Xyz Upright(Xyz direction) => Math.Sign(direction.ToArray().MaxBy(Math.Abs)) * direction;

    private sealed record Reading(Xyz Direction, Share[] Before, Share[] After);
}
