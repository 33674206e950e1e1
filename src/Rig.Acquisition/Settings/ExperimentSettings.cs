namespace Rig.Acquisition.Settings;

/// <summary>The [experiment] table: how fast and for how long.</summary>
internal sealed class ExperimentSettings
{
    public const double HighestRateHz = 1e6;

    private const int FewestTicks = 32;
    private const long MostTicks = 50_000_000;

    public ExperimentSettings(Section section)
    {
        Section = section;
        double? rateHz = section.OptionalNumber("rate_hz", 0.1, HighestRateHz, section.Has("period_s") ? null : 1000);
        double? periodSeconds = section.OptionalNumber("period_s", 1 / HighestRateHz, 10);
        DurationSeconds = section.Number("duration_s", 10, 0.001, 86_400);
        section.Require(
            rateHz is null || periodSeconds is null, "period_s", "says the same as rate_hz: give only one of them");
        RateHz = rateHz ?? 1 / periodSeconds!.Value;
        PeriodSeconds = periodSeconds ?? 1 / RateHz;
        Ticks = (long)Math.Round(DurationSeconds * RateHz);
        section.Require(
            Ticks is >= FewestTicks and <= MostTicks,
            "duration_s",
            $"gives {Ticks} samples at {RateHz:G6} Hz, and a run has from {FewestTicks} to {MostTicks}");
    }

    /// <summary>For a rig's own rules, so that they name this table's line.</summary>
    public Section Section { get; }

    public double RateHz { get; }

    /// <summary>The period asked for. A rig's timer may give a slightly different one.</summary>
    public double PeriodSeconds { get; }

    /// <summary>The time at full level, between the two ramps.</summary>
    public double DurationSeconds { get; }

    public long Ticks { get; }
}
