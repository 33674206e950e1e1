using Rig.Identification.Fitting;
using Rig.Identification.Numerics;

namespace Rig.Benchmarks.Kernel;

/// <summary>The automatic method's pass over the lines, for 12 poles and one Input.</summary>
public class ResidualKernel : Kernel
{
    private const int Poles = 12, Lines = 8192;

    // Both loops get the same arrays, since their alignment alone can change the time by a fifth.
    private static readonly SplitComplex Variable = SplitComplex.Of(Lines, k => new(0, Math.PI * (k + 1) / Lines));
    private static readonly SplitComplex Input = new(Noise(1, Lines), Noise(2, Lines)), Residual = new(Lines);

    private readonly ResidualPass.Term[] terms = [.. Noise(3, 4 * Poles).Chunk(4).Select((values, p) =>
        new ResidualPass.Term(-0.002 * (p + 1), 0.2 * (p + 1), new(values[0], values[1], values[2], values[3])))];

    private Sweep? baseline;

    private delegate void Sweep(
        ref ResidualPass.Term terms, nuint poles, nuint lines, ref double xRe, ref double xIm, ref double inputRe,
        ref double inputIm, ref double residualRe, ref double residualIm);

    protected override double[] InC()
    {
        Clear();
        baseline!(
            ref terms[0], Poles, Lines, ref Variable.Re[0], ref Variable.Im[0], ref Input.Re[0], ref Input.Im[0],
            ref Residual.Re[0], ref Residual.Im[0]);
        return Residual.Re;
    }

    protected override double[] InCSharp()
    {
        Clear();
        Action<Range, SplitComplex, ResidualPass.Pair, SplitComplex?, SplitComplex, SplitComplex> sweep = Bits switch
        {
            128 => ResidualPass.Sweep<Lanes128>,
            256 => ResidualPass.Sweep<Lanes256>,
            _ => ResidualPass.Sweep<Lanes512>,
        };
        sweep(..Lines, Variable, new(terms, default), null, Input, Residual);
        return Residual.Re;
    }

    protected override void Load() => baseline = Compiled<Sweep>("residual_sweep");

    private static void Clear()
    {
        Array.Clear(Residual.Re);
        Array.Clear(Residual.Im);
    }
}
