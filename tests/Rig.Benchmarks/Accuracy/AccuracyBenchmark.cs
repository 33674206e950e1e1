using System.Globalization;
using Rig.Identification.Tests.Study;

namespace Rig.Benchmarks.Accuracy;

internal sealed class AccuracyBenchmark : IBenchmark
{
    public string Name => "accuracy";

    public string Summary =>
        "The automatic method against the Cramér-Rao bound and a bench's physics: [RECORDS [FIRST-SEED [FAMILY...]]]";

    public bool Run(string[] arguments)
    {
        int records = Number(0, 100), firstSeed = Number(1, 0);
        string[] known = [.. Families.All.Keys, .. BenchFamilies.All.Keys];
        var chosen = arguments.Length > 2 ? arguments[2..] : known;
        if (chosen.Except(known).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"There is no family '{unknown}'. The families are {string.Join(", ", known)}.");
            return false;
        }

        string[] ideal = [.. chosen.Where(Families.All.ContainsKey)], real = [.. chosen.Except(ideal)];
        var atTheBound = ideal.Length == 0 || AgainstTheBound(ideal, firstSeed, records);
        return (real.Length == 0 || OnTheBench(real, firstSeed, records)) && atTheBound;

        int Number(int place, int usual) =>
            arguments.Length > place ? int.Parse(arguments[place], CultureInfo.InvariantCulture) : usual;
    }

    private static bool AgainstTheBound(string[] families, int firstSeed, int records)
    {
        Console.WriteLine("| Family | Right | Error, bounds | Covered | Wrong seeds |\n|---|--:|--:|--:|---|");
        var cards = families.Select(family =>
        {
            var card = new Scorecard().Add(family, firstSeed, records);
            PrintRow(family, records, card.Wrong, card.Error, card.Coverage);
            return card;
        }).ToList();
        return cards.Sum(card => card.Wrong.Count) <= 0.05 * records * cards.Count && cards.All(card => card.Wrong.Count <= 0.15 * records)
            && cards.Average(card => card.Error) <= 1.25 && cards.Average(card => card.Coverage) is >= 0.89 and <= 0.99;
    }

    private static bool OnTheBench(string[] families, int firstSeed, int records)
    {
        Console.WriteLine("\n| Family | Right | Error, own bars | Covered | Wrong seeds |\n|---|--:|--:|--:|---|");
        var cards = families.Select(family =>
        {
            var card = new BenchScorecard().Add(family, firstSeed, records);
            PrintRow(family, records, card.Wrong, card.Bars, card.Coverage);
            return card;
        }).ToList();
        cards.SelectMany(card => card.Faults).ToList().ForEach(Console.Error.WriteLine);
        return cards.Average(card => card.Wrong.Count) <= 0.1 * records
            && cards.TrueForAll(card => card.Wrong.Count <= 0.3 * records && card.Bars is >= 0.4 and <= 1.6)
            && cards.Average(card => card.Coverage) >= 0.88;
    }

    private static void PrintRow(string family, int records, List<int> wrong, double error, double coverage)
    {
        var right = $"{records - wrong.Count}/{records}";
        Console.WriteLine($"| {family} | {right} | {error:F2} | {coverage:P0} | {string.Join(' ', wrong)} |");
    }
}
