using Rig.Records;
using Rig.Records.Native;

namespace Rig.Benchmarks;

/// <summary>
/// The least processor time to take a file of three columns from the disk cache to checked samples, and every byte
/// allocated.
/// </summary>
internal sealed class ReadBenchmark : IBenchmark
{
    private const double PeriodSeconds = 0.001;
    private const double MostGrowth = 12;

    /// <summary>As a multiple of the samples themselves.</summary>
    private const double MostMemory = 1.05;

    public string Name => "read";

    public string Summary => "Time and memory of reading CSV, LVM and record files of 16 thousand, one million and ten million rows.";

    public bool Run(string[] arguments)
    {
        (string Name, Action<string, int> Write)[] formats =
        [
            ("CSV", (path, rows) => WriteText(path, rows, "t,u,y", ',')),
            ("LVM", (path, rows) => WriteText(path, rows, "LabVIEW Measurement\t\nDecimal_Separator\t.\nX_Value\tu\ty\tComment", '\t')),
            ("record", WriteRecord),
        ];
        var folder = Directory.CreateTempSubdirectory("rig-read-");
        try
        {
            Console.WriteLine($"{"Format",-8}{"Rows",12}{"File MB",10}{"CPU ms",10}{"ns a row",10}{"Allocated MB",14}{"Samples MB",12}");
            var met = formats.Count(format =>
            {
                var runs = Array.ConvertAll([16_384, 1_000_000, 10_000_000], (int rows) => Measure(format.Name, format.Write, Path.Combine(folder.FullName, "samples"), rows));
                var growth = runs[2].Seconds / runs[1].Seconds;
                Console.WriteLine($"{format.Name}: ten times the rows take {growth:F1} times the time (at most {MostGrowth}).");
                return growth <= MostGrowth && runs[1].Memory <= MostMemory && runs[2].Memory <= MostMemory;
            });
            return met == formats.Length;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static (double Seconds, double Memory) Measure(string format, Action<string, int> write, string path, int rows)
    {
        write(path, rows);
        double best = double.MaxValue, allocated = 0;

        // Small files are read often enough for the runtime to finish optimising.
        for (var repeat = 0; repeat < Math.Max(3, 5_000_000 / rows); repeat++)
        {
            GC.Collect();
            var before = GC.GetAllocatedBytesForCurrentThread();
            var start = Environment.CpuUsage.TotalTime;
            var selection = Selection.From(RecordingFile.Read(path), new ChannelChoice());
            best = Math.Min(best, (Environment.CpuUsage.TotalTime - start).TotalSeconds);
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            if (selection.Outputs[0].Samples.Length != rows)
            {
                throw new InvalidOperationException($"{format} lost rows.");
            }
        }

        var samples = 3.0 * sizeof(double) * rows;
        Console.WriteLine($"{format,-8}{rows,12:N0}{new FileInfo(path).Length / 1e6,10:F1}{best * 1e3,10:F1}{best * 1e9 / rows,10:F0}{allocated / 1e6,14:F2}{samples / 1e6,12:F2}");
        File.Delete(path);
        return (best, allocated / samples);
    }

    private static void WriteText(string path, int rows, string heading, char separator)
    {
        var random = new Random(1);
        using var file = new StreamWriter(path);
        file.WriteLine(heading);
        for (var k = 0; k < rows; k++)
        {
            file.WriteLine($"{k * PeriodSeconds:G10}{separator}{random.NextDouble() - 0.5:G10}{separator}{random.NextDouble() - 0.5:G10}");
        }
    }

    private static void WriteRecord(string path, int rows)
    {
        var random = new Random(1);
        using var writer = RecordWriter.Create(path, new RecordHeader(PeriodSeconds, [new("u", ChannelRole.Input), new("y", ChannelRole.Output)]) { HasTimes = true });
        for (var k = 0; k < rows; k++)
        {
            writer.Append([random.NextDouble(), random.NextDouble()], k * PeriodSeconds);
        }

        writer.Finish(new RunEnd(RunOutcome.Done));
    }
}
