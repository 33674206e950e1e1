using Rig.Acquisition.Numerics;

namespace Rig.Benchmarks.Faults;

internal sealed class FaultBenchmark : IBenchmark
{
    private const double MostSeconds = 0.25;
    private const double MostAbortTicks = 2;

    public string Name => "faults";

    public string Summary => "10,000 seeded faults (or COUNT, with SEED), alone and together, on the emulated board";

    public bool Run(string[] arguments)
    {
        int wanted = arguments is [var count, ..] ? int.Parse(count, null) : 10_000;
        var random = new SeededRandom(arguments is [_, var seed] ? int.Parse(seed, null) : 1);
        LockstepBoard.Open("20:0.05:0.1", noiseVolts: 0.01);
        List<Trial> trials = [];
        for (int faults = 0; faults < wanted; faults += trials[^1].Faults)
        {
            trials.Add(new Trial(Scenario.Draw(random)));
        }

        Console.WriteLine(
            $"{trials.Sum(trial => trial.Faults)} faults in {trials.Count} runs, "
            + $"{trials.Count(trial => trial.Faults == 1)} of them alone. {trials.Count(trial => trial.IsWhole)} runs "
            + $"lost nothing. {trials.Sum(trial => trial.Samples)} samples were checked against the pins.");
        var unbooted = trials.FindAll(trial => !trial.Scenario.Faults.Any(fault => fault.Reboots));
        bool[] met =
        [
            Worst("Seconds until the amplifier is off", trials, trial => trial.AmplifierSeconds, MostSeconds),
            Worst(
                "Seconds until the DAC is neutral, with no reset", unbooted, trial => trial.OutputSeconds, MostSeconds),
            Worst("The same after a reset, with the amplifier off", trials, trial => trial.OutputSeconds, limit: null),
            Worst("Ticks from an abort level to the amplifier off", trials, trial => trial.AbortTicks, MostAbortTicks),
            None("Wrong samples that went unseen", trials.Sum(trial => trial.WrongSamples)),
            None("Runs that ended early with no cause", trials.Count(trial => !trial.IsExplained)),
            None("Steps into the enabled amplifier", LockstepBoard.Observe().Steps),
        ];
        return Array.TrueForAll(met, passed => passed);
    }

    private static bool Worst(string what, List<Trial> trials, Func<Trial, double> measure, double? limit)
    {
        // A figure that is not a number comes from an output that never got there, and counts as the worst.
        var worst = trials.MaxBy(trial => double.IsNaN(measure(trial)) ? double.PositiveInfinity : measure(trial))!;
        Console.WriteLine($"{what}: at worst {measure(worst):F3}{(limit is null ? "" : $" (at most {limit})")}");
        Console.WriteLine($"    {worst.Scenario}");
        return measure(worst) <= (limit ?? double.MaxValue);
    }

    private static bool None(string what, long count)
    {
        Console.WriteLine($"{what}: {count}");
        return count == 0;
    }
}
