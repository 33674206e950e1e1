using System.Device.Gpio;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Enabling;

internal enum ActiveLevel
{
    High,
    Low,
}

/// <summary>The keys of a rig's table that name a GPIO pin as the amplifier's enable line.</summary>
internal sealed class EnableSettings(Section section)
{
    public int? Pin { get; } = section.OptionalInteger("enable_pin", 0, 511);

    public int Chip { get; } = section.Integer("enable_chip", 0, 0, 63);

    public PinValue On { get; } = section.Choice("enable_level", ActiveLevel.High) == ActiveLevel.High;

    /// <summary>Takes the pin and switches the amplifier off. Null if the config names no pin.</summary>
    public IEnableLine? Open() => Pin is null ? null : GpioEnableLine.Open(this);
}
