using System.Diagnostics;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using Rig.Identification.Numerics;

namespace Rig.Benchmarks.Kernel;

/// <summary>A hot loop and the same loop in C, for BenchmarkDotNet to time on the same data.</summary>
public abstract class Kernel
{
    /// <summary>The vector widths that this processor has.</summary>
    public static IEnumerable<int> NativeBits => new[] { 128, 256, 512 }.Where(bits => bits <= 64 * Widths.Best);

    /// <summary>The vector width of both loops.</summary>
    [ParamsSource(nameof(NativeBits))]
    public int Bits { get; set; }

    /// <summary>Builds the C loop, and makes sure that both compute the same.</summary>
    [GlobalSetup]
    public void Compile()
    {
        Load();
        double[] ours = [.. CSharp()], theirs = [.. C()];
        var size = theirs.Max(Math.Abs);
        if (!ours.Zip(theirs).All(both => Math.Abs(both.First - both.Second) < 1e-9 * size))
        {
            throw new InvalidOperationException("The C loop and the C# loop give different results.");
        }
    }

    /// <summary>The yardstick.</summary>
    [Benchmark(Baseline = true)]
    public double[] C() => InC();

    /// <summary>The library's loop.</summary>
    [Benchmark]
    public double[] CSharp() => InCSharp();

    protected static double[] Noise(int seed, int count)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];
    }

    protected abstract void Load();

    protected abstract double[] InC();

    protected abstract double[] InCSharp();

    /// <summary>Compiles the C file that is named after a function, for this width, and loads that function.</summary>
    protected TFunction Compiled<TFunction>(string name)
    {
        var folder = Directory.CreateTempSubdirectory("rig-kernel");
        try
        {
            var library = Path.Combine(folder.FullName, $"{name}.so");
            using var compiler = Process.Start(
                "cc",
                [
                    "-O2", "-march=native", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", $"-DLANES={Bits / 64}",
                    "-o", library, Path.Combine(AppContext.BaseDirectory, "Kernel", $"{name}.c"),
                ]);
            compiler.WaitForExit();
            return Marshal.GetDelegateForFunctionPointer<TFunction>(
                NativeLibrary.GetExport(NativeLibrary.Load(library), name));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
