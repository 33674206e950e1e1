using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Rig.Identification.Additive.Estimation;

/// <summary>
/// Matrix · x = Right, among the x that every constraint row maps to zero. Lagrange multipliers carry the constraints.
/// </summary>
internal sealed record NormalEquations(double[,] Matrix, double[] Right, IReadOnlyList<double[]> Constraints)
{
    // Keeps the equations solvable when the model has more poles than the data show.
    private const double Ridge = 1e-13;

    /// <summary>Solves, with Marquardt's damping on the unknowns from <paramref name="firstDamped"/> on.</summary>
    public double[] Solve(double damping = 0, int firstDamped = 0)
    {
        var (factors, scales) = Factor(damping, firstDamped);
        return Solve(factors, scales, Right);
    }

    /// <summary>The inverse within the constraints, which is the covariance for noise of unit variance.</summary>
    public double[][] Inverse()
    {
        var (factors, scales) = Factor(0, 0);
        return [.. scales.Select((_, row) => Solve(factors, scales, [.. scales.Select((_, column) => column == row ? 1.0 : 0)]))];
    }

    private double[] Solve(LU<double> factors, double[] scales, double[] right)
    {
        var solution = factors.Solve(Vector<double>.Build.Dense(scales.Length + Constraints.Count, i => i < scales.Length ? right[i] * scales[i] : 0));
        return [.. scales.Select((scale, i) => solution[i] * scale)];
    }

    private (LU<double> Factors, double[] Scales) Factor(double damping, int firstDamped)
    {
        int count = Right.Length;
        double[] scales = [.. Right.Select((_, i) => Math.Abs(Matrix[i, i]) is > 1e-200 and var size ? 1 / Math.Sqrt(size) : 1)];
        var system = Matrix<double>.Build.Dense(count + Constraints.Count, count + Constraints.Count);
        for (int row = 0; row < count; row++)
        {
            for (int column = 0; column < count; column++)
            {
                system.At(row, column, Matrix[row, column] * scales[row] * scales[column]);
            }

            system[row, row] += Ridge + (row >= firstDamped ? damping : 0);
        }

        foreach (var (index, constraint) in Constraints.Index())
        {
            double largest = constraint.Select((value, i) => Math.Abs(value) * scales[i]).Max();
            for (int i = 0; i < constraint.Length; i++)
            {
                system[count + index, i] = system[i, count + index] = constraint[i] * scales[i] / largest;
            }
        }

        return (system.LU(), scales);
    }
}
