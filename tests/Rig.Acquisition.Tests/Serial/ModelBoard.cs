using System.Buffers.Binary;
using Rig.Acquisition.Serial;

namespace Rig.Acquisition.Tests.Serial;

/// <summary>
/// A board in virtual time, at 1 kHz with one channel that reads the low ten bits of the code applied. It lets the
/// host meet more patterns of loss than the emulator has time for, and it allocates nothing once it is running.
/// It speaks as the first firmware did, and has no guard of its own, so whatever stops it is the host's doing.
/// </summary>
internal sealed class ModelBoard(VirtualClock clock) : ISerialLink
{
    private const int Slots = 300;
    private const int Batch = 8;

    private readonly FrameReader reader = new();
    private readonly Queue<byte> toHost = new(1 << 16);
    private readonly ushort[] codes = new ushort[1 << 17];
    private int filled;
    private int sampled;
    private int sent;
    private byte pass;
    private byte wantedPass;

    public string Name => "/dev/model";

    public BoardState State { get; private set; }

    public byte Version { get; init; } = BoardInfo.KnownVersion;

    public Func<bool> IsDeaf { get; set; } = () => false;

    /// <summary>How many times each frame arrives, whichever way it goes.</summary>
    public Func<int> Copies { get; set; } = () => 1;

    /// <summary>What it prints all the time, as another sketch might.</summary>
    public byte[] Chatter { get; init; } = [];

    /// <summary>Whether a message from the board is lost, given how many ticks it has sampled.</summary>
    public Func<int, bool> IsMute { get; set; } = _ => false;

    /// <summary>Whether what it has sent is held up on the way.</summary>
    public Func<bool> IsDelayed { get; set; } = () => false;

    public double ClockErrorPpm { get; init; }

    public int Sampled => sampled;

    public bool IsClosed { get; private set; }

    public void Write(ArraySegment<byte> bytes)
    {
        foreach (byte value in bytes)
        {
            var message = reader.Take(value);
            for (int copies = message.IsEmpty || IsDeaf() ? 0 : Copies(); copies > 0; copies--)
            {
                Obey(message);
            }
        }
    }

    public int Read(Span<byte> bytes, double waitSeconds)
    {
        clock.Seconds += 0.001 / (1 + (ClockErrorPpm / 1e6));
        if (State == BoardState.Running && !IsDeaf())
        {
            State = ++sampled == filled ? BoardState.Underrun : State;
            SendSamples(evenIfFew: false);
        }

        Chatter.CopyTo(bytes);
        int count = Chatter.Length;
        bool delayed = IsDelayed();
        while (!delayed && count < bytes.Length && toHost.TryDequeue(out bytes[count]))
        {
            count++;
        }

        return count;
    }

    public void Dispose() => IsClosed = true;

    private void Obey(ReadOnlySpan<byte> message)
    {
        switch ((MessageType)message[0])
        {
            case MessageType.Hello:
                Send([0x81, .. "RIG"u8, Version, 0x00, 0x24, 0xF4, 0x00, .. new byte[8], 0, 6, 200, 0, 4, 8, 10]);
                break;
            case MessageType.Configure:
                (State, filled, sampled, sent, pass, wantedPass) = (BoardState.Armed, 0, 0, 0, 0, 0);
                byte[] lags = [160, 0, 0, 0, 0, 0, 0, 0];
                Send([0x82, message[1], 0, .. message[2..6], Slots % 256, Slots / 256, 12, 128, .. lags]);
                break;
            case MessageType.Start:
                State = State == BoardState.Armed ? BoardState.Running : State;
                break;
            case MessageType.Stop:
                State = BoardState.Stopped;
                break;
            default:
                TakeDrive(StreamHeader.Read(message, MessageType.Drive)!.Value, message[StreamHeader.PayloadStart..]);
                break;
        }

        if (State > BoardState.Running)
        {
            Send([0x84, (byte)State, (byte)sampled, (byte)(sampled >> 8), 0, 0, 0, 0, 0, 0]);
        }
    }

    private void TakeDrive(StreamHeader header, ReadOnlySpan<byte> payload)
    {
        if (header.WantedPass != pass)
        {
            (pass, sent) = (header.WantedPass, sampled + (short)(header.Wanted - sampled));
        }

        int first = filled + (short)(header.First - filled);
        if (first > filled && header.Pass == wantedPass)
        {
            wantedPass++;
        }

        while (first <= filled && filled < first + (payload.Length / 2))
        {
            codes[filled] = BinaryPrimitives.ReadUInt16LittleEndian(payload[(2 * (filled - first))..]);
            filled++;
        }

        SendSamples(evenIfFew: payload.IsEmpty || first > filled);
    }

    private void SendSamples(bool evenIfFew)
    {
        Span<byte> message = stackalloc byte[Frame.MostMessageBytes];
        for (; evenIfFew || sampled - sent >= Batch; evenIfFew = false)
        {
            new StreamHeader(pass, (ushort)sent, wantedPass, (ushort)filled).Write(message, MessageType.Samples);
            int length = StreamHeader.PayloadStart;
            for (; sent < sampled && length < message.Length; length += 2)
            {
                BinaryPrimitives.WriteUInt16LittleEndian(message[length..], (ushort)(codes[sent++] % 1024));
            }

            Send(message[..length]);
        }
    }

    private void Send(ReadOnlySpan<byte> message)
    {
        Span<byte> frame = stackalloc byte[Frame.MostBytes];
        int length = Frame.Seal(message, frame);
        for (int i = 0, end = IsMute(sampled) ? 0 : Copies() * length; i < end; i++)
        {
            toHost.Enqueue(frame[i % length]);
        }
    }
}
