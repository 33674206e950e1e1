using NLog;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Settings;
using Rig.Monitoring;

namespace Rig.Daemon.Runs;

/// <param name="Name">The name that each run gets.</param>
/// <param name="EverySeconds">The time from one start to the next.</param>
/// <param name="RunsStarted">How many there have been.</param>
/// <param name="NextAt">When the next is due.</param>
/// <param name="FlaggedModes">How many modes of the latest run differ from the first of the series.</param>
/// <param name="Runs">How many there will be; null for no end.</param>
internal sealed record ScheduleStatus(
    string Name, double EverySeconds, int RunsStarted, DateTimeOffset NextAt, int FlaggedModes, int? Runs = null);

/// <summary>
/// Repeats one experiment. It ends with the first run that does not finish well, and says so in an alert. After a
/// fault, only a person sets the actuator going again.
/// </summary>
internal sealed class Schedule(
    DaemonOptions options, Captures captures, RunStore store, Alerts alerts, ScheduleFile file)
{
    private const double LongestIntervalSeconds = 30 * 86_400;
    private static readonly Logger Logger = LogManager.GetLogger("monitor");

    private readonly Lock gate = new();
    private volatile Course? course;
    private volatile SchedulePlan? ended;

    public ScheduleStatus? Status => course?.Status;

    /// <summary>The schedule that ended unasked, until it is resumed, replaced or dismissed.</summary>
    public SchedulePlan? Ended => ended;

    /// <summary>Starts the first run now.</summary>
    public ScheduleStatus Begin(SchedulePlan plan)
    {
        if (plan.EverySeconds is < 1 or > LongestIntervalSeconds || plan.Runs <= plan.RunsDone)
        {
            throw new UsageException(
                $"everySeconds must be from 1 to {LongestIntervalSeconds} (30 days), and runs at least 1.");
        }

        var config = plan.Settings is { } overrides ? options.Config.WithOverrides(overrides) : options.Config;
        if (config.Procedure.Kind == ProcedureKind.Hammer)
        {
            throw new UsageException("A hammer test needs a person, so it cannot run on a schedule.");
        }

        lock (gate)
        {
            if (course is not null)
            {
                throw new Refusal(StatusCodes.Status409Conflict, "A schedule is running already. End it first.");
            }

            var first = StartFirst(plan, config);
            var interval = TimeSpan.FromSeconds(plan.EverySeconds);
            var status = new ScheduleStatus(
                plan.Name, plan.EverySeconds, plan.RunsDone + 1, options.Clock.GetUtcNow() + interval, 0, plan.Runs);
            var begun = course = new(config, new(interval, options.Clock)) { Plan = plan, Status = status };
            Disk.Attempt(ForgetEnded);
            alerts.Withdraw(Alerts.OfSchedule);
            _ = Task.Run(() => Repeat(begun, first));
            return status;
        }
    }

    public ScheduleStatus Resume() =>
        Begin(ended ?? throw new Refusal(StatusCodes.Status409Conflict, "There is no ended schedule to resume."));

    /// <summary>Deals with the schedule that an earlier daemon left.</summary>
    public void TakeOver()
    {
        lock (gate)
        {
            if (course is not null || !(file.IsInForce || file.HasEnded))
            {
                return;
            }

            ended = file.Read();
            if (!file.IsInForce)
            {
                if (!alerts.Has(Alerts.OfSchedule))
                {
                    Announce(ended, "The cause could not be saved, and is only in the log.");
                }
            }
            else if (WhyNotResumed() is { } cause)
            {
                Disk.Attempt(file.MarkEnded);
                Announce(ended, cause);
            }
        }
    }

    /// <summary>Says, without waiting for anything, that the run which is about to be stopped is no fault.</summary>
    public void ExpectEnd() => course?.IsEnding = true;

    /// <summary>Ends it as asked. No run starts after this returns, and one that is under way goes on.</summary>
    public void End() => Close(course, _ =>
    {
        if (Disk.Attempt(file.Delete) is { } fault)
        {
            alerts.Raise(Alerts.OfDisk, $"The end of monitoring could not be saved. {fault}");
        }
    });

    /// <summary>Ends it unasked.</summary>
    public void Break(string cause) => Break(course, cause, run: null);

    /// <summary>Ends it in this process, and leaves its file in force for the next.</summary>
    public void Suspend() => Close(course, _ => Logger.Warn("The schedule is cut short by the daemon's end"));

    public void ForgetEnded()
    {
        lock (gate)
        {
            file.DeleteEnded();
            ended = null;
        }
    }

    private (string, Task) StartFirst(SchedulePlan plan, Config config)
    {
        Disk.Require("The schedule was not started.", () => file.Write(plan));
        try
        {
            return captures.Start(config, plan.Name, "");
        }
        catch
        {
            Disk.Attempt(file.Delete);
            throw;
        }
    }

    /// <summary>Resumes if the config allows it and nothing stands in the way.</summary>
    private string? WhyNotResumed()
    {
        const string Restart = "The daemon was restarted.";
        if (!options.ResumesSchedule || ended is null || captures.Problem is not null)
        {
            return $"{Restart} {captures.Problem}".TrimEnd();
        }

        try
        {
            Resume();
            Logger.Info("The schedule goes on after the restart");
            return null;
        }
        catch (Exception error) when (error is Refusal or UsageException or SettingsException)
        {
            return $"{Restart} {error.Message}";
        }
    }

    private void Break(Course? own, string cause, string? run) => Close(own, plan =>
    {
        Disk.Attempt(file.MarkEnded);
        ended = plan;
        Announce(plan, cause, run);
        if (run is not null)
        {
            // The schedule's alert says the same, and leads to the run.
            alerts.Withdraw(Alerts.OfRun(run));
        }
    });

    private void Announce(SchedulePlan? plan, string cause, string? run = null)
    {
        string name = plan?.Name is { Length: > 0 } given ? $" “{given}”" : "";
        alerts.Raise(Alerts.OfSchedule, $"The schedule{name} has ended. {cause}", run);
    }

    private void Close(Course? own, Action<SchedulePlan> leaveWord)
    {
        lock (gate)
        {
            // With no course in hand, the one meant is whichever was just beginning.
            if (course is { } current && (own ?? current) == current)
            {
                leaveWord(current.Plan);
                course = null;
                current.Timer.Dispose();
            }
        }
    }

    private async Task Repeat(Course own, (string Id, Task Finished)? run)
    {
        try
        {
            while (true)
            {
                if (run is var (id, finished))
                {
                    await finished;
                    Conclude(own, id);
                }

                if (!await own.Timer.WaitForNextTickAsync())
                {
                    return;
                }

                run = StartNext(own);
            }
        }
        catch (Exception error)
        {
            Break(own, error is Refusal ? error.Message : Failure.Of(error).Message, run: null);
        }
    }

    /// <summary>Judges a run, and ends the schedule if it was the last or a bad one.</summary>
    private void Conclude(Course own, string id)
    {
        if (own.IsEnding)
        {
            return;
        }

        // A sensor that shows nothing cannot pass its abort level either, so the rig must not be driven on.
        var run = store.TryFind(id);
        var result = run?.ReadResult();
        string? cause = run?.Info.Cause ?? run?.Info.Error;
        if ((cause ??= result is null ? null : SeriousWarnings.NoSignal(result)) is not null)
        {
            Break(own, $"Run {id} went wrong. {cause}", id);
            return;
        }

        if (result is not null && SeriousWarnings.Of(result).FirstOrDefault() is { } warning)
        {
            alerts.Raise(Alerts.OfRun(id), $"{run!.Mention} is left out of its trend. {warning}", id);
        }

        int flagged = Series.TrendOf(store, own.Plan.Name).CountFlagged();
        if (flagged > 0)
        {
            Logger.Warn($"Run {id}: {flagged} of the modes differ from the first run of the series");
        }

        lock (gate)
        {
            own.Status = own.Status with { FlaggedModes = flagged };
            own.Plan = own.Plan with { RunsDone = own.Status.RunsStarted };
            if (course == own && own.Plan.RunsDone == own.Plan.Runs)
            {
                End();
            }
            else if (course == own)
            {
                file.Write(own.Plan);
            }
        }
    }

    private (string, Task)? StartNext(Course own)
    {
        lock (gate)
        {
            try
            {
                own.Status = own.Status with { NextAt = options.Clock.GetUtcNow() + own.Timer.Period };
                (string, Task)? run = course == own ? captures.Start(own.Config, own.Plan.Name, "") : null;
                own.Status = own.Status with { RunsStarted = own.Status.RunsStarted + 1 };
                return run;
            }
            catch (Refusal busy) when (busy.Status == StatusCodes.Status409Conflict)
            {
                Logger.Warn($"A scheduled run is skipped. {busy.Message}");
                return null;
            }
        }
    }

    /// <summary>A plan that is being carried out.</summary>
    private sealed class Course(Config config, PeriodicTimer timer)
    {
        public Config Config => config;

        public PeriodicTimer Timer => timer;

        public required SchedulePlan Plan { get; set; }

        public required ScheduleStatus Status { get; set; }

        public bool IsEnding { get; set; }
    }
}
