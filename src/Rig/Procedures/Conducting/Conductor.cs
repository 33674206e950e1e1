using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Settings;
using Rig.Display;
using Rig.Procedures.Watching;
using Rig.Results;
using Rig.Runs;

namespace Rig.Procedures.Conducting;

/// <summary>A capture was stopped, aborted or failed, which ends its run.</summary>
internal sealed class EarlyEndException(CaptureResult capture) : Exception(capture.Cause)
{
    public CaptureResult Capture => capture;
}

/// <summary>
/// A run that is made of captures. A procedure decides what to play next; this plays it within the config's limits,
/// gives it a record in the run's folder, and keeps the list of steps. The output is neutral between any two calls.
/// </summary>
internal sealed class Conductor(
    Config config, Session session, RunFolder folder, RunWatch watch, CancellationToken stop)
{
    /// <summary>A capture that ended with fewer samples than this has nothing to add to a fit.</summary>
    private const int FewestUsedSamples = 256;

    private readonly List<CaptureResult> results = [];

    public Config Config => config;

    public Session Session => session;

    public RunFolder Folder => folder;

    public RunWatch Watch => watch;

    public CancellationToken Stop => stop;

    public StepLog Steps { get; private set; } = new(StepLog.CurrentVersion, Spelling.Of(config.Procedure.Kind), []);

    /// <summary>How many samples all the records hold.</summary>
    public long Ticks => Steps.Steps.Sum(step => (long)(step.Samples ?? 0));

    /// <summary>Each step that has ended, and how.</summary>
    public IEnumerable<(Step Step, CaptureResult Capture)> Captures => Steps.Steps.Zip(results);

    public CaptureResult? Last => results.LastOrDefault();

    /// <summary>One plain capture needs no list, and its folder stays as simple as it can be.</summary>
    private bool IsListed => Steps.Geometry is not null
        || config.Procedure is not { Kind: ProcedureKind.Single or ProcedureKind.Listen, ChecksAliasing: false };

    /// <summary>Makes a capture, and goes on only if it is done.</summary>
    /// <exception cref="EarlyEndException">It is not.</exception>
    public CaptureResult Play(Take take, Purpose purpose, string activity)
    {
        watch.Announce(activity);
        if (purpose is not (Purpose.Trial or Purpose.Alias))
        {
            watch.Follow(take, goesOn: purpose is Purpose.Survey or Purpose.Focus);
        }

        var capture = Capture(take, purpose, stop);
        return capture.Outcome == Outcome.Done ? capture : throw new EarlyEndException(capture);
    }

    /// <summary>Makes a capture, however it ends.</summary>
    /// <param name="take">Its orders.</param>
    /// <param name="purpose">What it is for.</param>
    /// <param name="interrupt">Ends it at once. It must be cancelled whenever <see cref="Stop"/> is.</param>
    public CaptureResult Capture(Take take, Purpose purpose, CancellationToken interrupt)
    {
        // A hit is used only once it has been judged.
        var step = new Step(
            RunFolder.RecordName(Steps.Steps.Count + 1),
            purpose,
            Used: purpose is not (Purpose.Trial or Purpose.Alias or Purpose.Hit),
            take.IsSilent ? null : take.Stimulus.PeakVolts,
            Point: take.HitPoint is { } point ? config.Hammer.Points[point] : null);
        Note(log => log with { Steps = [.. log.Steps, step] });
        CaptureResult? capture = null;
        try
        {
            Log.Current?.Info($"Recording to {folder.PathOf(step.File)}");
            capture = session.Capture(take, folder.PathOf(step.File), watch.View, interrupt);
            Log.Current?.Info($"The capture ended after {capture.Ticks} samples: {capture.Cause ?? "done"}");
        }
        finally
        {
            watch.EndCapture();
            if (capture is null || (capture.Ticks == 0 && purpose == Purpose.Hit))
            {
                Forget(step, hasRecord: capture is not null);
            }
        }

        if (Steps.Steps is [.., var listed] && listed == step)
        {
            results.Add(capture);
            Amend(_ => Ended(step, take, capture));
        }

        return capture;
    }

    /// <summary>Changes what is said of the last step.</summary>
    public void Amend(Func<Step, Step> change) =>
        Note(log => log with { Steps = [.. log.Steps.SkipLast(1), change(log.Steps[^1])] });

    public void Note(Func<StepLog, StepLog> change)
    {
        Steps = change(Steps);
        if (IsListed && Steps.Steps.Count > 0)
        {
            Steps.Write(folder);
        }
    }

    /// <summary>The modes in the steps so far, just as a replay of the folder will give them.</summary>
    public Analysis Identify()
    {
        watch.Announce("Finding the modes so far");
        var analysis = Pipeline.Replay([folder.Location], new ReplaySettings(), stop);
        watch.Show(Estimate.Of(analysis.Result));
        return analysis;
    }

    /// <summary>What the rig will do with the run's own config.</summary>
    public RigPlan Plan() => session.Plan(config);

    private Step Ended(Step step, Take take, CaptureResult capture)
    {
        // Only a procedure that chooses its own level makes up for a capture that clipped.
        bool isSpoilt = take.BacksOff && (capture.IsClipped || capture.Outcome == Outcome.Aborted);
        return step with
        {
            Used = step.Used && !isSpoilt && (capture.Outcome == Outcome.Done || capture.Ticks >= FewestUsedSamples),
            Samples = (int)capture.Ticks,
            Seconds = capture.Ticks * watch.View.Snapshot(0)!.PeriodSeconds,
            Remark = capture.Cause
                ?? (isSpoilt ? $"{capture.FullestSensor} clipped."
                    : capture.BackedOff ? $"It ramped out early, because {capture.FullestSensor} had little room left."
                    : null),
        };
    }

    private void Forget(Step step, bool hasRecord)
    {
        if (hasRecord)
        {
            File.Delete(folder.PathOf(step.File));
        }

        Note(log => log with { Steps = [.. log.Steps.SkipLast(1)] });
        if (IsListed && Steps.Steps.Count == 0)
        {
            File.Delete(folder.PathOf(StepLog.FileName));
        }
    }
}
