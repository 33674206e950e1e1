using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace Rig.Benchmarks.Kernel;

/// <summary>Times each hot loop against the same loop in C, at each vector width that the processor has.</summary>
internal sealed class KernelBenchmark : IBenchmark
{
    private const double MostRatio = 1.2;

    public string Name => "kernel";

    public string Summary => "The estimators' hot loops against the same loops in C. Needs a C compiler, cc.";

    public bool Run(string[] arguments)
    {
        var config = ManualConfig.CreateEmpty()
            .AddJob(Job.ShortRun.WithIterationTime(Perfolizer.Horology.TimeInterval.FromMilliseconds(100))
                .WithIterationCount(15).WithToolchain(InProcessEmitToolchain.Instance))
            .AddLogger(NullLogger.Instance)
            .AddColumnProvider(DefaultColumnProviders.Instance)
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "artifacts"))
            .WithOptions(ConfigOptions.DisableLogFile);
        var rows = BenchmarkRunner.Run([typeof(GramKernel), typeof(ResidualKernel), typeof(CorrelationKernel)], config)
            .SelectMany(summary => summary.Reports)
            .GroupBy(report => (report.BenchmarkCase.Descriptor.Type.Name, report.BenchmarkCase.Parameters["Bits"]));
        Console.WriteLine("| Loop | Bits | C#, µs | C, µs | Ratio |\n|---|--:|--:|--:|--:|");
        var met = rows.Any();
        foreach (var row in rows)
        {
            double ours = Microseconds(nameof(Kernel.CSharp)), theirs = Microseconds(nameof(Kernel.C));
            Console.WriteLine($"| {row.Key.Name} | {row.Key.Item2} | {ours:F0} | {theirs:F0} | {ours / theirs:F2} |");
            met &= ours / theirs <= MostRatio;

            // Other work on the host only ever adds time, so the fastest iteration counts.
            double Microseconds(string method) => row
                .Single(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name == method)
                .ResultStatistics?.Min / 1000 ?? double.NaN;
        }

        return met;
    }
}
