using System.Numerics;

namespace Rig.Identification.Numerics;

internal static class Shapes
{
    /// <summary>The modal assurance criterion: 1 for shapes that differ by a factor, 0 for orthogonal ones.</summary>
    public static double Mac(IReadOnlyList<Complex> one, IReadOnlyList<Complex> other)
    {
        var (product, left, right) = (Complex.Zero, 0.0, 0.0);
        for (var i = 0; i < one.Count; i++)
        {
            (product, left, right) = (
                product + Complex.Conjugate(one[i]) * other[i],
                left + one[i].Power(),
                right + other[i].Power());
        }

        return product.Power() > 0 ? Math.Min(1, product.Power() / left / right) : 0;
    }

    /// <summary>A shape scaled so that its largest entry is 1.</summary>
    public static Complex[] Normalised(Complex[] shape)
    {
        var largest = shape.MaxBy(entry => entry.Magnitude);
        return Array.ConvertAll(shape, entry => largest == 0 ? 0 : entry / largest);
    }

    /// <summary>The MAC of every shape with every other.</summary>
    public static double[][] MacTable(IReadOnlyList<IReadOnlyList<Complex>> shapes) =>
        [.. shapes.Select(one => shapes.Select(other => Mac(one, other)).ToArray())];
}
