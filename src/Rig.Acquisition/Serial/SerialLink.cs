using System.IO.Ports;
using Rig.Acquisition.Devices;

namespace Rig.Acquisition.Serial;

/// <summary>
/// A serial port with a reader thread of its own. The port's DataReceived event is known to lose bytes, and its read
/// timeout needs the thread pool and throws, so the thread blocks on the port and the waiting is done here.
/// </summary>
internal sealed class SerialLink : ISerialLink
{
    private const int Baud = 500_000;
    private const int BusyOnUnix = 16;
    private const int BufferBytes = 16_384;
    private const int WriteTimeoutMilliseconds = 250;

    private readonly SerialPort port;
    private readonly Stream stream;
    private readonly byte[] buffer = new byte[BufferBytes];
    private readonly object gate = new();
    private int buffered;
    private Exception? failure;

    private SerialLink(SerialPort port)
    {
        this.port = port;
        stream = port.BaseStream;
        new Thread(ReadUntilClosed) { Name = "serial reader", IsBackground = true }.Start();
    }

    public string Name => port.PortName;

    public static SerialLink Open(string path)
    {
        DeviceFile.Check(path, "dialout", LostPort.Advice);

        // The kernel raises DTR on opening, which resets an Uno, and SerialPort then clears DTR and RTS. The bridge
        // needs neither, and asking for them would fail on a pseudo-terminal.
        var port = new SerialPort { BaudRate = Baud, WriteTimeout = WriteTimeoutMilliseconds };
        try
        {
            port.PortName = path;
            port.Open();
            return new SerialLink(port);
        }
        catch (Exception error) when (IsPortError(error))
        {
            port.Dispose();

            // SerialPort says "access denied" for every cause, and keeps the system's own error inside.
            var cause = error.GetBaseException();
            throw new RigException(
                cause.HResult == BusyOnUnix || (OperatingSystem.IsWindows() && cause is UnauthorizedAccessException)
                    ? $"{path} is in use by another program, such as a serial monitor."
                    : $"{path} is not a serial port that can run at {Baud} baud: {cause.Message.TrimEnd('.')}.",
                error);
        }
    }

    public void Write(ArraySegment<byte> bytes)
    {
        lock (gate)
        {
            // Writing to a port that has gone can make it hang when it is closed. The next read tells of the failure.
            if (failure is not null)
            {
                return;
            }
        }

        try
        {
            stream.Write(bytes.Array!, bytes.Offset, bytes.Count);
        }
        catch (TimeoutException)
        {
            // A port that stays blocked shows as a board that does not answer.
        }
        catch (Exception error) when (IsPortError(error))
        {
            Fail(error);
        }
    }

    public int Read(Span<byte> bytes, double waitSeconds)
    {
        lock (gate)
        {
            if (buffered == 0 && failure is null)
            {
                Monitor.Wait(gate, (int)Math.Ceiling(Math.Max(0, waitSeconds) * 1000));
            }

            if (buffered == 0 && failure is not null)
            {
                throw new RigException(
                    $"The serial port {Name} has gone, as if the board was unplugged or lost power. "
                    + $"{LostPort.Advice()}",
                    failure);
            }

            int count = Math.Min(buffered, bytes.Length);
            buffer.AsSpan(0, count).CopyTo(bytes);
            buffer.AsSpan(count..buffered).CopyTo(buffer);
            buffered -= count;
            Monitor.PulseAll(gate);
            return count;
        }
    }

    public void Dispose()
    {
        Fail(new ObjectDisposedException(Name));
        try
        {
            // The stream goes first, or closing a port whose device has gone can hang.
            stream.Dispose();
            port.Dispose();
        }
        catch (Exception error) when (IsPortError(error))
        {
            // The device has gone, and there is nothing left to close.
        }
    }

    private static bool IsPortError(Exception error) =>
        error is IOException or UnauthorizedAccessException or InvalidOperationException
            or ArgumentException or OperationCanceledException or TimeoutException;

    private void ReadUntilClosed()
    {
        byte[] chunk = new byte[BufferBytes / 4];
        try
        {
            while (stream.Read(chunk, 0, chunk.Length) is > 0 and int count && Keep(chunk.AsSpan(0, count)))
            {
            }

            Fail(new EndOfStreamException());
        }
        catch (Exception error) when (IsPortError(error))
        {
            Fail(error);
        }
    }

    private bool Keep(ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            while (buffered + bytes.Length > buffer.Length)
            {
                if (failure is not null)
                {
                    return false;
                }

                Monitor.Wait(gate);
            }

            bytes.CopyTo(buffer.AsSpan(buffered));
            buffered += bytes.Length;
            Monitor.PulseAll(gate);
            return failure is null;
        }
    }

    private void Fail(Exception error)
    {
        lock (gate)
        {
            failure ??= error;
            Monitor.PulseAll(gate);
        }
    }
}
