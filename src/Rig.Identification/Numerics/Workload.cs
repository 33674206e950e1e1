namespace Rig.Identification.Numerics;

/// <summary>
/// Shares one identification's work among threads, and counts it. The search is bounded by this count and not by a
/// clock, so a slower machine gives the same result.
/// </summary>
internal sealed class Workload(ParallelOptions parallel)
{
    /// <summary>The multiplications after which nothing optional is begun: some seconds of a desktop's time.</summary>
    private const double LeastBudget = 1e11;

    /// <summary>
    /// A long record needs more: this much for each output sample is some hundreds of passes over it.
    /// </summary>
    private const double BudgetPerSample = 1.5e5;

    /// <summary>Below this many values in all, waking threads costs more than it saves.</summary>
    private const int ValuesWorthThreads = 12_000;

    /// <summary>Starting them takes milliseconds, so it waits until this many values could have been shared.</summary>
    private const int ValuesBeforeThreads = 200_000;

    private double budget = LeastBudget;
    private long shareable;

    /// <summary>How many doubles the kernels take at once.</summary>
    public int VectorWidth { get; init; } = Widths.Best;

    /// <summary>Roughly how many multiplications the fits have taken.</summary>
    public double Spent { get; private set; }

    public bool IsSpent => Spent > budget;

    public void AllowFor(double outputSamples) => budget = Math.Max(budget, BudgetPerSample * outputSamples);

    public void Spend(double multiplications) => Spent += multiplications;

    /// <summary>Runs independent tasks. Callers combine the results in order, so threads change nothing.</summary>
    public TResult[] ForEach<TResult>(int tasks, int valuesEach, Func<int, TResult> work)
    {
        parallel.CancellationToken.ThrowIfCancellationRequested();
        var results = new TResult[tasks];
        var values = (long)tasks * valuesEach;
        if (tasks > 1 && parallel.MaxDegreeOfParallelism != 1 && values >= ValuesWorthThreads
            && Interlocked.Add(ref shareable, values) >= ValuesBeforeThreads)
        {
            Parallel.For(0, tasks, parallel, task => results[task] = work(task));
        }
        else
        {
            for (var task = 0; task < tasks; task++)
            {
                results[task] = work(task);
            }
        }

        return results;
    }
}
