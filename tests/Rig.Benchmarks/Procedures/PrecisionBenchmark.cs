using MathNet.Numerics.Statistics;
using Rig.Acquisition;
using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Procedures;
using Rig.Procedures.Watching;
using Rig.Results;
using Rig.Runs;
using Rig.Tests.Procedures;

namespace Rig.Benchmarks.Procedures;

/// <summary>
/// Each structure is first run with a flat low-crest multisine, at the highest level that the limit and the sensors'
/// range allow. Its least certain damping sets the precision that is then asked for, with the same limits: once
/// with the flat run's duration as the most that it may take, and once with a duration that gives no hint of it.
/// </summary>
internal sealed class PrecisionBenchmark : IBenchmark
{
    private const double MostTimeShare = 0.2, LeastFound = 0.95, LeastCoverage = 0.9;

    /// <summary>The flat run may take this share of a sensor's range.</summary>
    private const double Fullest = 0.9;

    private static readonly double[] Durations = [60, 120, 240];

    /// <summary>The durations that are allowed, as multiples of the flat run's.</summary>
    private static readonly int[] Allowances = [1, 10];

    public string Name => "precision";

    public string Summary =>
        "Time, modes and error bars of --precision against a flat multisine: [STRUCTURES [FIRST-SEED]]";

    public bool Run(string[] arguments)
    {
        int Argument(int index, int usual) => arguments.Length > index ? int.Parse(arguments[index], null) : usual;
        Console.WriteLine(
            "seed  modes  flat s  allowed s  precision %  time share  captures  reached  missed  invented");
        var trials = Enumerable.Range(Argument(1, 1), Argument(0, 60)).SelectMany(Try).ToList();
        return trials.GroupBy(trial => trial.Allowance).Select(MeetsTargets).ToList().All(meets => meets);
    }

    private static bool MeetsTargets(IGrouping<int, Trial> trials)
    {
        double share = trials.Select(trial => trial.TimeShare).Median();
        double found = trials.Average(trial => trial.Missed == 0 ? 1 : 0);
        double[] errors = [.. trials.SelectMany(trial => trial.Errors)];
        double[] stoppedOn = [.. trials.Select(trial => trial.LastError).OfType<double>()];
        static double Coverage(double[] sigmas) => sigmas.Average(error => error <= 1.96 ? 1 : 0);
        Console.WriteLine($"""

            Allowed {trials.Key} × the flat run's time
            Median share of the flat run's time: {share:F3}, and {trials.Max(trial => trial.TimeShare):F3} at most
            Precision reached: {trials.Count(trial => trial.Reached)} of {trials.Count()}
            Every mode of the flat run found: {found:P0} of the structures
            Modes invented: {trials.Sum(one => one.Invented)}
            95 % intervals that cover the truth: {Coverage(errors):P1} of {errors.Length}
            The same for the damping that each run stopped on: {Coverage(stoppedOn):P1} of {stoppedOn.Length}
            """);
        return share <= MostTimeShare && found >= LeastFound && Coverage(errors) >= LeastCoverage;
    }

    private static List<Trial> Try(int seed)
    {
        double seconds = Durations[seed % Durations.Length];
        var structure = DrawnStructure.Draw(seed, seconds);
        Config Flat(double peak) => structure.ToConfig(seconds, $"phases = \"low-crest\"\npeak_v = {peak}");
        double peak = 1;
        ResultDocument? flat;
        while ((flat = Conduct(Flat(peak), out double used)) is null)
        {
            peak *= used >= 1 ? 0.7 : 0.98 * Fullest / used;
        }

        return [.. Allowances.Select(allowance => Designed(structure, flat, seconds, allowance))];
    }

    private static Trial Designed(DrawnStructure structure, ResultDocument flat, double seconds, int allowance)
    {
        double percent = 100 * flat.Modes.Max(mode => mode.DampingStd / mode.DampingRatio);
        var config = structure.ToConfig(allowance * seconds, "", $"[procedure]\nprecision_percent = {percent}");
        var designed = Conduct(config, out _)!;
        var pairs = structure.Modes.Select(mode => (True: mode, Found: mode.In(designed.Modes))).ToList();
        var found = pairs.FindAll(pair => pair.Found is not null);
        var last = found.OrderBy(pair => pair.Found!.DampingStd / pair.Found.DampingRatio).LastOrDefault();
        var trial = new Trial(
            allowance,
            designed.Records.Sum(record => record.Samples) / (double)flat.Records[0].Samples,
            designed.Procedure!.Precision!.Reached,
            pairs.Count(pair => pair.Found is null && pair.True.In(flat.Modes) is not null),
            designed.Modes.Count - found.Count,
            [.. found.SelectMany(pair => pair.True.ErrorsOf(pair.Found!))],
            last.True?.ErrorsOf(last.Found!)[1]);
        Console.WriteLine($"{structure.Seed,4} {structure.Modes.Length,6} {seconds,7} {allowance * seconds,10} "
            + $"{percent,12:F2} {trial.TimeShare,11:F3} {designed.Records.Count,9} {trial.Reached,8} {trial.Missed,7} "
            + $"{trial.Invented,9}");
        return trial;
    }

    /// <summary>Null for a plain run that took too much of a sensor's range.</summary>
    private static ResultDocument? Conduct(Config config, out double usedShare)
    {
        var folder = new RunFolder(Directory.CreateTempSubdirectory("rig-benchmark-").FullName);
        try
        {
            using var bench = Bench.Claim(config);
            using var watch = new RunWatch(config);
            var end = Procedure.Conduct(bench, config, folder, watch, null, CancellationToken.None);
            usedShare = end.Outcome == Outcome.Done ? end.UsedShare : throw new InvalidOperationException(end.Cause);
            return usedShare > Fullest && StepLog.Read(folder) is null
                ? null
                : Procedure.Replay([folder.Location], new(), CancellationToken.None).Document;
        }
        finally
        {
            Directory.Delete(folder.Location, recursive: true);
        }
    }

    private sealed record Trial(
        int Allowance, double TimeShare, bool Reached, int Missed, int Invented, double[] Errors, double? LastError);
}
