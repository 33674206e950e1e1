namespace Rig.Identification.Additive;

/// <summary>The rules for a list of block degrees.</summary>
internal static class Structures
{
    public static int Order(IReadOnlyList<BlockOrder> structure) => structure.Sum(block => block.Denominator);

    /// <summary>The unfactored model's relative degree: the one chosen, or else the least of the blocks'.</summary>
    public static int RelativeDegree(IReadOnlyList<BlockOrder> structure, int? chosen) => chosen < 0 || chosen > Order(structure)
        ? throw new IdentificationException($"The relative degree is {chosen}. It must be from 0 to the number of poles, {Order(structure)}.")
        : chosen ?? structure.Min(block => block.Denominator - block.Numerator);

    /// <summary>
    /// One block for each mode. The feed-throughs of accelerations cannot be told apart, so the first block takes them
    /// all.
    /// </summary>
    public static BlockOrder[] OfModes(int count, Sensor sensor) =>
        [.. Enumerable.Range(0, count).Select(mode => new BlockOrder(2, Math.Min((int)sensor, mode == 0 ? 2 : 1)))];

    public static void Check(IReadOnlyList<BlockOrder> structure)
    {
        if (structure.Count == 0)
        {
            throw new IdentificationException("A structure needs at least one block, such as 2/0.");
        }

        foreach (var (index, (n, m)) in structure.Index())
        {
            if (n < 1 || m < 0 || m > n)
            {
                throw new IdentificationException(
                    $"Block {index + 1} has degrees {n}/{m}. The denominator's, which comes first, must be at least 1, and the numerator's from 0 up to it.");
            }
        }

        if (structure.Count(block => block.Numerator == block.Denominator) > 1)
        {
            throw new IdentificationException(
                "At most one block may have a numerator of its denominator's degree, because two feed-throughs cannot be told apart. Lower the others' by one.");
        }

        if (structure.Sum(block => (long)block.Denominator) is var order && order > 2 * IdentificationOptions.MostModes)
        {
            throw new IdentificationException($"The structure has {order} poles, and the most is {2 * IdentificationOptions.MostModes}.");
        }
    }
}
