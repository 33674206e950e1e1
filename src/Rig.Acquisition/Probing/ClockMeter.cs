using MathNet.Numerics;

namespace Rig.Acquisition.Probing;

/// <summary>
/// Measures a rig's clock against the host's, from when its ticks arrive. A tick can arrive late but never early, so
/// the earliest of each stretch lies close to the true time, and a straight line through those gives the rate. This is
/// the lower envelope that networks use for a clock's skew.
/// </summary>
/// <param name="periodSeconds">The period that the rig is thought to keep.</param>
/// <param name="ticks">How many will come.</param>
internal sealed class ClockMeter(double periodSeconds, long ticks)
{
    /// <summary>
    /// Enough to judge the line's scatter by, and few enough that each holds a tick that was not held up.
    /// </summary>
    private const int Stretches = 16;

    private readonly double[] dueSeconds = new double[Stretches];
    private readonly double[] leastDelays = [.. Enumerable.Repeat(double.PositiveInfinity, Stretches)];

    public void Add(long tick, double arrivalSeconds)
    {
        long stretch = tick * Stretches / ticks;
        double due = tick * periodSeconds;
        if (arrivalSeconds - due < leastDelays[stretch])
        {
            (dueSeconds[stretch], leastDelays[stretch]) = (due, arrivalSeconds - due);
        }
    }

    /// <summary>The true rate over the one that was thought, and its standard error.</summary>
    public (double Ratio, double Error) Result()
    {
        var (offset, slope) = Fit.Line(dueSeconds, leastDelays);
        double meanDue = dueSeconds.Average();
        double scatter = dueSeconds.Zip(leastDelays, (due, delay) => Math.Pow(delay - offset - (slope * due), 2)).Sum();
        double spread = dueSeconds.Sum(due => Math.Pow(due - meanDue, 2));
        return (1 / (1 + slope), Math.Sqrt(scatter / (Stretches - 2) / spread));
    }
}
