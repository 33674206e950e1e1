using NLog;

namespace Rig.Daemon.Runs;

/// <summary>The run that is being identified, and what is being done to it.</summary>
internal sealed record IdentifyStatus(string Id, string Step);

/// <summary>
/// Identifies one run at a time, and never during a capture. A lower priority would not be enough: the collections
/// that a fit's memory brings on stop every thread, the capture's too.
/// </summary>
internal sealed class Identifications : IProgress<string>, IDisposable
{
    public const int MostWaiting = 100;

    private static readonly TimeSpan LongestYield = TimeSpan.FromSeconds(2);
    private static readonly Logger Logger = LogManager.GetLogger("identify");

    private readonly RunStore store;
    private readonly Alerts alerts;
    private readonly object gate = new();
    private readonly Queue<(string Id, TaskCompletionSource Finished)> waiting = new();
    private CancellationTokenSource? working;
    private volatile IdentifyStatus? current;
    private bool paused;
    private bool closed;

    public Identifications(RunStore store, Alerts alerts)
    {
        this.store = store;
        this.alerts = alerts;
        new Thread(Work) { Name = "identify", IsBackground = true }.Start();
    }

    public IdentifyStatus? Current => current;

    public void RequireRoom()
    {
        lock (gate)
        {
            if (waiting.Count >= MostWaiting)
            {
                throw new Refusal(
                    StatusCodes.Status409Conflict,
                    $"{MostWaiting} runs are waiting to be identified. Try again when they are done.");
            }
        }
    }

    /// <summary>
    /// Queues a run that is marked as identifying. The task ends when it has its result or its error.
    /// </summary>
    public Task Add(string id)
    {
        var finished = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Change(() => waiting.Enqueue((id, finished)));
        return finished.Task;
    }

    /// <summary>Breaks off the work in hand, which starts again on <see cref="Resume"/>.</summary>
    public void Pause()
    {
        lock (gate)
        {
            paused = true;
            working?.Cancel();
            while (working is not null && Monitor.Wait(gate, LongestYield))
            {
                // Woken by another change.
            }
        }
    }

    public void Resume() => Change(() => paused = false);

    public void Dispose()
    {
        Change(() => closed = true);
        Pause();
    }

    // The first step names the file's path, which is no client's business.
    void IProgress<string>.Report(string value) =>
        current = current is { } status
            ? status with { Step = value.Split(Path.DirectorySeparatorChar)[0].Trim() }
            : null;

    private void Change(Action change)
    {
        lock (gate)
        {
            change();
            Monitor.PulseAll(gate);
        }
    }

    private void Work()
    {
        while (TakeTurn() is var (id, finished, cancellation))
        {
            bool isOver = TryIdentify(id, cancellation);
            Change(() =>
            {
                working!.Dispose();
                (working, current) = (null, null);
                if (isOver)
                {
                    waiting.Dequeue();
                    finished.SetResult();
                }
            });
        }
    }

    private (string, TaskCompletionSource, CancellationToken)? TakeTurn()
    {
        lock (gate)
        {
            while (!closed && (paused || waiting.Count == 0))
            {
                Monitor.Wait(gate);
            }

            if (closed)
            {
                return null;
            }

            var (id, finished) = waiting.Peek();
            (working, current) = (new CancellationTokenSource(), new IdentifyStatus(id, "Starting"));
            return (id, finished, working.Token);
        }
    }

    /// <summary>False if the work was broken off.</summary>
    private bool TryIdentify(string id, CancellationToken cancellation)
    {
        StoredRun? run = null;
        string? problem = null;
        try
        {
            run = store.Find(id);
            store.Keep(id, run.Replay(this, cancellation));
            if (run.Info.Capture == RunState.Done)
            {
                alerts.Withdraw(Alerts.OfRun(id));
            }
        }
        catch (Exception) when (cancellation.IsCancellationRequested)
        {
            return false;
        }
        catch (Exception error)
        {
            problem = run?.Explain(error) ?? error.Message;
            if (Failure.Of(error).Status != ExitStatus.WrongCall)
            {
                Logger.Warn(error, $"The identification of run {id} broke");
            }

            alerts.Raise(Alerts.OfRun(id), $"{run?.Mention ?? $"Run {id}"} could not be identified. {problem}", id);
        }

        store.Note(id, info => info with { Identifying = false, Error = problem });
        return true;
    }
}
