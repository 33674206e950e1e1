using System.Buffers.Binary;
using Rig.Acquisition.Devices;

namespace Rig.Acquisition.Serial;

/// <summary>
/// The host's end of the two streams: codes to the board and samples from it, each sent again when lost. The board
/// applies exactly these codes or stops, so each sample is handed on with the code that was sent for its tick.
/// </summary>
/// <param name="slots">How many ticks the board can hold, and so how far the codes run ahead of the samples.</param>
/// <param name="channels">How many sensors are sampled.</param>
/// <param name="dac">The output's codes.</param>
/// <param name="adc">The sensors' codes.</param>
/// <param name="drive">
/// The volts to play. Neutral follows them, so that the board never runs dry before it is stopped.
/// </param>
/// <param name="sink">Takes the drive's ticks.</param>
internal sealed class TickStream(int slots, int channels, Converter dac, Converter adc, IDrive drive, ITickSink sink)
{
    /// <summary>PWM cannot give code 0, and without it the range is the same on both sides.</summary>
    public const int LowestCode = 1;

    private const int MostCodes = StreamHeader.MostPayloadBytes / sizeof(ushort);

    private readonly ushort[] codes = new ushort[slots];
    private long generated;
    private long sent;
    private byte pass;
    private byte wantedPass;
    private bool answerDue;

    /// <summary>Whether both streams carry a <see cref="StreamSum"/>.</summary>
    public bool IsSummed { get; init; }

    public long Received { get; private set; }

    /// <summary>
    /// How many ticks the board is known to have sampled, which is more than were received behind a gap.
    /// </summary>
    public long Newest { get; private set; }

    /// <summary>Whether the board has said that its buffer is full, so that it may start.</summary>
    public bool IsPrimed { get; private set; }

    public bool IsFinished => Received >= drive.Ticks;

    /// <summary>How often either side has had to go back.</summary>
    public long Repeats { get; private set; }

    /// <summary>
    /// Has an empty DRIVE sent if no other is due. The board answers it, which brings to light a lost last frame.
    /// </summary>
    public void Poll() => answerDue = true;

    /// <summary>Writes a DRIVE message if one is due, and returns its length or 0.</summary>
    public int NextDrive(Span<byte> message)
    {
        int count = (int)Math.Min(MostCodes, Received + slots - sent);
        if (count == 0 && !answerDue)
        {
            return 0;
        }

        // While priming there are no samples to carry the board's acknowledgement, so a poll follows the codes.
        answerDue = count > 0 && !IsPrimed;
        GenerateUpTo(sent + count);
        new StreamHeader(pass, (ushort)sent, wantedPass, (ushort)Received).Write(message, MessageType.Drive);
        var payload = message[StreamHeader.PayloadStart..];
        for (int i = 0; i < count; i++)
        {
            BinaryPrimitives.WriteUInt16LittleEndian(payload[(i * sizeof(ushort))..], codes[sent++ % slots]);
        }

        int length = StreamHeader.PayloadStart + (count * sizeof(ushort));
        return IsSummed ? StreamSum.Append(message, length) : length;
    }

    /// <summary>Takes a message, and ignores it unless it is a SAMPLES that can be true.</summary>
    public void Take(ReadOnlySpan<byte> message)
    {
        message = IsSummed ? StreamSum.Strip(message) : message;
        if (IsFinished || StreamHeader.Read(message, MessageType.Samples) is not { } header)
        {
            return;
        }

        var (count, leftOver) = Math.DivRem(message.Length - StreamHeader.PayloadStart, channels + 1);
        long first = Unwrap(header.First);
        long wanted = Unwrap(header.Wanted);
        if (leftOver != 0 || first + count > wanted || wanted < Received || wanted > generated)
        {
            return;
        }

        Newest = Math.Max(Newest, first + count);
        TakeAcknowledgement(header.WantedPass, wanted);
        if (first > Received)
        {
            AskAgain(header.Pass);
            return;
        }

        while (Received < first + count && !IsFinished)
        {
            Deliver(
                message.Slice(StreamHeader.PayloadStart + ((int)(Received - first) * (channels + 1)), channels + 1));
        }
    }

    /// <summary>Passes on the reading at which the board aborted, for when its tick could not be fetched.</summary>
    public void SenseLast(BoardStatus abort)
    {
        if (abort.Tripped is var (channel, code) && channel < channels)
        {
            sink.Sense(Unwrap(abort.Sampled) - 1, channel, adc.Volts(code));
        }
    }

    /// <summary>A tick's whole number, from the 16 bits of it that a message holds.</summary>
    public long Unwrap(ushort tick) => Received + (short)(tick - Received);

    private void TakeAcknowledgement(byte boardsWantedPass, long wanted)
    {
        IsPrimed |= wanted >= slots;
        sent = Math.Max(sent, wanted);
        if (boardsWantedPass == (byte)(pass + 1))
        {
            pass++;
            sent = wanted;
            Repeats++;
        }
    }

    // One gap spoils every frame behind it, so a new pass is asked for only once. The asking itself may be lost.
    private void AskAgain(byte boardsPass)
    {
        answerDue = true;
        if (boardsPass == wantedPass)
        {
            wantedPass++;
            Repeats++;
        }
    }

    private void GenerateUpTo(long end)
    {
        Span<double> volts = stackalloc double[(int)Math.Max(0, end - generated)];
        volts[drive.Read(volts)..].Clear();
        foreach (double value in volts)
        {
            codes[generated++ % slots] = (ushort)Math.Max(LowestCode, dac.Code(value));
        }
    }

    private void Deliver(ReadOnlySpan<byte> slot)
    {
        Span<double> readings = stackalloc double[channels];
        for (int channel = 0; channel < channels; channel++)
        {
            int topBits = (slot[^1] >> (2 * (channels - 1 - channel))) & 3;
            readings[channel] = adc.Volts((topBits << 8) | slot[channel]);
        }

        sink.Add(Received, 0, dac.Volts(codes[Received % slots]), readings);
        Received++;
    }
}
