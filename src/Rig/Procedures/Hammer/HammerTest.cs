using Rig.Acquisition.Capturing;
using Rig.Acquisition.Settings;
using Rig.Procedures.Conducting;
using Rig.Procedures.Watching;
using Rig.Results;
using Rig.Runs;

namespace Rig.Procedures.Hammer;

/// <summary>
/// Leads a person from point to point. Each hit is one capture, which is judged at once; a bad one stays in the folder,
/// with its reason, and is left out of the fit.
/// </summary>
internal sealed class HammerTest(Conductor run)
{
    /// <summary>After this many bad hits in a row, the fault is in the rig or its settings.</summary>
    private const int MostBadHits = 20;

    private readonly HammerSettings settings = run.Config.Hammer;
    private readonly HammerDesk desk = run.Watch.Desk!;
    private readonly HashSet<string> skipped = [];
    private (string Text, bool IsGood)? verdict;
    private int badHits;
    private bool isOver;

    private string? NextPoint =>
        Points().FirstOrDefault(point => !point.Skipped && point.Hits < settings.Hits)?.Name;

    public void Conduct()
    {
        run.Note(log => log with { Points = settings.Points });
        while (!isOver)
        {
            var orders = desk.During(Await, run.Stop);
            run.Stop.ThrowIfCancellationRequested();
            foreach (var order in orders)
            {
                Obey(order);
            }
        }

        if (!run.Steps.Steps.Any(step => step.Used))
        {
            string cause = $"No good hit was recorded. {run.Steps.Ending}".TrimEnd();
            throw new EarlyEndException(new(run.Steps.Ending is null ? Outcome.Stopped : Outcome.Failed, cause, 0, []));
        }
    }

    private List<PointStatus> Points()
    {
        var hits = run.Steps.Steps.Where(step => step.Used).CountBy(step => step.Point!).ToDictionary();
        return [.. settings.Points.Select(name =>
            new PointStatus(name, hits.GetValueOrDefault(name), skipped.Contains(name)))];
    }

    private HammerStatus Status(HammerPhase phase, string? point) =>
        new(phase, settings.Hits, Points(), point, verdict?.Text, verdict?.IsGood);

    private void Await(CancellationToken interrupt)
    {
        if (NextPoint is { } point)
        {
            AwaitHit(point, interrupt);
            return;
        }

        run.Watch.Announce("Every point is done", Status(HammerPhase.Review, null));
        double seconds = run.Config.Rig.IsInRealTime ? settings.ReviewSeconds : 0;
        isOver = !interrupt.WaitHandle.WaitOne(TimeSpan.FromSeconds(seconds));
    }

    private void AwaitHit(string point, CancellationToken interrupt)
    {
        var status = Status(HammerPhase.Arming, point);
        var (index, own) = status.Points.Index().First(one => one.Item.Name == point);
        string place = $"point {point}, hit {own.Hits + 1} of {settings.Hits}";
        run.Watch.Announce($"Hammer at {place}", status);
        var capture = run.Capture(Take.OfHit(run.Config, index), Purpose.Hit, interrupt);
        if (capture.Outcome == Outcome.Failed)
        {
            throw new EarlyEndException(capture);
        }

        if (capture.Outcome == Outcome.Stopped)
        {
            return;
        }

        if (capture.Outcome == Outcome.Done && capture.Ticks < settings.RecordTicks)
        {
            End($"No hit came within {settings.WaitSeconds} s. If there was one, lower hammer.trigger_v.");
            return;
        }

        string? flaw = Flaw(capture);
        if (capture.Ticks > 0)
        {
            run.Amend(step => step with { Used = flaw is null, Remark = flaw });
        }

        string unit = run.Config.Sensors.First(sensor => sensor.Role == SensorRole.Force).Unit;
        verdict = flaw is null
            ? ($"Kept {place}, with a peak of {Digits.Plain(capture.Hit!.Peak, 3)} {unit}.", true)
            : ($"Rejected {place}. {flaw}", false);
        run.Watch.Say(verdict.Value.Text);
        badHits = flaw is null ? 0 : badHits + 1;
        if (badHits == MostBadHits)
        {
            End($"{MostBadHits} hits in a row were rejected, and the last for this reason: {flaw}");
        }
        else if (flaw is null)
        {
            ShowModesAt(point);
        }
    }

    // Nothing is driven, so an abort level that a hit passes ends that hit, and not the test.
    private static string? Flaw(CaptureResult capture) =>
        capture.IsClipped ? $"It was an overload: {capture.FullestSensor} clipped. Hit more softly, or lower its gain."
        : capture.Outcome == Outcome.Aborted
            ? $"It was an overload: {capture.FullestSensor} passed its abort level. Hit more softly."
        : capture.Hit!.Flaw;

    /// <summary>One point's hits bound the work, however many points there are.</summary>
    private void ShowModesAt(string point)
    {
        string[] paths =
            [.. run.Steps.Steps.Where(step => step.Used && step.Point == point)
                .Select(step => run.Folder.PathOf(step.File))];
        var quietly = new ReplaySettings { Options = new() { Threads = 1 } };
        run.Watch.ShowLater(end => Estimate.Of(Pipeline.Replay(paths, quietly, end).Result));
    }

    private void Obey(HammerOrder order)
    {
        if (order.Action == HammerAction.Finish)
        {
            isOver = true;
        }
        else if (order.Action == HammerAction.Skip && NextPoint is { } next)
        {
            skipped.Add(next);
            run.Watch.Say($"Skipped point {next}.");
        }
        else if (order.Action == HammerAction.Redo
            && (order.Point ?? run.Steps.Steps.LastOrDefault(step => step.Used)?.Point) is { } point)
        {
            Step Redone(Step step) =>
                step.Used && step.Point == point ? step with { Used = false, Remark = "The point was redone." } : step;
            run.Note(log => log with { Steps = [.. log.Steps.Select(Redone)], Ending = null });
            skipped.Remove(point);
            (isOver, badHits) = (false, 0);
            run.Watch.Say($"Point {point} is to be hit again.");
        }
    }

    private void End(string why)
    {
        run.Note(log => log with { Ending = why });
        isOver = true;
    }
}
