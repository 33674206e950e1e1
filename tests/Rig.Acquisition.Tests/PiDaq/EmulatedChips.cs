using System.Device.Spi;

namespace Rig.Acquisition.Tests.PiDaq;

/// <summary>A chip on an SPI bus, clocked bit by bit. Each transfer takes its bits' time and the kernel's.</summary>
internal abstract class EmulatedChip(SpiConnectionSettings settings, VirtualClock clock) : SpiDevice
{
    private const double KernelSeconds = 8e-6;

    public override SpiConnectionSettings ConnectionSettings => settings;

    /// <summary>Called as each transfer begins, to stall or to fail it.</summary>
    public Action BeforeTransfer { get; set; } = () => { };

    /// <summary>How many times slower than asked the bus is clocked, as when a Pi's core clock has fallen.</summary>
    public Func<double> Slowness { get; set; } = () => 1;

    protected bool TakesDataOnRisingEdge => settings.Mode is SpiMode.Mode0 or SpiMode.Mode3;

    public override void Read(Span<byte> buffer) => throw new NotSupportedException();

    public override void Write(ReadOnlySpan<byte> buffer) => TransferFullDuplex(buffer, stackalloc byte[buffer.Length]);

    public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        BeforeTransfer();
        clock.Seconds += KernelSeconds;
        readBuffer.Clear();
        for (int bit = 0; bit < 8 * writeBuffer.Length; bit++)
        {
            clock.Seconds += Slowness() / settings.ClockFrequency;
            readBuffer[bit / 8] |= (byte)(Clock((writeBuffer[bit / 8] >> (7 - (bit % 8))) & 1) << (7 - (bit % 8)));
        }

        Deselect();
        clock.Seconds += KernelSeconds;
    }

    /// <summary>One whole clock cycle: takes the bit on MOSI and returns the one on MISO.</summary>
    protected abstract int Clock(int input);

    protected abstract void Deselect();
}

/// <summary>
/// An MCP3208 or MCP3008: a start bit, the mode and channel, a clock that ends the sampling, a null bit, the result.
/// </summary>
internal sealed class EmulatedAdc(
    SpiConnectionSettings settings, VirtualClock clock, int bits, double reference, Func<int, double> pinVolts)
    : EmulatedChip(settings, clock)
{
    private int sinceStart = -1;
    private int request;
    private int code;

    /// <summary>When false, MISO floats high.</summary>
    public bool Present { get; set; } = true;

    protected override int Clock(int input)
    {
        sinceStart += sinceStart >= 0 ? 1 : input;
        if (sinceStart is >= 1 and <= 4)
        {
            request = (request << 1) | input;
        }
        else if (sinceStart == 5)
        {
            Assert.True(TakesDataOnRisingEdge && request >= 0b1000, "A single-ended read in mode 0 or 3 was expected.");
            code = (int)Math.Clamp(Math.Round(pinVolts(request & 0b111) / reference * (1 << bits)), 0, (1 << bits) - 1);
        }

        // Until the null bit the output is off, and a driver must not trust what it reads.
        return !Present || sinceStart < 6 ? 1 : (code >> (bits + 6 - sinceStart)) & 1;
    }

    protected override void Deselect() => (sinceStart, request) = (-1, 0);
}

/// <summary>A DAC that takes 16-bit words.</summary>
internal abstract class EmulatedDac(SpiConnectionSettings settings, VirtualClock clock) : EmulatedChip(settings, clock)
{
    private int word;
    private int count;

    /// <summary>Called after each word.</summary>
    public Action Changed { get; set; } = () => { };

    /// <summary>An output as a share of the reference. One that is powered down is pulled to 0 V.</summary>
    public abstract double Output(int channel);

    protected abstract void Latch(int value);

    protected override int Clock(int input)
    {
        word = count++ < 16 ? (word << 1) | input : word;
        return 0;
    }

    protected override void Deselect()
    {
        if (count >= 16)
        {
            Latch(word);
            Changed();
        }

        (word, count) = (0, 0);
    }
}

/// <summary>An MCP4921 or MCP4922 with LDAC low. Its outputs are at 0 V until they are first written.</summary>
internal sealed class EmulatedMcp492x(
    SpiConnectionSettings settings, VirtualClock clock, int channels) : EmulatedDac(settings, clock)
{
    private readonly double[] outputs = new double[channels];

    public override double Output(int channel) => outputs[channel];

    protected override void Latch(int value)
    {
        if (TakesDataOnRisingEdge && value >> 15 < outputs.Length)
        {
            outputs[value >> 15] = (value & 0x1000) == 0
                ? 0
                : (value & 0xFFF) / 4096.0 * ((value & 0x2000) == 0 ? 2 : 1);
        }
    }
}

/// <summary>
/// An AD5328 as another program might leave it: powered down, at twice the gain, and holding its outputs.
/// </summary>
internal sealed class EmulatedAd5328(SpiConnectionSettings settings, VirtualClock clock) : EmulatedDac(settings, clock)
{
    private readonly int[] inputRegisters = new int[8];
    private readonly int[] dacRegisters = new int[8];
    private int gainBits = 0b11;
    private int poweredDown = 0xFF;
    private bool transparent;

    public override double Output(int channel) =>
        ((poweredDown >> channel) & 1) == 1
            ? 0
            : dacRegisters[channel] / 4096.0 * (1 + ((gainBits >> (channel / 4)) & 1));

    protected override void Latch(int value)
    {
        Assert.False(TakesDataOnRisingEdge, "The AD5328 takes data on the falling edge.");
        switch (value >> 13)
        {
            case 0b100:
                gainBits = (value >> 4) & 0b11;
                break;
            case 0b101:
                transparent = (value & 0b11) == 0;
                break;
            case 0b110:
                poweredDown = value & 0xFF;
                break;
            case 0b111:
                Array.Clear(inputRegisters);
                Array.Clear(dacRegisters);
                break;
            default:
                inputRegisters[value >> 12] = value & 0xFFF;
                break;
        }

        if (transparent)
        {
            inputRegisters.CopyTo(dacRegisters, 0);
        }
    }
}
