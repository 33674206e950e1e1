using System.Text.Json;
using Rig.Daemon.Runs;
using Rig.Procedures.Watching;

namespace Rig.Daemon;

/// <param name="Id">The run.</param>
/// <param name="Live">Its latest samples.</param>
/// <param name="Run">Its modes so far, and what it is doing.</param>
internal sealed record CaptureStatus(string Id, LiveFrame? Live = null, LiveStatus? Run = null);

/// <summary>All that the daemon is doing.</summary>
/// <param name="Revision">Changes whenever a run does.</param>
/// <param name="MostUploadBytes">The limit for one upload.</param>
/// <param name="Alerts">What went wrong and has not been dismissed, oldest first.</param>
/// <param name="Problem">The alerts and the rig's problem as one text; null when all is well.</param>
/// <param name="RigProblem">Why the rig cannot be reached now.</param>
/// <param name="Capture">The run that is moving the rig.</param>
/// <param name="Identifying">The run that is being fitted.</param>
/// <param name="Monitor">The schedule in force.</param>
/// <param name="Resumable">The schedule that ended unasked, and can be taken up again.</param>
internal sealed record Status(
    string Revision,
    long MostUploadBytes,
    IReadOnlyList<Alert> Alerts,
    string? Problem = null,
    string? RigProblem = null,
    CaptureStatus? Capture = null,
    IdentifyStatus? Identifying = null,
    ScheduleStatus? Monitor = null,
    SchedulePlan? Resumable = null);

/// <summary>
/// Sends the status as server-sent events. Each event is whole and each client fetches the latest when it is ready
/// for one, so a slow client skips events, nothing is queued for it, and nobody waits on it.
/// </summary>
internal sealed class StatusFeed(Station station)
{
    public const int MostClients = 64;

    private const int FramesPerHeartbeat = 10;
    private static readonly TimeSpan FrameTime = TimeSpan.FromMilliseconds(200);

    private readonly string start = Guid.NewGuid().ToString("N")[..8];
    private readonly Lock gate = new();
    private (long MadeAt, byte[] Bytes) latest = (0, []);
    private int clients;

    public Status Now()
    {
        // A schedule raises its alert before it ends, so in this order no status shows it gone with nothing said.
        var monitor = station.Schedule.Status;
        var alerts = station.Alerts.Standing;
        string? rig = station.Captures.Problem;
        string problem = string.Join('\n', alerts.Select(alert => alert.Message).Append(rig).Distinct()).Trim();
        return new(
            $"{start}-{station.Store.Revision}",
            station.Options.MostUploadBytes,
            alerts,
            problem.Length > 0 ? problem : null,
            rig,
            station.Captures.Current is var (id, watch)
                ? new CaptureStatus(id, LiveFrame.Of(watch.View), watch.Status)
                : null,
            station.Identifications.Current,
            monitor,
            station.Schedule.Ended);
    }

    public async Task Stream(HttpResponse response, CancellationToken end)
    {
        try
        {
            if (Interlocked.Increment(ref clients) > MostClients)
            {
                throw new Refusal(
                    StatusCodes.Status503ServiceUnavailable,
                    $"{MostClients} clients are following the events already.");
            }

            response.ContentType = "text/event-stream";
            using var timer = new PeriodicTimer(FrameTime);
            byte[] sent = [];
            int frames = 0;
            do
            {
                byte[] next = LatestEvent();
                if (frames++ % FramesPerHeartbeat == 0 || !next.AsSpan().SequenceEqual(sent))
                {
                    await response.Body.WriteAsync(sent = next, end);
                }
            }
            while (await timer.WaitForNextTickAsync(end));
        }
        catch (OperationCanceledException)
        {
            // The client left, or the daemon is stopping.
        }
        finally
        {
            Interlocked.Decrement(ref clients);
        }
    }

    /// <summary>One event serves all the clients that ask at about the same time.</summary>
    private byte[] LatestEvent()
    {
        lock (gate)
        {
            if (latest.Bytes.Length == 0 || TimeProvider.System.GetElapsedTime(latest.MadeAt) > FrameTime * 0.8)
            {
                byte[] status = JsonSerializer.SerializeToUtf8Bytes(Now(), ApiJson.Default.Status);
                latest = (TimeProvider.System.GetTimestamp(), [.. "event: status\ndata: "u8, .. status, .. "\n\n"u8]);
            }

            return latest.Bytes;
        }
    }
}
