using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using Rig.Acquisition.Devices;

namespace Rig.Acquisition.Enabling;

/// <summary>
/// An enable line on a GPIO pin. It goes through the kernel's character device, which can let go of the pin when this
/// process dies. The library's default driver for a Pi writes the registers itself, and would leave the pin on.
/// </summary>
internal sealed class GpioEnableLine : IEnableLine
{
    private static readonly string[] PinDrivers = ["pinctrl_bcm2835", "pinctrl_rp1"];

    private readonly EnableSettings settings;
    private readonly GpioController controller;
    private readonly int pin;

    /// <param name="settings">They must name a pin.</param>
    /// <param name="driver">It is disposed with the line.</param>
    /// <param name="modules">The folder in which the kernel shows its modules' parameters.</param>
    public GpioEnableLine(EnableSettings settings, GpioDriver driver, string modules = "/sys/module")
    {
        this.settings = settings;
        pin = settings.Pin!.Value;
        Warnings = PinDrivers.Any(name => KeepsOutputs(Path.Combine(modules, name)))
            ? ["This kernel keeps a pin as it was when its program dies, so a crash would leave the amplifier enabled. "
                + "Add dtparam=strict_gpiod to /boot/firmware/config.txt, and reboot."]
            : [];
        controller = new GpioController(driver);
        try
        {
            // With its level given here, the pin never passes through the other one.
            Try(() => controller.OpenPin(pin, PinMode.Output, !settings.On));
        }
        catch (RigException)
        {
            controller.Dispose();
            throw;
        }
    }

    public IReadOnlyList<string> Warnings { get; }

    public static GpioEnableLine Open(EnableSettings settings)
    {
        string device = $"/dev/gpiochip{settings.Chip}";
        DeviceFile.Check(device, "gpio", () => "Check enable_chip, or remove enable_pin if there is no GPIO here.");
        try
        {
            return new GpioEnableLine(settings, Driver(settings.Chip));
        }
        catch (Exception error) when (IsGpioError(error))
        {
            throw new RigException($"Cannot open {device} for the enable line: {error.Message}", error);
        }
    }

    public void Set(bool on) => Try(() => controller.Write(pin, on ? settings.On : !settings.On));

    public void Dispose()
    {
        try
        {
            Set(false);
        }
        catch (RigException)
        {
            // The rig's Neutral has already reported a pin that cannot be written.
        }

        controller.Dispose();
    }

    private static GpioDriver Driver(int chip)
    {
        // Debian 12 has the first version of the library, and Debian 13 the second, whose driver is marked as new.
#pragma warning disable SDGPIO0001
        return NativeLibraries.Has("libgpiod.so.2") ? new LibGpiodDriver(chip)
            : NativeLibraries.Has("libgpiod.so.3") ? new LibGpiodV2Driver(chip)
            : throw new RigException(
                "The enable line needs libgpiod. Run 'sudo apt install libgpiod2', or libgpiod3 from Debian 13 on.");
#pragma warning restore SDGPIO0001
    }

    private static bool KeepsOutputs(string module)
    {
        string parameter = Path.Combine(module, "parameters", "persist_gpio_outputs");
        return File.Exists(parameter) && File.ReadAllText(parameter).StartsWith('Y');
    }

    // Each driver has exceptions of its own, and the second version's derive from nothing more exact.
    private static bool IsGpioError(Exception error) => error is not RigException;

    private void Try(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (IsGpioError(error))
        {
            throw new RigException(
                $"The enable line on GPIO {pin} cannot be set: {error.Message.TrimEnd('.')}. "
                + "Check enable_pin, and that no other program or overlay has that pin.",
                error);
        }
    }
}
