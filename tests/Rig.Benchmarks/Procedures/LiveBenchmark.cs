using System.Runtime.InteropServices;
using Rig.Acquisition.Configuration;
using Rig.Procedures.Watching;
using Rig.Results;
using Rig.Tests.Procedures;

namespace Rig.Benchmarks.Procedures;

internal sealed class LiveBenchmark : IBenchmark
{
    private const double MostLoad = 0.05, LeastCoverage = 0.9, MostInventedShare = 0.01;
    private const int ThreadClock = 3, TimedUpdates = 22;

    private static readonly (string Name, string Keys)[] Excitations =
        [("multisine", ""), ("noise", "kind = \"noise\"")];

    public string Name => "live";

    public string Summary =>
        "Cost of a live update at one and ten minutes, and the truth of its error bars: [STRUCTURES]";

    public bool Run(string[] arguments)
    {
        Console.WriteLine(
            "Ten modes and four sensors at 5 kHz\nexcitation   minute   modes   ms an update   share of a core");
        bool isCheap = Excitations.Select(Cost).ToList().TrueForAll(load => load < MostLoad);
        Console.WriteLine("\nEvery update of 20 s runs");
        Console.WriteLine("run          listed at the end   lists that invent one   modes dropped   coverage");
        int count = arguments is [var text] ? int.Parse(text, null) : 30;
        (string, string, string)[] cases =
        [
            .. Excitations.Select(one => (one.Name, one.Keys, "")),
            ("forgetting", "", "[procedure]\nforget_s = 5"),
            ("joint", "", "[simulated.joint]"),
        ];
        return cases.Select(one => IsHonest(one, count)).ToList().All(holds => holds) && isCheap;
    }

    /// <summary>The larger share of a core, over the updates that lead up to one minute and to ten.</summary>
    private static double Cost((string Name, string Keys) excitation)
    {
        var modes = Enumerable.Range(1, 10).Select(k => new TrueMode(
            (14.0 * k * k) + (30 * k),
            0.005 + (0.003 * (k % 6)),
            [.. Enumerable.Range(0, 4).Select(sensor => 0.1 / k * Math.Cos((0.7 * k * sensor) + 0.3))]));
        var config = Config.Parse(
            "experiment = { rate_hz = 5000, duration_s = 620 }\nsensor = [{}, {}, {}, {}]\n"
            + $"[excitation]\nband_hz = [10, 2000]\n{excitation.Keys}\n"
            + $"{string.Concat(modes.Select(DrawnStructure.Table))}",
            "the benchmark");
        double interval = Estimator.Interval.TotalSeconds, span = TimedUpdates * interval, spent = 0, worst = 0;
        int updates = 0, timed = 0;
        LiveRun.Play(config, (seconds, update) =>
        {
            // Between the two stretches, an update every 12 s takes in the same samples for a twentieth of the work.
            bool isTimed = seconds > 60 - span && seconds < 61 || seconds > 600 - span && seconds < 601;
            if (updates++ % 20 != 0 && seconds > 61 && seconds < 570)
            {
                return;
            }

            double start = ThreadSeconds();
            int listed = update().Count;
            (spent, timed) = isTimed ? (spent + ThreadSeconds() - start, timed + 1) : (0, 0);
            if (timed == TimedUpdates)
            {
                worst = Math.Max(worst, listed == 10 ? spent / span : 1);
                Console.WriteLine(
                    $"{excitation.Name,-10} {seconds / 60,8:F0} {listed,7} {1e3 * spent / timed,14:F1} "
                    + $"{spent / span,17:P1}");
            }
        });
        return worst;
    }

    /// <summary>A joint moves the modes from those that were drawn, so it is judged by its list alone.</summary>
    private static bool IsHonest((string Name, string Excitation, string Tables) kind, int count)
    {
        const double Seconds = 20, JointShift = 0.04;
        bool isLinear = !kind.Tables.Contains("joint", StringComparison.Ordinal);
        List<double> errors = [];
        int listed = 0, all = 0, invented = 0, dropped = 0, updates = 0;
        bool IsIn(TrueMode mode, List<ModeEntry> list) => isLinear
            ? mode.In(list) is not null
            : list.Exists(one => Math.Abs((one.FrequencyHz / mode.FrequencyHz) - 1) < JointShift);
        for (int seed = 1; seed <= count; seed++)
        {
            var structure = DrawnStructure.Draw(seed, Seconds / 4) with { RangeVolts = 20 };
            List<ModeEntry> shown = [];
            LiveRun.Play(structure.ToConfig(Seconds, kind.Excitation, kind.Tables), (_, update) =>
            {
                var (before, now) = (shown, shown = update());
                var found = structure.Modes.Where(mode => IsIn(mode, now)).ToList();
                errors.AddRange(isLinear ? found.SelectMany(mode => mode.ErrorsOf(mode.In(now)!)) : []);
                (invented, updates) = (invented + (now.Count > found.Count ? 1 : 0), updates + 1);
                dropped += structure.Modes.Except(found).Count(mode => IsIn(mode, before));
            });
            listed += structure.Modes.Count(mode => IsIn(mode, shown));
            all += structure.Modes.Length;
        }

        double? coverage = isLinear ? errors.Average(error => error <= 1.96 ? 1 : 0) : null;
        Console.WriteLine(
            $"{kind.Name,-10} {$"{listed} of {all}",19} {$"{invented} of {updates}",23} {dropped,15} {coverage,10:P1}");
        return !(coverage < LeastCoverage) && invented <= (isLinear ? 0 : MostInventedShare * updates);
    }

    /// <summary>The processor time of this thread alone, so that other work on the machine does not count.</summary>
    private static double ThreadSeconds()
    {
        nint[] time = new nint[2];
        return ReadClock(ThreadClock, time) == 0 ? time[0] + (time[1] / 1e9) : throw new InvalidOperationException();
    }

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int ReadClock(int clock, [Out] nint[] time);
}
