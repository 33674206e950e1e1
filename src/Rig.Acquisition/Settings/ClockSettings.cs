namespace Rig.Acquisition.Settings;

/// <summary>
/// What is known of the oscillator that times a rig's ticks. Every frequency is off by as much as it is.
/// </summary>
/// <param name="ErrorPpm">How much faster than its nominal rate it runs.</param>
/// <param name="UncertaintyPpm">One standard deviation of its rate, after that correction.</param>
internal sealed record ClockSettings(double ErrorPpm, double UncertaintyPpm)
{
    // A tolerance of ±a with nothing else known has a deviation of a/√3 (JCGM 100:2008, 4.3.7).

    /// <summary>A ceramic resonator within ±0.5 %.</summary>
    public const double ResonatorPpm = 2900;

    /// <summary>A crystal within ±100 ppm, as in a computer or a sound card.</summary>
    public const double CrystalPpm = 60;

    /// <summary>What some degrees of warmth do to a resonator after it has been measured.</summary>
    private const double MeasuredResonatorPpm = 200;

    private const double MostPpm = 20_000;

    /// <summary>Simulated time.</summary>
    public static ClockSettings Exact { get; } = new(0, 0);

    /// <summary>Its true rate over its nominal one.</summary>
    internal double Ratio => 1 + (ErrorPpm / 1e6);

    /// <param name="section">The rig's own table.</param>
    /// <param name="unmeasuredPpm">The uncertainty of a clock whose error is not given.</param>
    public static ClockSettings Read(Section section, double unmeasuredPpm)
    {
        double error = section.Number("clock_error_ppm", 0, -MostPpm, MostPpm);
        double usual = error == 0 ? unmeasuredPpm : Math.Min(unmeasuredPpm, MeasuredResonatorPpm);
        return new(error, section.Number("clock_uncertainty_ppm", usual, 0, MostPpm));
    }
}
