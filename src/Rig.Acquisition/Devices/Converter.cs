namespace Rig.Acquisition.Devices;

/// <summary>The codes of an ADC or DAC, with the middle code at zero volts.</summary>
/// <param name="Bits">Its resolution.</param>
/// <param name="SpanVolts">From code 0 to one past the highest code.</param>
internal readonly record struct Converter(int Bits, double SpanVolts)
{
    public int MiddleCode => 1 << (Bits - 1);

    public int HighestCode => (1 << Bits) - 1;

    public double StepVolts => SpanVolts / (1 << Bits);

    public VoltRange Range => new(Volts(0), Volts(HighestCode));

    public double Volts(int code) => (code - MiddleCode) * StepVolts;

    /// <summary>The nearest code, clipped to the range.</summary>
    public int Code(double volts) => (int)Math.Clamp(Math.Round(volts / StepVolts) + MiddleCode, 0, HighestCode);
}
