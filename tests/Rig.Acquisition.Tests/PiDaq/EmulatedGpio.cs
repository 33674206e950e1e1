using System.Device.Gpio;

namespace Rig.Acquisition.Tests.PiDaq;

/// <summary>One GPIO pin with a pull resistor, behind the library's own controller.</summary>
/// <param name="pulledTo">The pin's level while nothing drives it.</param>
internal sealed class EmulatedGpio(PinValue pulledTo) : GpioDriver
{
    private PinMode pinMode = PinMode.Input;

    // As a program that crashed may have left the output's latch.
    private PinValue latched = !pulledTo;

    public PinValue Level => pinMode == PinMode.Output ? latched : pulledTo;

    /// <summary>Called after each change.</summary>
    public Action Changed { get; set; } = () => { };

    public bool IsBroken { get; set; }

    protected override int PinCount => 28;

    /// <summary>What the kernel does at a reset, and with strict_gpiod when the pin's holder dies.</summary>
    public void Release() => SetPinMode(0, PinMode.Input);

    protected override void OpenPin(int pinNumber)
    {
    }

    protected override void ClosePin(int pinNumber) => Release();

    protected override void SetPinMode(int pinNumber, PinMode mode) => SetPinMode(pinNumber, mode, latched);

    protected override void SetPinMode(int pinNumber, PinMode mode, PinValue initialValue)
    {
        (pinMode, latched) = (mode, initialValue);
        Changed();
    }

    protected override PinMode GetPinMode(int pinNumber) => pinMode;

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override PinValue Read(int pinNumber) => Level;

    protected override void Write(int pinNumber, PinValue value) =>
        SetPinMode(pinNumber, pinMode, IsBroken ? throw new IOException("Error 19") : value);

    protected override WaitForEventResult WaitForEvent(
        int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
        throw new NotSupportedException();

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) => throw new NotSupportedException();

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        throw new NotSupportedException();
}
