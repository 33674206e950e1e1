using static System.Buffers.Binary.BinaryPrimitives;

namespace Rig.Acquisition.Serial;

// The messages of firmware-bridge/PROTOCOL.md. Each Read takes a whole message, and gives null for any other kind.
internal enum MessageType : byte
{
    Hello = 0x01,
    Configure = 0x02,
    Drive = 0x03,
    Start = 0x04,
    Stop = 0x05,
    Info = 0x81,
    Plan = 0x82,
    Samples = 0x83,
    Status = 0x84,
}

internal enum BoardState : byte
{
    Reset,
    Armed,
    Running,
    Stopped,
    Underrun,
    Silence,
    Late,
    Abort,
}

internal enum BoardOutput : byte
{
    Dac,
    Pwm,
}

internal enum Refusal : byte
{
    None,
    Request,
    Slow,
    Adc,
    Link,
    Buffer,
}

/// <summary>The board's answer to HELLO. If its version is another, the rest is zero.</summary>
internal readonly record struct BoardInfo(
    int Version, uint ClockHz, int BufferBytes, int MostChannels, int PinCount, int AdcBits)
{
    public const int KnownVersion = 1;

    private const int GuardFeature = 1;

    /// <summary>Whether it enforces the abort levels, and sums its streams. The first firmware did neither.</summary>
    public bool HasGuard { get; init; }

    public static BoardInfo? Read(ReadOnlySpan<byte> message) => message switch
    {
        [(byte)MessageType.Info, (byte)'R', (byte)'I', (byte)'G', not KnownVersion and var version, ..] =>
            new(version, 0, 0, 0, 0, 0),
        [(byte)MessageType.Info, (byte)'R', (byte)'I', (byte)'G', _, .. { Length: >= 19 } rest] =>
            new(
                KnownVersion,
                ReadUInt32LittleEndian(rest),
                ReadUInt16LittleEndian(rest[12..]),
                rest[16],
                rest[17],
                rest[18])
            {
                HasGuard = rest.Length > 19 && (rest[19] & GuardFeature) != 0,
            },
        _ => null,
    };
}

/// <summary>The ADC's codes at which a run goes on, both ends included.</summary>
internal readonly record struct CodeRange(ushort Least, ushort Most)
{
    public static CodeRange None => new(1, 0);
}

internal sealed record BoardRequest(uint PeriodCycles, BoardOutput Output, IReadOnlyList<int> Pins)
{
    public const int MostChannels = 4;

    /// <summary>One range for each pin, if the board has the guard.</summary>
    public IReadOnlyList<CodeRange>? Allowed { get; init; }

    /// <param name="tag">Comes back in the plan, to tell it from the answer to an earlier request.</param>
    public byte[] ToMessage(byte tag)
    {
        const int PinsStart = 8, RangesStart = PinsStart + MostChannels, RangeBytes = 4;
        byte[] message = new byte[RangesStart + (Allowed is null ? 0 : MostChannels * RangeBytes)];
        (message[0], message[1]) = ((byte)MessageType.Configure, tag);
        WriteUInt32LittleEndian(message.AsSpan(2), PeriodCycles);
        (message[6], message[7]) = ((byte)Output, (byte)Pins.Count);
        for (int i = 0; i < Pins.Count; i++)
        {
            message[PinsStart + i] = (byte)Pins[i];
            if (Allowed is not null)
            {
                var range = message.AsSpan(RangesStart + (i * RangeBytes));
                WriteUInt16LittleEndian(range, Allowed[i].Least);
                WriteUInt16LittleEndian(range[2..], Allowed[i].Most);
            }
        }

        return message;
    }
}

/// <summary>What the board will do. After a refusal, the period is the nearest that it would accept.</summary>
internal readonly record struct BoardPlan(
    Refusal Refusal, uint PeriodCycles, int Slots, int OutputBits, ulong PackedLags)
{
    public static BoardPlan? Read(ReadOnlySpan<byte> message, byte tag) =>
        message is [(byte)MessageType.Plan, var answered, var refusal, .. { Length: >= 16 } rest] && answered == tag
            ? new(
                (Refusal)refusal,
                ReadUInt32LittleEndian(rest),
                ReadUInt16LittleEndian(rest[4..]),
                rest[6],
                ReadUInt64LittleEndian(rest[8..]))
            : null;

    /// <summary>From the output's update to the instant at which this channel is held.</summary>
    public int LagCycles(int channel) => (ushort)(PackedLags >> (16 * channel));
}

internal readonly record struct BoardStatus(BoardState State, ushort Sampled, int Overruns, int BadFrames)
{
    /// <summary>The first reading that was outside its range, if the board has the guard and there was one.</summary>
    public (int Channel, int Code)? Tripped { get; init; }

    public bool HasEnded => State is not (BoardState.Armed or BoardState.Running);

    public static BoardStatus? Read(ReadOnlySpan<byte> message) =>
        message is [(byte)MessageType.Status, var state, .. { Length: >= 8 } rest]
            ? new(
                (BoardState)state,
                ReadUInt16LittleEndian(rest),
                ReadUInt16LittleEndian(rest[4..]),
                ReadUInt16LittleEndian(rest[6..]))
            {
                Tripped = rest.Length >= 11 && rest[8] > 0 ? (rest[8] - 1, ReadUInt16LittleEndian(rest[9..])) : null,
            }
            : null;
}

/// <summary>
/// Heads both DRIVE and SAMPLES: where the sender's own stream is, and what it wants next of the other.
/// </summary>
internal readonly record struct StreamHeader(byte Pass, ushort First, byte WantedPass, ushort Wanted)
{
    public const int Size = 6;
    public const int PayloadStart = 1 + Size;
    public const int MostPayloadBytes = 48;

    public static StreamHeader? Read(ReadOnlySpan<byte> message, MessageType type) =>
        message.Length >= PayloadStart && message[0] == (byte)type
            ? new(message[1], ReadUInt16LittleEndian(message[2..]), message[4], ReadUInt16LittleEndian(message[5..]))
            : null;

    public void Write(Span<byte> message, MessageType type)
    {
        message[0] = (byte)type;
        message[1] = Pass;
        WriteUInt16LittleEndian(message[2..], First);
        message[4] = WantedPass;
        WriteUInt16LittleEndian(message[5..], Wanted);
    }
}
