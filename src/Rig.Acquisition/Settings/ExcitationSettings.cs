namespace Rig.Acquisition.Settings;

internal enum ExcitationKind
{
    Multisine,
    Noise,
}

internal enum Phases
{
    Random,
    Schroeder,
    LowCrest,
}

internal enum Slope
{
    Flat,

    /// <summary>Equal power in each octave of a band.</summary>
    Pink,
}

internal enum Distribution
{
    Gaussian,
    Binary,
}

/// <summary>The [excitation] table.</summary>
internal sealed class ExcitationSettings
{
    private const int FewestPeriodTicks = 8;

    // One period is held in memory, and transformed many times to lower its crest factor.
    private const int MostPeriodTicks = 1 << 18;

    /// <summary>A run to a precision needs time for one short survey, with its two ramps.</summary>
    private const int FewestDesignedRamps = 2, FewestDesignedTicks = 256;

    public ExcitationSettings(
        Section section, ExperimentSettings experiment, DriveSettings drive, ProcedureSettings procedure)
    {
        Section = section;
        double rateHz = experiment.RateHz;
        Kind = section.Choice("kind", ExcitationKind.Multisine);
        Seed = section.Integer("seed", 1, 0, int.MaxValue);
        bool isDesigned = procedure.Kind == ProcedureKind.Precision;
        double usualPeak = isDesigned ? drive.LimitVolts : Math.Min(1, drive.LimitVolts);
        PeakVolts = section.Number("peak_v", usualPeak, 1e-6, ChannelSettings.MostVolts);
        bool needsBand = (isDesigned || Kind == ExcitationKind.Multisine) && !section.Has("tones_hz");
        Band = section.Band("band_hz", needsBand ? [rateHz / 500, rateHz / 5] : null);
        TonesHz = section.Numbers("tones_hz", 10_000, 1e-6, ExperimentSettings.HighestRateHz);
        Slope = section.Choice("spectrum", Slope.Flat);
        Phases = section.Choice("phases", Phases.Random);
        double usualTicks = Math.Clamp(experiment.DurationSeconds * rateHz / 4, FewestPeriodTicks, MostPeriodTicks / 4);
        PeriodTicks =
            (int)Math.Round(rateHz * section.Number("period_s", Math.Floor(usualTicks + 1e-6) / rateHz, 1e-6, 86_400));
        PeriodSeconds = PeriodTicks / rateHz;
        Distribution = section.Choice("distribution", Distribution.Gaussian);

        section.Require(PeakVolts <= drive.LimitVolts, "peak_v", $"is above drive.limit_v, {drive.LimitVolts} V");
        section.Require(Band is null || TonesHz is null, "tones_hz", "cannot be given with band_hz");
        section.Require(!(Band?.HighHz >= rateHz / 2), "band_hz", $"must stay below half the rate, {rateHz / 2:G6} Hz");
        if (isDesigned)
        {
            double least = (FewestDesignedRamps * drive.RampSeconds) + (FewestDesignedTicks / rateHz);
            section.Require(
                TonesHz is null, "tones_hz", "cannot be given for a run to a precision, which needs a band");
            experiment.Section.Require(
                experiment.DurationSeconds >= least,
                "duration_s",
                $"is the most that a run to a precision may take, and must be at least {least:G3} s");
        }

        if (Kind == ExcitationKind.Multisine)
        {
            CheckMultisine(section, experiment);
        }
        else
        {
            section.Require(TonesHz is null, "tones_hz", "is for a multisine, not for noise");
            section.Require(Slope == Slope.Flat, "spectrum", "can be pink only for a multisine");
            section.Require(
                !((Band?.HighHz - Band?.LowHz) * experiment.DurationSeconds < 1),
                "band_hz",
                $"must be at least {1 / experiment.DurationSeconds:G6} Hz wide for a run of this length");
        }
    }

    /// <summary>For a rig's own rules, so that they name this table's line.</summary>
    public Section Section { get; }

    public ExcitationKind Kind { get; }

    public int Seed { get; }

    /// <summary>The furthest that the drive goes from neutral.</summary>
    public double PeakVolts { get; }

    public (double LowHz, double HighHz)? Band { get; }

    public IReadOnlyList<double>? TonesHz { get; }

    public Slope Slope { get; }

    public Phases Phases { get; }

    /// <summary>The multisine's period, rounded to whole ticks. Its tones are multiples of one over this.</summary>
    public double PeriodSeconds { get; }

    public Distribution Distribution { get; }

    public int PeriodTicks { get; }

    /// <summary>The multisine's tones, as rising counts of cycles in a period.</summary>
    public int[] Harmonics()
    {
        if (Band is not var (lowHz, highHz))
        {
            return [.. TonesHz!.Select(hz => (int)Math.Round(hz * PeriodSeconds)).Order()];
        }

        const double Slack = 1e-6;
        int first = Math.Max(1, (int)Math.Ceiling((lowHz * PeriodSeconds) - Slack));
        int last = (int)Math.Floor((highHz * PeriodSeconds) + Slack);
        return [.. Enumerable.Range(first, Math.Clamp(last - first + 1, 0, MostPeriodTicks))];
    }

    private void CheckMultisine(Section section, ExperimentSettings experiment)
    {
        int ticks = PeriodTicks;
        bool fits = ticks is >= FewestPeriodTicks and <= MostPeriodTicks;
        section.Require(
            fits, "period_s", $"gives {ticks} samples, and a period has from {FewestPeriodTicks} to {MostPeriodTicks}");
        section.Require(
            ticks <= experiment.Ticks,
            "period_s",
            $"is longer than experiment.duration_s, {experiment.DurationSeconds} s");
        if (!fits)
        {
            return;
        }

        int[] harmonics = Harmonics();
        string key = TonesHz is null ? "band_hz" : "tones_hz";
        string grid = $"tones are multiples of {1 / PeriodSeconds:G6} Hz, so lengthen excitation.period_s";
        section.Require(harmonics.Length > 0, key, $"holds no tone: {grid}");
        section.Require(
            harmonics.All(h => 2L * h < ticks), key, $"must stay below half the rate, {experiment.RateHz / 2:G6} Hz");
        section.Require(harmonics.All(h => h > 0), key, $"has a tone that rounds to 0 Hz: {grid}");
        section.Require(
            harmonics.Distinct().Count() == harmonics.Length, key, $"has two tones that round to the same one: {grid}");
    }
}
