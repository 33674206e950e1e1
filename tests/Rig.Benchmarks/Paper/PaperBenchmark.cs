using System.Globalization;
using MathNet.Numerics.Statistics;

namespace Rig.Benchmarks.Paper;

/// <summary>Reruns the paper's case studies and prints the tables of docs/paper.md.</summary>
internal sealed class PaperBenchmark : IBenchmark
{
    private const double MostErrorRatio = 1.3;

    /// <summary>
    /// A run has failed if its model misses the noiseless output by as much as the noise does, at 20 dB.
    /// </summary>
    private const double FailedFit = 90;

    private static readonly Dictionary<string, double[]> TableOne = new()
    {
        ["SRIV"] = [3.51e-4, 8.53e-5, 1.74e-8, 5.48e-10, 2.44e-2, 6.03e-3, 1.07e-4, 1.55e-7],
        ["SRIVC"] = [3.52e-4, 7.59e-5, 1.71e-8, 4.28e-10, 2.44e-2, 4.56e-3, 1.05e-4, 0],
        ["BCD"] = [3.41e-4, 3.45e-5, 1.62e-8, 2.16e-10, 2.41e-2, 4.45e-3, 9.04e-5, 0],
    };

    private static readonly Dictionary<string, double[]> TableTwo = new()
    {
        ["SRIVC"] = [6.52e-4, 6.74e-5, 1.61e-5, 1.13e-5, 2.19e-5, 1.04e-5, 6.06e-6, 3.87e-7],
        ["BCD"] = [6.33e-4, 6.42e-5, 1.61e-5, 1.09e-5, 2.14e-5, 1.04e-5, 6.00e-6, 3.84e-7],
    };

    public string Name => "paper";

    public string Summary => "The paper's two case studies beside its Tables 1 and 2. Optional: a seed.";

    public bool Run(string[] arguments)
    {
        if (!ushort.TryParse(arguments.FirstOrDefault("0"), CultureInfo.InvariantCulture, out ushort seed))
        {
            Console.Error.WriteLine($"The seed must be a whole number from 0 to {ushort.MaxValue}.");
            return false;
        }

        var one = Study("Case study 1", 500, seed, CaseStudies.One, ["a1", "a2", "a3", "a4", "b0", "b1", "b2", "b3"], TableOne);
        double[] ratios = [.. MeanSquareErrors(one, "BCD").Zip(TableOne["BCD"], (ours, theirs) => ours / theirs).SkipLast(1)];
        Console.WriteLine($"BCD's errors over the paper's: {string.Join(", ", ratios.Select(ratio => $"{ratio:F2}"))} (target: at most {MostErrorRatio})\n");

        var two = Study("Case study 2", 200, seed, CaseStudies.Two, [.. Enumerable.Range(1, 8).Select(mode => $"c{mode}")], TableTwo);
        double better = two.Average(run => run["BCD"].FitPercent > run["SRIVC"].FitPercent ? 1.0 : 0);
        int failed = two.Count(run => !run.Values.All(outcome => outcome.FitPercent > FailedFit));
        Console.WriteLine($"BCD fits better than SRIVC in {better:P1} of the runs (the paper: 71.5 %). Runs in which a method failed: {failed}.");
        return ratios.Max() <= MostErrorRatio && better > 0.5 && failed == 0;
    }

    private static IEnumerable<double> MeanSquareErrors(Dictionary<string, Outcome>[] runs, string method) =>
        runs[0][method].Errors.Select((_, i) => runs.Average(run => Math.Pow(run[method].Errors[i], 2)));

    private static Dictionary<string, Outcome>[] Study(
        string title, int count, int seed, Func<int, Dictionary<string, Outcome>> run, string[] names, Dictionary<string, double[]> paper)
    {
        static string Cells(IEnumerable<double> values) => string.Join(" | ", values.Select(value => value == 0 ? "0" : $"{value:0.00e0}"));

        Console.WriteLine($"{title}: mean square errors over {count} runs\n");
        var runs = Enumerable.Range(seed * count, count).AsParallel().AsOrdered().Select(run).ToArray();
        Console.WriteLine($"| Method | {string.Join(" | ", names)} | Median fit % | Worst fit % |\n{string.Concat(Enumerable.Repeat("|---", names.Length + 3))}|");
        foreach (string method in runs[0].Keys)
        {
            if (paper.TryGetValue(method, out double[]? published))
            {
                Console.WriteLine($"| {method}, paper | {Cells(published)} | | |");
            }

            double[] fits = [.. runs.Select(outcomes => outcomes[method].FitPercent)];
            Console.WriteLine($"| {method} | {Cells(MeanSquareErrors(runs, method))} | {fits.Median():F2} | {fits.Min():F2} |");
        }

        Console.WriteLine();
        return runs;
    }
}
