using System.Numerics;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;

namespace Rig.Identification.Uneven;

/// <summary>
/// Offset, drift, hum and free decay, fitted at the true instants so that the gaps do not turn them into noise.
/// </summary>
internal sealed class FreeMotion
{
    /// <summary>After this many factors of e, a motion is under the rounding error of its start.</summary>
    private const double Vanished = 40;

    private readonly List<Func<double, double>> shapes = [_ => 1];
    private readonly double[][] columns;
    private readonly Cholesky equations;

    public FreeMotion(Model model, double[] ticks)
    {
        shapes.Add(time => time / ticks[^1]);
        foreach (var pole in model.Poles.Where(pole => pole.Moves && model.HasStart(pole, 0)))
        {
            // Counted from where it is largest, a growing motion cannot overflow.
            var (lambda, origin) = (pole.Lambda, pole.Grows ? ticks[^1] : 0);
            Complex Motion(double time) =>
                lambda.Real * (time - origin) < -Vanished ? 0 : Complex.Exp(lambda * (time - origin));
            shapes.Add(time => Motion(time).Real);
            shapes.Add(time => Motion(time).Imaginary);
        }

        columns = [.. shapes.Select(shape => ticks.Select(shape).ToArray())];
        equations = new(
            [.. columns.SelectMany(row => columns.Select(column => Cholesky.Dot(row, column)))],
            columns.Length);
    }

    /// <summary>Takes the free motion out of a residual at the ticks, and adds it to an output on the grid.</summary>
    public void Transfer(double[] residual, double[] onGrid)
    {
        var sizes = equations.Solve([.. columns.Select(column => Cholesky.Dot(column, residual))]);
        for (var s = 0; s < sizes.Length; s++)
        {
            for (var n = 0; n < residual.Length; n++)
            {
                residual[n] -= sizes[s] * columns[s][n];
            }

            for (var k = 0; k < onGrid.Length; k++)
            {
                onGrid[k] += sizes[s] * shapes[s](k);
            }
        }
    }
}
