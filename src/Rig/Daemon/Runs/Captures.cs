using NLog;
using Rig.Acquisition;
using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Settings;
using Rig.Procedures;
using Rig.Procedures.Watching;

namespace Rig.Daemon.Runs;

/// <summary>Owns the rig, and runs one experiment on it at a time.</summary>
internal sealed class Captures(Bench bench, RunStore store, Identifications identifications, Alerts alerts)
    : IDisposable
{
    private static readonly Logger Logger = LogManager.GetLogger("capture");

    private readonly Lock gate = new();
    private volatile Job? job;
    private volatile string? problem;
    private bool closed;

    /// <summary>Why the rig could not be reached when it was last tried; null if it could.</summary>
    public string? Problem
    {
        get => problem;
        set => problem = value;
    }

    public (string Id, RunWatch Watch)? Current => job is { Id: { } id } running ? (id, running.Watch) : null;

    /// <summary>The watch on a run, if that is the one that has the rig.</summary>
    public RunWatch? WatchOn(string id) => Current is var (running, watch) && running == id ? watch : null;

    /// <summary>
    /// Undoes what a crash left on the output. A rig that is unplugged must not keep the records from being read.
    /// </summary>
    public void ForceNeutral()
    {
        try
        {
            Logger.Info($"The output is neutral: {bench.Neutral()}");
        }
        catch (Exception error) when (error is RigException or SettingsException || Disk.IsFault(error))
        {
            problem = $"The output could not be set to neutral. {error.Message}";
            Logger.Error(problem);
        }
    }

    public void RequireIdle(string advice)
    {
        lock (gate)
        {
            if (job is not null || closed)
            {
                throw new Refusal(
                    StatusCodes.Status409Conflict,
                    closed ? "The daemon is shutting down." : $"The rig is busy with run {job!.Id}. {advice}");
            }
        }
    }

    /// <returns>The run's id, and a task that ends when the run has its final state.</returns>
    public (string Id, Task Finished) Start(Config config, string name, string notes)
    {
        lock (gate)
        {
            RequireIdle("Stop it, or wait for its end.");
            identifications.RequireRoom();

            // The job comes first, so that a stop that arrives while the disk is slow is not missed.
            var started = job = new Job(new RunWatch(config));
            try
            {
                var run = store.Create(info => info with { Name = name, Notes = notes });
                started.Id = run.Id;
                var captured = Task.Factory.StartNew(
                    () => Run(started, run, config),
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default);
                return (run.Id, captured.Unwrap());
            }
            catch
            {
                End(started);
                throw;
            }
        }
    }

    /// <summary>Stops the excitation. It takes no lock, so nothing can hold it up.</summary>
    /// <param name="cause">Why, unless a user asked for it.</param>
    /// <returns>A task that ends when the output is neutral and the rig is free.</returns>
    public Task Stop(string? cause = null)
    {
        var running = job;
        running?.StopCause ??= cause;
        running?.Stop.Cancel();
        return running?.Ended.Task ?? Task.CompletedTask;
    }

    public void Dispose()
    {
        lock (gate)
        {
            closed = true;
        }

        Stop().Wait();
    }

    private Task Run(Job running, StoredRun run, Config config)
    {
        var (outcome, cause) = Capture(running, run, config);
        var state = outcome switch
        {
            Outcome.Done => RunState.Done,
            Outcome.Failed => RunState.Failed,
            _ => RunState.Aborted,
        };
        cause = outcome == Outcome.Stopped ? running.StopCause ?? cause : cause;
        if (outcome == Outcome.Stopped ? running.StopCause is not null : outcome != Outcome.Done)
        {
            string end = state == RunState.Failed ? "failed" : "was aborted";
            alerts.Raise(Alerts.OfRun(run.Id), $"{run.Mention} {end}. {cause}", run.Id);
        }

        Logger.Log(cause is null ? NLog.LogLevel.Info : NLog.LogLevel.Warn, $"Run {run.Id} ended: {cause ?? "done"}");

        // Under the lock, so that a client who sees the new state also finds the rig free.
        lock (gate)
        {
            try
            {
                bool isWhole = state == RunState.Done;
                store.Note(run.Id, info => info with { Capture = state, Cause = cause, Identifying = isWhole });
                return isWhole ? identifications.Add(run.Id) : Task.CompletedTask;
            }
            finally
            {
                End(running);
            }
        }
    }

    private (Outcome Outcome, string? Cause) Capture(Job running, StoredRun run, Config config)
    {
        try
        {
            identifications.Pause();
            running.Stop.Token.ThrowIfCancellationRequested();
            Logger.Info($"Run {run.Id} starts");
            problem = null;
            var result = Procedure.Conduct(bench, config, run.Folder, running.Watch, null, running.Stop.Token);
            return (result.Outcome, result.Cause);
        }
        catch (OperationCanceledException)
        {
            return (Outcome.Stopped, "The run was stopped before it began.");
        }
        catch (Exception error)
        {
            problem = error is RigException ? error.Message : problem;
            return (Outcome.Failed, Failure.Of(error).Message);
        }
    }

    private void End(Job ended)
    {
        job = null;
        ended.Watch.Dispose();
        identifications.Resume();
        ended.Ended.SetResult();
    }

    private sealed record Job(RunWatch Watch)
    {
        public string? Id { get; set; }

        public string? StopCause { get; set; }

        // Left to the collector: a stop may still be using it, and it holds no timer.
        public CancellationTokenSource Stop { get; } = new();

        public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
