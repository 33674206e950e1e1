using System.Numerics;
using MathNet.Numerics;
using Rig.Identification.Additive.Filtering;

namespace Rig.Identification.Additive.Estimation;

/// <summary>
/// One iteration of LSSVF, SRIVC or discrete SRIV on one block. The paper's filters p^j/A(p) span the same space as 1
/// and the 1/(p − λ), so A'·y = B'·u, filtered by 1/A, reads y + Σ θ/(p − λ)·y = Σ c/(p − λ)·u. That stays well
/// conditioned at orders where polynomial coefficients do not.
/// </summary>
internal sealed class RefinedStep
{
    private readonly Block block;
    private readonly Method method;
    private readonly double[] theta;

    public RefinedStep(Estimate from, Method method)
    {
        this.method = method;
        block = from.Blocks.Single();
        var regressors = from.Regressors.With(Filtered(from.LessTrends(from.Problem.Output)));
        var instruments = method == Method.Lssvf ? regressors : from.Regressors.With(Filtered(from.Response));
        var (matrix, right) = instruments.Products(regressors, from.Residual);
        theta = [.. new NormalEquations(matrix, right, from.Equations.Constraints).Solve().Skip(from.Regressors.Count).Select(value => -value)];
    }

    /// <summary>To first order, the largest share of its size by which a pole moves.</summary>
    public double Size => block.Poles.Residues(theta).Select((move, i) => move.Magnitude / block.Poles[i].Magnitude).Max();

    /// <summary>The poles after a share of the step, not yet made stable.</summary>
    public PoleSet Poles(double share = 1)
    {
        double[] part = [.. theta.Select(value => value * share)];
        return method == Method.Sriv ? block.Poles.RelocatedInDiscreteTime(part) : block.Poles.Relocated(part);
    }

    // Straight lines between samples weaken a tone by sinc², which would make the step overshoot near the Nyquist
    // frequency.
    private static double UndoDroop(Complex pole) => Math.Pow(Trig.Sinc(pole.Imaginary / (2 * Math.PI)), -2);

    // The output is no staircase, so it is interpolated. Holding it instead gives the discrete filters 1/(q − e^λ).
    private FilterBank Filtered(double[] output) => method == Method.Sriv
        ? new(block.Poles, new HeldSignal(output, Hold.ZeroOrder))
        : new(block.Poles, new HeldSignal(output, Hold.Linear), UndoDroop);
}
