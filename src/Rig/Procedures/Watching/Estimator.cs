using System.Diagnostics;
using Rig.Display;

namespace Rig.Procedures.Watching;

/// <summary>
/// Repeats a piece of work on a thread of its own, which nothing waits for. After work that took long, because it is
/// heavy or the processor is short, it rests for longer, so the estimate skips and the capture keeps its time. The
/// thread has the usual priority: a starved one would hold up a collection, and with it the rig's thread.
/// </summary>
internal sealed class Estimator : IDisposable
{
    /// <summary>The time from one update to the next, while they are quick.</summary>
    public static readonly TimeSpan Interval = TimeSpan.FromSeconds(0.6);

    /// <summary>The rest after an update is at least this many times as long as the update.</summary>
    private const double RestsPerUpdate = 4;

    // Left to the collector: the thread may still be using it, and it holds no timer.
    private readonly CancellationTokenSource end = new();
    private Action<CancellationToken>? work;

    public Estimator() => new Thread(Repeat) { Name = "live modes", IsBackground = true }.Start();

    /// <param name="next">What to do from the next update on; null for nothing.</param>
    public void Follow(Action<CancellationToken>? next) => Volatile.Write(ref work, next);

    public void Dispose() => end.Cancel();

    private void Repeat()
    {
        for (var rest = Interval; !end.Token.WaitHandle.WaitOne(rest);)
        {
            long start = Stopwatch.GetTimestamp();
            var update = Volatile.Read(ref work);
            try
            {
                update?.Invoke(end.Token);
            }
            catch (Exception error)
            {
                // Whatever went wrong with a preview, the capture must go on.
                Log.Current?.Debug(error, "The live estimate ended");
                Interlocked.CompareExchange(ref work, null, update);
            }

            var taken = Stopwatch.GetElapsedTime(start);
            rest = TimeSpan.FromTicks(Math.Max((Interval - taken).Ticks, (taken * RestsPerUpdate).Ticks));
        }
    }
}
