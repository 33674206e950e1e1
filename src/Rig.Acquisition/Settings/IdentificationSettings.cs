namespace Rig.Acquisition.Settings;

/// <summary>What a sensor measures. The value is the power of p in a mode's numerator.</summary>
internal enum SensorKind
{
    Displacement,
    Velocity,
    Acceleration,
}

/// <summary>The [identification] table. Whatever is left out is chosen from the data.</summary>
internal sealed class IdentificationSettings
{
    public IdentificationSettings(Section section, ExperimentSettings experiment)
    {
        Modes = section.OptionalInteger("modes", 1, 40);
        Band = section.Band("band_hz");
        Sensor = section.OptionalChoice<SensorKind>("sensor");
        DelaySeconds = section.OptionalNumber("delay_s", 0, 10);
        section.Require(
            !(Band?.HighHz > experiment.RateHz / 2),
            "band_hz",
            $"must not pass half the rate, {experiment.RateHz / 2:G6} Hz");
    }

    public int? Modes { get; }

    public (double LowHz, double HighHz)? Band { get; }

    public SensorKind? Sensor { get; }

    public double? DelaySeconds { get; }
}
