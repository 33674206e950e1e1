using MathNet.Numerics.Statistics;
using Rig.Identification;
using Rig.Identification.Tests.Study;

namespace Rig.Benchmarks.Speed;

/// <summary>
/// Times a published program on simulated records, beside a subspace estimator that is told the order.
/// </summary>
internal sealed class SpeedBenchmark : IBenchmark
{
    private const double MostMegabytes = 250;

    public string Name => "speed";

    public string Summary => "PROGRAM, as published, against Octave's moen4. Needs Debian's octave-control and time.";

    public bool Run(string[] arguments)
    {
        if (arguments is not [var program])
        {
            Console.Error.WriteLine("Name the program that `dotnet publish src/Rig -c Release -o DIR` made: DIR/rig");
            return false;
        }

        var folder = Directory.CreateTempSubdirectory("rig-speed");
        try
        {
            return Compare(new(Path.GetFullPath(program), folder.FullName));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static bool Compare(Contestants contestants)
    {
        var plain = Time(15, random => Linear(Families.All["plain"](random)), baseline: true);
        var many = Time(5, random => Linear(random, 65536, modes: 20), baseline: true);
        var crowded = Time(3, random => Linear(random, 16384, modes: 24, inputs: 2, outputs: 10));
        var jointed = Time(3, Jointed);
        var shorter = Time(3, random => Linear(random, 100_000, modes: 10));
        var longer = Time(3, random => Linear(random, 1_000_000, modes: 10));
        var narrow = Time(3, random => Linear(random, 16384, modes: 10, outputs: 3));
        var wide = Time(3, random => Linear(random, 16384, modes: 10, outputs: 30));
        Console.WriteLine("| Work | Rig | Against | Ratio | Target |\n|---|--:|--:|--:|--:|");
        return Row("16,384 samples, 1 to 8 modes", plain.Identify, plain.Baseline, 0.1)
            & Row("The same: the whole process", plain.Process, plain.Baseline, 2)
            & Row("65,536 samples, 20 modes", many.Identify, many.Baseline, 0.25)
            & Row("2 inputs, 10 outputs, 24 modes: the whole process", crowded.Process, many.Baseline, 4)
            & Row("2 inputs, 28 outputs, 16 modes and a slipping joint", jointed.Identify, many.Baseline, 8)
            & Row("30 outputs against 3", wide.Identify, narrow.Identify, 12)
            & Row("A million samples against 100,000", longer.Identify, shorter.Identify, 12)
            & Row("The same: peak memory against the limit, MB", longer.Megabytes, MostMegabytes, 1);

        (double Identify, double Process, double Megabytes, double Baseline) Time(
            int records, Func<Random, Work> make, bool baseline = false)
        {
            var runs = Enumerable.Range(0, records).Select(seed => make(new(seed)))
                .Select(work => (Rig: contestants.Rig(work), Moen4: baseline ? contestants.Moen4(work) : 0)).ToList();
            return (
                runs.Select(run => run.Rig.Identify).Median(),
                runs.Select(run => run.Rig.Process).Median(),
                runs.Max(run => run.Rig.Megabytes),
                runs.Select(run => run.Moen4).Median());
        }
    }

    private static Work Linear(Trial trial) =>
        new(trial.Measurement, trial.Specimen.Modes.Length, trial.Specimen.Sensor, "zoh");

    private static Work Linear(Random random, int length, int modes, int inputs = 1, int outputs = 1)
    {
        double[][] drives = [.. Enumerable.Range(0, inputs).Select(_ => new Random(random.Next()).White(length))];
        var specimen = new Specimen(drives) { Sensor = (Sensor)random.Next(3) };
        return Linear(new(random, specimen.WithModes(random, modes, outputs: outputs), 30));
    }

    /// <summary>Two shakers and 28 sensors on a frame whose joint slips a little.</summary>
    private static Work Jointed(Random random)
    {
        const int Length = 8500, Modes = 16, Sensors = 28;
        double[][] forces = [Frame.RandomForce(random, Length), Frame.RandomForce(random, Length)];
        var frame = new Frame([.. Enumerable.Range(1, Modes).Select(m => new FrameMode(
            20 * (m + random.Between(-0.2, 0.2)),
            random.LogBetween(0.004, 0.012),
            [.. Enumerable.Range(0, Sensors + 5).Select(_ => random.Sign() * random.Between(0.3, 1))]))]);
        int[] sensors = [.. Enumerable.Range(5, Sensors)];
        var motions = JointedFrame.On(frame, random, forces[0])
            .Accelerations([(Frame.DrivePoint, forces[0]), (4, forces[1])], sensors);
        var measurement = new Measurement(
            forces, [.. motions.Select(one => random.Sensed(one, 40))], 1 / Specimen.Rate);
        return new(measurement, Modes, Sensor.Acceleration, "bandlimited");
    }

    private static bool Row(string work, double ours, double theirs, double most)
    {
        Console.WriteLine($"| {work} | {ours:G3} | {theirs:G3} | {ours / theirs:G2} | at most {most:G2} |");
        return ours / theirs <= most;
    }
}
