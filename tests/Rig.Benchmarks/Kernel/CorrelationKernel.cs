using System.Numerics;
using System.Runtime.InteropServices;
using Rig.Identification.Additive.Filtering;
using Rig.Identification.Numerics;

namespace Rig.Benchmarks.Kernel;

/// <summary>The recursion-and-correlation pass of the paper's estimators, for 24 modes.</summary>
public class CorrelationKernel : Kernel
{
    private const int Modes = 24, Samples = 65_536;

    private readonly Complex[] decays =
        [.. Enumerable.Range(1, Modes).Select(mode => Complex.Exp(new Complex(-0.01, 1) * 0.1 * mode))];

    private readonly double[] drive = Noise(1, Samples), first = Noise(2, Samples), second = Noise(3, Samples);
    private readonly double[] results = new double[6 * Modes];
    private Pass? baseline;

    private delegate void Pass(
        ref Complex decays, nuint count, ref double drive, ref double first, ref double second, nuint length,
        ref double results);

    protected override double[] InC()
    {
        baseline!(ref decays[0], Modes, ref drive[0], ref first[0], ref second[0], Samples, ref results[0]);
        return results;
    }

    protected override double[] InCSharp()
    {
        var pass = Bits switch
        {
            128 => CorrelationPass.Run<Lanes128>(decays, drive, first, second),
            256 => CorrelationPass.Run<Lanes256>(decays, drive, first, second),
            _ => CorrelationPass.Run<Lanes512>(decays, drive, first, second),
        };
        return MemoryMarshal.Cast<Complex, double>([.. pass.First, .. pass.Second, .. pass.Last]).ToArray();
    }

    protected override void Load() => baseline = Compiled<Pass>("correlation_pass");
}
