using Rig.Acquisition;
using Rig.Daemon.Runs;
using Rig.Daemon.Viewing;

namespace Rig.Daemon;

/// <summary>The daemon's working parts, which know nothing of the routes that call them.</summary>
internal sealed class Station : IDisposable
{
    /// <summary>How often the rig is looked for, and what a full disk refused is tried again.</summary>
    public static readonly TimeSpan RoundInterval = TimeSpan.FromSeconds(2);

    private readonly Bench bench;
    private readonly RigWatch watch;
    private readonly ITimer rounds;
    private readonly SemaphoreSlim chores = new(1);

    /// <summary>Takes the data folder and the rig, and leaves the output neutral.</summary>
    public Station(DaemonOptions options)
    {
        Options = options;
        Data = new DataFolder(options.DataFolder);
        try
        {
            Alerts = new Alerts(Data, options.Clock);
            Store = new RunStore(Data, Alerts, options.Clock);
            bench = Bench.Claim(options.Config);
        }
        catch
        {
            Data.Dispose();
            throw;
        }

        Records = new RecordCache(options.Clock);
        Identifications = new Identifications(Store, Alerts);
        Captures = new Captures(bench, Store, Identifications, Alerts);
        Schedule = new Schedule(options, Captures, Store, Alerts, new ScheduleFile(Data));
        Feed = new StatusFeed(this);
        Captures.ForceNeutral();
        watch = new RigWatch(options.Config.Rig.Devices);
        rounds = options.Clock.CreateTimer(_ => MakeRound(), null, RoundInterval, RoundInterval);
    }

    public DaemonOptions Options { get; }

    public DataFolder Data { get; }

    public Alerts Alerts { get; }

    public RunStore Store { get; }

    public RecordCache Records { get; }

    public Identifications Identifications { get; }

    public Captures Captures { get; }

    public Schedule Schedule { get; }

    public StatusFeed Feed { get; }

    /// <summary>Stops the excitation, and whatever would start it again.</summary>
    /// <param name="unmeant">Given if the user may not have meant to end a schedule: the cause to show for it.</param>
    public Task Stop(string? unmeant = null) =>
        Halt(unmeant is null ? Schedule.End : () => Schedule.Break(unmeant), cause: null);

    /// <summary>Stops as <see cref="Stop"/> does, and leaves word of what was cut short for the next start.</summary>
    public Task ShutDown() => Halt(Schedule.Suspend, "The daemon was shut down during this run.");

    public void Dismiss(string alert) => Disk.Require("The alert was not dismissed.", () =>
    {
        if (alert == Alerts.OfSchedule)
        {
            Schedule.ForgetEnded();
        }

        Alerts.Dismiss(alert);
    });

    /// <summary>Does heavy work for a client: one piece at a time, and none is begun during a capture.</summary>
    public async Task<T> WhileIdle<T>(Func<T> work, CancellationToken cancellation)
    {
        await chores.WaitAsync(cancellation);
        try
        {
            Captures.RequireIdle("This would take time from the capture, so try again when it has ended.");
            return await Task.Factory.StartNew(
                work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            chores.Release();
        }
    }

    public void Dispose()
    {
        rounds.Dispose();
        ShutDown();
        Captures.Dispose();
        Identifications.Dispose();
        Store.Flush();
        Alerts.Flush();
        bench.Dispose();
        Data.Dispose();
        chores.Dispose();
    }

    private Task Halt(Action endSchedule, string? cause)
    {
        // The rig is stopped first, with no lock in the way. Ending the schedule waits for a run that it is just
        // starting, so the second stop catches that one.
        Schedule.ExpectEnd();
        _ = Captures.Stop(cause);
        endSchedule();
        return Captures.Stop(cause);
    }

    private void MakeRound()
    {
        foreach (var (device, isPresent) in watch.Look())
        {
            string loss = $"The rig was disconnected: {device} is gone.";
            Captures.Problem = isPresent ? null : loss;
            if (!isPresent)
            {
                Alerts.Raise(Alerts.OfRig, loss);
                Schedule.Break(loss);
            }
        }

        Records.ReleaseIfIdle();
        Store.Flush();
        Alerts.Flush();
    }
}
