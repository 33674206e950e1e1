using System.Diagnostics;
using Rig.Acquisition;
using Rig.Acquisition.Capturing;
using Rig.Acquisition.Settings;
using Rig.Records;
using Rig.Tests;

namespace Rig.Benchmarks;

internal sealed class StreamBenchmark : IBenchmark
{
    private const int RateHz = 5000;
    private const int Readings = 10;
    private const double MostGrowthBytes = 500_000;

    public string Name => "stream";

    public string Summary => "Ten emulated minutes (or SECONDS) at 5 kHz with two sensors, from the real firmware to a record";

    public bool Run(string[] arguments)
    {
        int seconds = arguments is [var given] ? int.Parse(given, null) : 600;
        using var board = EmulatedBoard.Start();
        var config = Config.Parse(
            $$"""
            rig = "serial"
            experiment = { rate_hz = {{RateHz}}, duration_s = {{seconds}} }
            excitation = { kind = "noise", peak_v = 1 }
            drive.ramp_s = 0
            serial.{{EmulatedBoard.Watch}}
            sensor = [{}, {}]
            """,
            "the benchmark").WithPort(board.Port);
        string path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        try
        {
            using var bench = Bench.Claim(config);
            var live = new LiveView();
            var watch = Stopwatch.StartNew();
            long allocatedBefore = GC.GetTotalAllocatedBytes();
            var capture = Task.Run(() => bench.Capture(config, path, live, CancellationToken.None));
            var heap = WatchMemory(capture, live, seconds);
            var result = capture.Result;
            double allocated = GC.GetTotalAllocatedBytes() - allocatedBefore;
            Console.WriteLine($"{result.Outcome} in {watch.Elapsed.TotalSeconds:F0} s. {result.Cause} {string.Join(' ', result.Warnings)}");

            int recorded = RecordingFile.Read(path).Channels.Min(channel => channel.Samples.Length);
            double growth = heap.Count > 0 ? heap.Max() - heap[0] : double.NaN;
            Console.WriteLine($"The record holds {recorded} of {config.Experiment.Ticks} ticks, and the live heap grew by {growth / 1e3:F0} kB.");
            Console.WriteLine($"{allocated / seconds / 1e3:F0} kB were allocated in each emulated second, on all threads; SerialPort allocates in every call.");
            Console.WriteLine($"The board's worst cycles: {string.Join(", ", board.WaitFor("cycles").Select(figure => $"{figure.Key} {figure.Value}"))}");
            return result.Outcome == Outcome.Done && result.Warnings.Count == 0 && recorded == config.Experiment.Ticks && growth < MostGrowthBytes;
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static List<long> WatchMemory(Task capture, LiveView live, int seconds)
    {
        List<long> heap = [];
        Console.WriteLine("emulated s   live heap MB   working set MB");
        while (!capture.Wait(100))
        {
            if (live.Progress * Readings >= heap.Count + 0.9)
            {
                heap.Add(GC.GetTotalMemory(forceFullCollection: true));
                Console.WriteLine($"{live.Progress * seconds,10:F0} {heap[^1] / 1e6,14:F2} {Environment.WorkingSet / 1e6,16:F1}");
            }
        }

        return heap;
    }
}
