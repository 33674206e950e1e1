using Rig.Identification.Fitting;
using Rig.Identification.Numerics;

namespace Rig.Benchmarks.Kernel;

/// <summary>The automatic method's pass over the lines, for 12 poles and one input.</summary>
public class ResidualKernel : Kernel
{
    private const int Poles = 12, Lines = 8192;

    private readonly SplitComplex variable = SplitComplex.Of(Lines, k => new(0, Math.PI * (k + 1) / Lines));
    private readonly SplitComplex input = new(Noise(1, Lines), Noise(2, Lines)), residual = new(Lines);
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
            ref terms[0], Poles, Lines, ref variable.Re[0], ref variable.Im[0], ref input.Re[0], ref input.Im[0],
            ref residual.Re[0], ref residual.Im[0]);
        return residual.Re;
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
        sweep(..Lines, variable, new(terms, default), null, input, residual);
        return residual.Re;
    }

    protected override void Load() => baseline = Compiled<Sweep>("residual_sweep");

    private void Clear()
    {
        Array.Clear(residual.Re);
        Array.Clear(residual.Im);
    }
}
