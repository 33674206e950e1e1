using Rig.Acquisition;
using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Settings;
using Rig.Identification;
using Rig.Procedures.Aliasing;
using Rig.Procedures.Conducting;
using Rig.Procedures.Drift;
using Rig.Procedures.Hammer;
using Rig.Procedures.Levels;
using Rig.Procedures.Precision;
using Rig.Procedures.Watching;
using Rig.Records;
using Rig.Results;
using Rig.Runs;
using Rig.Shapes;

namespace Rig.Procedures;

/// <summary>
/// The list of procedures. Each has two halves: one conducts the captures into a run's folder, and the other makes the
/// result from that folder alone. A live run uses both, so a replay gives exactly its result.
/// </summary>
internal static class Procedure
{
    /// <summary>
    /// Makes a run's captures. It throws only before anything has moved; every later end is in the result, with the
    /// output neutral and all that was recorded in the folder.
    /// </summary>
    /// <param name="bench">The rig.</param>
    /// <param name="config">What to do.</param>
    /// <param name="folder">Where to keep it.</param>
    /// <param name="watch">Where it can be followed.</param>
    /// <param name="geometryPath">A geometry for the shapes, which is copied into the folder.</param>
    /// <param name="stop">Ends the run at once.</param>
    public static CaptureResult Conduct(
        Bench bench, Config config, RunFolder folder, RunWatch watch, string? geometryPath, CancellationToken stop) =>
        bench.Hold(session => Conduct(new(config, session, folder, watch, stop), geometryPath), stop);

    /// <summary>The same on a rig that is held already.</summary>
    public static CaptureResult Conduct(Conductor run, string? geometryPath)
    {
        try
        {
            if (geometryPath is not null)
            {
                File.WriteAllBytes(run.Folder.GeometryPath, File.ReadAllBytes(geometryPath));
                run.Note(log => log with { Geometry = Path.GetFileName(geometryPath) });
            }

            MakeCaptures(run);
            return run.Last! with { Outcome = Outcome.Done, Cause = null, Ticks = run.Ticks };
        }
        catch (EarlyEndException end)
        {
            return end.Capture with { Ticks = run.Ticks };
        }
        catch (OperationCanceledException) when (run.Last is not null)
        {
            return new(Outcome.Stopped, "It was stopped on request.", run.Ticks, []);
        }
        catch (Exception error) when (run.Last is not null && error is (RigException or SettingsException
            or IdentificationException or RecordException or IOException or UnauthorizedAccessException))
        {
            return new(Outcome.Failed, string.Join(' ', run.Last!.Cause, error.Message).Trim(), run.Ticks, []);
        }
    }

    /// <summary>Identifies files or run folders of one structure together, with what their procedure adds.</summary>
    public static Analysis Replay(IReadOnlyList<string> paths, ReplaySettings settings, CancellationToken cancellation)
    {
        if (paths is not [var path] || StepLog.Read(new RunFolder(path)) is not { } log)
        {
            return DriftReview.Of(Pipeline.Replay(paths, settings, cancellation), paths[0], settings, cancellation);
        }

        var folder = new RunFolder(path);
        var geometry = settings.Geometry
            ?? (log.Geometry is { } name ? GeometryFile.Read(folder.GeometryPath, name) : null);
        var review = new Review(folder, log, settings with { Geometry = geometry }, cancellation);
        var analysis = log.Precision is { } precision ? PrecisionReview.Of(review, precision)
            : log.Kind == Spelling.Of(ProcedureKind.Levels) ? LevelReview.Of(review)
            : log.Kind == Spelling.Of(ProcedureKind.Hammer) ? HammerReview.Of(review)
            : DriftReview.Of(review.Fit(review.Used), review.Folder.RecordPath, settings, cancellation);
        return WithSteps(AliasReview.Of(analysis, review), review);
    }

    private static void MakeCaptures(Conductor run)
    {
        var (config, procedure) = (run.Config, run.Config.Procedure);
        bool isDesigned = procedure.Kind == ProcedureKind.Precision;
        double duration = config.Experiment.DurationSeconds;
        double checkSeconds =
            Math.Min(isDesigned ? new SurveyTime(config).Longest : duration, AliasCheck.Share * duration);
        switch (procedure.Kind)
        {
            case ProcedureKind.Precision:
                new PrecisionRun(run, procedure.ChecksAliasing ? AliasCheck.TicksFor(config, checkSeconds) : 0)
                    .Conduct();
                break;
            case ProcedureKind.Levels:
                LevelSeries.Conduct(run);
                break;
            case ProcedureKind.Hammer:
                new HammerTest(run).Conduct();
                break;
            default:
                run.Play(Take.Of(config), Purpose.Main, procedure.Drives ? "Exciting" : "Listening");
                break;
        }

        if (procedure.ChecksAliasing)
        {
            AliasCheck.Conduct(run, checkSeconds, mayRepeat: !isDesigned);
        }
    }

    /// <summary>Lists the steps, and among the records every other one for which the rig was driven.</summary>
    private static Analysis WithSteps(Analysis analysis, Review review)
    {
        var (log, fitted) = (review.Log, analysis.Document.Records);
        var others = log.Steps.Where(step => step.PeakVolts is not null && fitted.All(one => one.Name != step.File))
            .Select(step => new RecordEntry(step.File, step.Samples ?? 0, Fitted: false));
        return (analysis with
        {
            Document = analysis.Document with { Records = [.. fitted, .. others] },
            Header = analysis.Header ?? review.Load(review.Used[0]).Header,
        }).With(entry => entry with { Kind = log.Kind, Steps = log.Steps });
    }
}
