namespace Rig.Acquisition.Settings;

/// <summary>What the drive and the sensors share: how volts become a named quantity in the record.</summary>
internal abstract class ChannelSettings
{
    public const double MostVolts = 1000;

    protected ChannelSettings(Section section, string defaultName)
    {
        Section = section;
        Name = section.Text("name", defaultName);
        Unit = section.Text("unit", "V");
        UnitsPerVolt = section.Number("units_per_v", 1, -1e12, 1e12);
        section.Require(Math.Abs(UnitsPerVolt) >= 1e-12, "units_per_v", "must be at least 1e-12 in size");
    }

    public string Name { get; }

    public string Unit { get; }

    public double UnitsPerVolt { get; }

    /// <summary>For rules that span tables, so that they name this one's line.</summary>
    public Section Section { get; }
}

/// <summary>The [drive] table. Volts are about the output's neutral level.</summary>
internal sealed class DriveSettings : ChannelSettings
{
    public DriveSettings(Section section)
        : base(section, "drive")
    {
        LimitVolts = section.Number("limit_v", 1.5, 0.001, MostVolts);
        RampSeconds = section.Number("ramp_s", 0.25, 0, 60);
        SettleSeconds = section.Number("settle_s", 0.5, 0, 60);
        ResumesSchedule = section.Flag("resume_schedule", false);
    }

    /// <summary>No excitation or override takes the output further from neutral.</summary>
    public double LimitVolts { get; }

    /// <summary>The length of the ramp in, and of the ramp out.</summary>
    public double RampSeconds { get; }

    /// <summary>
    /// How long the output rests at neutral before the amplifier is enabled, for a capacitor to charge.
    /// </summary>
    public double SettleSeconds { get; }

    /// <summary>Whether the daemon takes up a schedule that its restart cut short, with nobody there.</summary>
    public bool ResumesSchedule { get; }
}

internal enum SensorRole
{
    Response,

    /// <summary>It measures what goes into the structure: a load cell, or the drive looped back.</summary>
    Force,
}

/// <summary>One [[sensor]] table. Volts are about the input's mid-scale.</summary>
internal sealed class SensorSettings : ChannelSettings
{
    public const int MostSensors = 8;

    public SensorSettings(Section section, int index)
        : base(section, index == 0 ? "response" : $"response{index + 1}")
    {
        Channel = section.Integer("channel", index, 0, MostSensors - 1);
        Role = section.Choice("role", SensorRole.Response);
        ZeroVolts = section.Number("zero_v", 0, -MostVolts, MostVolts);
        AbortVolts = section.OptionalNumber("abort_v", 0.001, MostVolts);
    }

    /// <summary>The converter's input, from 0.</summary>
    public int Channel { get; }

    public SensorRole Role { get; }

    /// <summary>The reading at rest.</summary>
    public double ZeroVolts { get; }

    /// <summary>A reading this far from <see cref="ZeroVolts"/> ends the run.</summary>
    public double? AbortVolts { get; }
}
