using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using Rig.Acquisition;
using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Records;
using Rig.Tests;

namespace Rig.Benchmarks;

internal sealed class StreamBenchmark : IBenchmark
{
    private const int Readings = 10;
    private const double MostGrowthBytes = 500_000;

    public string Name => "stream";

    public string Summary =>
        "Ten emulated minutes (or SECONDS) from the board at 5 kHz, or from the `card`, to a record";

    public bool Run(string[] arguments)
    {
        int seconds = arguments.Except(["card"]).ToList() is [var given] ? int.Parse(given, null) : 600;
        return arguments.Contains("card") ? FromCard(seconds) : FromBoard(seconds);
    }

    private static bool FromBoard(int seconds)
    {
        using var board = EmulatedBoard.Start();
        bool passed = Stream(Noise("serial", 5000, seconds, $"serial.{EmulatedBoard.Watch}").WithPort(board.Port));
        var cycles = board.WaitFor("cycles").Select(figure => $"{figure.Key} {figure.Value}");
        Console.WriteLine($"The board's worst cycles: {string.Join(", ", cycles)}");
        return passed;
    }

    private static bool FromCard(int seconds)
    {
        using var card = new Emulator("tests/sound-card/emulate", []);

        // .NET keeps a copy of the environment, which libasound does not see.
        _ = SetEnvironment("ALSA_CONFIG_PATH\0"u8.ToArray(), Encoding.UTF8.GetBytes($"{card.Place}/asound.conf\0"), 1);
        return Stream(Noise("sound-card", 3000, seconds, ""));
    }

    private static Config Noise(string rig, int rateHz, int seconds, string more) => Config.Parse(
        $$"""
        rig = "{{rig}}"
        experiment = { rate_hz = {{rateHz}}, duration_s = {{seconds}} }
        excitation = { kind = "noise", peak_v = 1 }
        drive.ramp_s = 0
        sensor = [{}, {}]
        {{more}}
        """,
        "the benchmark");

    private static bool Stream(Config config)
    {
        double seconds = config.Experiment.DurationSeconds;
        string path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        try
        {
            using var bench = Bench.Claim(config);
            var live = new LiveView();
            var watch = Stopwatch.StartNew();
            var (allocatedBefore, processorBefore) = (GC.GetTotalAllocatedBytes(), Environment.CpuUsage.TotalTime);
            var capture = Task.Run(() => bench.Capture(config, path, live, CancellationToken.None));
            var heap = WatchMemory(capture, live, seconds);
            var result = capture.Result;
            double allocated = GC.GetTotalAllocatedBytes() - allocatedBefore;
            double processor = (Environment.CpuUsage.TotalTime - processorBefore).TotalSeconds;
            Console.WriteLine($"{result.Outcome} in {watch.Elapsed.TotalSeconds:F0} s. {result.Cause}");
            result.Warnings.ToList().ForEach(Console.WriteLine);

            int recorded = RecordingFile.Read(path).Channels.Min(channel => channel.Samples.Length);
            double growth = heap.Count > 0 ? heap.Max() - heap[0] : double.NaN;
            Console.WriteLine(
                $"The record holds {recorded} of {config.Experiment.Ticks} ticks in "
                + $"{new FileInfo(path).Length / 1e6:F0} MB, and the live heap grew by {growth / 1e3:F0} kB.");
            Console.WriteLine(
                $"Each emulated second took {1e3 * processor / seconds:F1} ms of processor time and allocated "
                + $"{allocated / seconds / 1e3:F0} kB, on all threads.");
            return result is { Outcome: Outcome.Done, Warnings: [] }
                && recorded == config.Experiment.Ticks
                && growth < MostGrowthBytes;
        }
        finally
        {
            File.Delete(path);
        }
    }

    [DllImport("libc", EntryPoint = "setenv")]
    private static extern int SetEnvironment(byte[] name, byte[] value, int overwrite);

    private static List<long> WatchMemory(Task capture, LiveView live, double seconds)
    {
        List<long> heap = [];
        Console.WriteLine("emulated s   live heap MB   working set MB");
        while (!capture.Wait(100))
        {
            if (live.Progress * Readings >= heap.Count + 0.9)
            {
                heap.Add(GC.GetTotalMemory(forceFullCollection: true));
                Console.WriteLine(
                    $"{live.Progress * seconds,10:F0} {heap[^1] / 1e6,14:F2} {Environment.WorkingSet / 1e6,16:F1}");
            }
        }

        return heap;
    }
}
