using System.Diagnostics;
using Rig.Acquisition;
using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;

namespace Rig.Benchmarks;

internal sealed class CaptureBenchmark : IBenchmark
{
    public string Name => "capture";

    public string Summary => "Speed and memory of the capture loop, from the simulated rig to a record on disk";

    public bool Run(string[] arguments)
    {
        Measure(seconds: 10);
        Console.WriteLine("     ticks   million ticks/s   allocated MB");
        var runs = new[] { Measure(seconds: 100), Measure(seconds: 1000) };
        foreach (var (ticks, seconds, bytes) in runs)
        {
            Console.WriteLine($"{ticks,10} {ticks / seconds / 1e6,17:F2} {bytes / 1e6,14:F3}");
        }

        double bytesPerTick = (runs[1].Bytes - runs[0].Bytes) / (double)(runs[1].Ticks - runs[0].Ticks);
        Console.WriteLine($"{bytesPerTick:F4} bytes are allocated for each further tick, on all threads together.");
        return bytesPerTick < 0.1;
    }

    private static (long Ticks, double Seconds, long Bytes) Measure(int seconds)
    {
        var config = Config.Parse(
            $"experiment = {{ rate_hz = 5000, duration_s = {seconds} }}\n"
                + "excitation.period_s = 2\nsensor = [{}, {}]",
            "the benchmark");
        string path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        try
        {
            using var bench = Bench.Claim(config);
            long before = GC.GetTotalAllocatedBytes(precise: true);
            var watch = Stopwatch.StartNew();
            var result = bench.Capture(config, path, new LiveView(), CancellationToken.None);
            return result.Outcome == Outcome.Done
                ? (result.Ticks, watch.Elapsed.TotalSeconds, GC.GetTotalAllocatedBytes(precise: true) - before)
                : throw new InvalidOperationException(result.Cause);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
