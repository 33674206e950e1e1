using Rig.Acquisition.Devices;

namespace Rig.Acquisition.Serial;

/// <summary>Whole, checked messages over a link, which it owns.</summary>
internal sealed class Connection(ISerialLink link, IClock clock) : IDisposable
{
    private readonly FrameReader reader = new();
    private readonly byte[] incoming = new byte[4096];
    private readonly byte[] outgoing = new byte[4096];
    private int taken;
    private int received;
    private int queued;

    public string Name => link.Name;

    public long BadFrames => reader.BadFrames;

    public bool HasHeardBytes { get; private set; }

    /// <summary>When bytes were last written, by the clock.</summary>
    public double SentAt { get; private set; }

    public void Queue(ReadOnlySpan<byte> message)
    {
        if (queued + Frame.MostBytes > outgoing.Length)
        {
            Flush();
        }

        queued += Frame.Seal(message, outgoing.AsSpan(queued));
    }

    /// <summary>
    /// Sends a message at once, behind a zero that ends any part of a frame that the board is holding.
    /// </summary>
    public void SendAlone(ReadOnlySpan<byte> message)
    {
        Flush();
        outgoing[queued++] = 0;
        Queue(message);
        Flush();
    }

    public void Flush()
    {
        if (queued > 0)
        {
            link.Write(new ArraySegment<byte>(outgoing, 0, queued));
            queued = 0;
            SentAt = clock.Seconds;
        }
    }

    /// <summary>Waits for bytes, unless <see cref="NextMessage"/> has some left.</summary>
    public void Receive(double waitSeconds)
    {
        if (taken == received)
        {
            received = link.Read(incoming, waitSeconds);
            taken = 0;
            HasHeardBytes |= received > 0;
        }
    }

    /// <summary>The next message that has been received, or nothing. It is valid until the next call.</summary>
    public ReadOnlySpan<byte> NextMessage()
    {
        ReadOnlySpan<byte> message = [];
        while (message.IsEmpty && taken < received)
        {
            message = reader.Take(incoming[taken++]);
        }

        return message;
    }

    /// <summary>
    /// Repeats a request until a message is recognised as its answer. Null if none comes, or if stopped.
    /// </summary>
    public T? Ask<T>(
        ReadOnlySpan<byte> request,
        Func<ReadOnlySpan<byte>, T?> recognise,
        (double RetrySeconds, double LimitSeconds) timing,
        CancellationToken stop)
        where T : struct
    {
        var patience = new Patience(clock, timing.LimitSeconds);
        double retryAt = clock.Seconds;
        while (!stop.IsCancellationRequested && !patience.HasRunOut())
        {
            if (clock.Seconds >= retryAt)
            {
                SendAlone(request);
                retryAt = SentAt + timing.RetrySeconds;
            }

            Receive(retryAt - clock.Seconds);
            while (NextMessage() is { IsEmpty: false } message)
            {
                if (recognise(message) is { } answer)
                {
                    return answer;
                }
            }
        }

        return null;
    }

    public void Dispose() => link.Dispose();
}
