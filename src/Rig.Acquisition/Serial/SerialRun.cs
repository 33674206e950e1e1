using Rig.Acquisition.Devices;

namespace Rig.Acquisition.Serial;

/// <summary>
/// One run on a board that has been configured: primes it, starts it, keeps it fed, stops it when its samples are
/// overdue, and names what ends it early.
/// </summary>
internal sealed class SerialRun(
    Connection connection, TickStream stream, IClock clock, double periodSeconds, SerialSettings settings)
{
    /// <summary>
    /// A bad line is the likely reason to stop, so a STOP is repeated far more often than other requests.
    /// </summary>
    public const double StopRetrySeconds = 0.005;

    private const double PollSeconds = 0.025;

    private double startDueAt = double.NegativeInfinity;
    private double? overdueSeconds;

    /// <summary>What the board said when it ended the run; null if it has not been heard to.</summary>
    public BoardStatus? Ending { get; private set; }

    private bool IsStopping => overdueSeconds is not null && Ending is null;

    private double IntervalSeconds => IsStopping ? StopRetrySeconds : PollSeconds;

    public void Play(CancellationToken stop)
    {
        var sinceProgress = new Patience(clock, settings.AnswerSeconds);
        var sinceNewest = new Patience(clock, settings.WatchSeconds, longestStepSeconds: 2 * PollSeconds);
        while (!stream.IsFinished && !stop.IsCancellationRequested)
        {
            // A board that has stopped by itself still holds its last samples, so they are fetched first.
            if (sinceProgress.HasRunOut() || Ending?.State == BoardState.Reset || IsEndedAndFetched())
            {
                EndEarly(stop);
                return;
            }

            Send();
            var (received, newest, wasPrimed) = (stream.Received, stream.Newest, stream.IsPrimed);
            Receive();
            if (stream.Received > received)
            {
                sinceProgress.Renew();
            }

            if (stream.Newest > newest || !wasPrimed)
            {
                sinceNewest.Renew();
            }

            // The age of the oldest sample that is missing. On a noisy line it grows even while others trickle in.
            if (sinceNewest.HasRunOut(headStartSeconds: (stream.Newest - stream.Received) * periodSeconds))
            {
                overdueSeconds ??= stream.Received * periodSeconds;
            }
        }
    }

    private bool IsEndedAndFetched() => Ending?.Sampled == (ushort)stream.Received;

    private void Send()
    {
        bool isDue = clock.Seconds >= connection.SentAt + IntervalSeconds;
        if (IsStopping)
        {
            // Nothing else is sent, as any other frame would keep the board's own silence timer from running out.
            if (isDue)
            {
                connection.SendAlone([(byte)MessageType.Stop]);
            }

            return;
        }

        if (isDue)
        {
            stream.Poll();
        }

        Span<byte> message = stackalloc byte[Frame.MostMessageBytes];
        while (stream.NextDrive(message) is > 0 and int length)
        {
            connection.Queue(message[..length]);
        }

        if (stream.IsPrimed && stream.Newest == 0 && Ending is null && clock.Seconds >= startDueAt)
        {
            connection.Queue([(byte)MessageType.Start]);
            startDueAt = clock.Seconds + PollSeconds;
        }

        connection.Flush();
    }

    private void Receive()
    {
        connection.Receive(connection.SentAt + IntervalSeconds - clock.Seconds);
        while (connection.NextMessage() is { IsEmpty: false } message)
        {
            stream.Take(message);
            if (BoardStatus.Read(message) is { HasEnded: true } status)
            {
                Ending ??= status;
            }
        }
    }

    private void EndEarly(CancellationToken stop)
    {
        if (Ending is { State: BoardState.Abort } abort)
        {
            stream.SenseLast(abort);
        }

        if (!stop.IsCancellationRequested)
        {
            throw new RigException(Cause());
        }
    }

    private string Cause()
    {
        const string Advice = "The host stalled, or the line lost too many bytes.";
        string board = $"The board on {connection.Name}";
        string lastSeen = $"{stream.Received * periodSeconds:0.000} s into the run";
        string when = $"{stream.Unwrap(Ending?.Sampled ?? 0) * periodSeconds:0.000} s into the run";
        return Ending?.State switch
        {
            null => $"{board} stopped answering {lastSeen}. Check its power and its cable.",
            BoardState.Reset =>
                $"{board} was reset {lastSeen}. Check its power supply, and that nothing else opens the port.",
            BoardState.Underrun => $"{board} ran out of drive samples (an underrun) {when}, and went to neutral. "
                + $"{Advice} A lower rate gives the board's buffer longer.",
            BoardState.Silence => $"{board} went to neutral {when}, after 0.2 s of silence from the host "
                + $"or of samples that did not reach it. {Advice}",
            BoardState.Late => $"{board} missed a tick (an overrun) {when}, and went to neutral. Lower the rate.",
            BoardState.Abort => $"{board} found a sensor past its abort level {when}, and went to neutral.",
            _ when overdueSeconds is { } from =>
                $"{board} was stopped {when}, because its samples from {from:0.000} s on had not come within "
                + $"{settings.WatchSeconds} s. Check the cable, and keep it away from the amplifier's.",
            _ => $"{board} was stopped {when} by another program.",
        };
    }
}
