using System.Numerics;
using Rig.Identification.Additive.Filtering;

namespace Rig.Identification.Additive.Estimation;

/// <summary>Shares the poles of an unfactored model among the blocks of a structure.</summary>
internal static class PoleGrouping
{
    /// <summary>
    /// A block of odd degree needs a real pole. This is how many more of those the structure needs than there are.
    /// </summary>
    public static int MissingRealPoles(PoleSet poles, IReadOnlyList<BlockOrder> structure) =>
        structure.Count(order => order.Denominator % 2 == 1) - poles.Values.Count(pole => !PoleSet.IsPair(pole));

    /// <summary>
    /// Deals the poles out, then exchanges them between blocks for as long as that lowers the cost. Blocks of the same
    /// degrees end in rising frequency.
    /// </summary>
    public static Block[] Best(PoleSet poles, IReadOnlyList<BlockOrder> structure, Func<Block[], double> cost)
    {
        var blocks = Dealt(poles, structure);
        double least = cost(blocks);
        for (bool improved = true; improved;)
        {
            improved = false;
            for (int first = 0; first < blocks.Length; first++)
            {
                for (int second = first + 1; second < blocks.Length; second++)
                {
                    foreach (var (left, right) in Exchanges(blocks[first], blocks[second]))
                    {
                        Block[] trial = [.. blocks];
                        (trial[first], trial[second]) = (left, right);
                        if (cost(trial) is var tried && tried < least * (1 - 1e-9))
                        {
                            (blocks, least, improved) = (trial, tried, true);
                            break;
                        }
                    }
                }
            }
        }

        var rising = blocks.GroupBy(block => block.Order).ToDictionary(alike => alike.Key, alike => new Queue<Block>(alike.OrderBy(block => block.Poles.TypicalSize)));
        return [.. structure.Select(order => rising[order].Dequeue())];
    }

    private static Block[] Dealt(PoleSet poles, IReadOnlyList<BlockOrder> structure)
    {
        var rising = poles.Values.OrderBy(pole => pole.Magnitude).ToList();
        var reals = new Queue<Complex>(rising.Where(pole => !PoleSet.IsPair(pole)));
        List<Complex>[] hands = [.. structure.Select(order => order.Denominator % 2 == 1 ? new List<Complex> { reals.Dequeue() } : [])];
        var twos = new Queue<Complex[]>(Twos([.. rising.Where(PoleSet.IsPair)]).Concat(reals.Chunk(2)).OrderBy(two => two[0].Magnitude));
        return [.. structure.Select((order, i) => new Block(
            new([.. hands[i], .. Enumerable.Range(0, order.Denominator / 2).SelectMany(_ => twos.Dequeue())]), order.Denominator - order.Numerator))];
    }

    /// <summary>Every way to take two degrees from the poles: a pair, or two real poles.</summary>
    private static IEnumerable<Complex[]> Twos(Complex[] poles) => poles.SelectMany((pole, i) => PoleSet.IsPair(pole)
        ? [[pole]]
        : poles.Skip(i + 1).Where(other => !PoleSet.IsPair(other)).Select(other => new[] { pole, other }));

    private static IEnumerable<(Block Left, Block Right)> Exchanges(Block left, Block right)
    {
        static IEnumerable<Complex[]> Parts(Block block) =>
            Twos(block.Poles.Values).Concat(block.Poles.Values.Where(pole => !PoleSet.IsPair(pole)).Select(pole => new[] { pole }));

        static Block Traded(Block block, Complex[] given, Complex[] taken) => block with { Poles = new([.. block.Poles.Values.Except(given), .. taken]) };

        bool alike = left.Order == right.Order;
        return from given in Parts(left)
               from taken in Parts(right)
               let width = given.Sum(PoleSet.Width)
               where width == taken.Sum(PoleSet.Width) && !(alike && width == left.Poles.Order)
               select (Traded(left, given, taken), Traded(right, taken, given));
    }
}
