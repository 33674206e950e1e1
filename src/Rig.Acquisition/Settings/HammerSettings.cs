namespace Rig.Acquisition.Settings;

/// <summary>The [hammer] table. Volts are the force sensor's, about its level at rest.</summary>
internal sealed class HammerSettings
{
    public const string Table = "hammer";
    public const int MostPoints = 500;
    public const int MostHits = 50;

    private const int FewestRecordTicks = 128;
    private const int UsualRecordTicks = 1024;
    private const int MostRecordTicks = 1 << 20;

    /// <summary>The force's level at rest and its noise are measured on the samples before the hit.</summary>
    private const int FewestLeadTicks = 16;

    public HammerSettings(Section section, ExperimentSettings experiment)
    {
        double rateHz = experiment.RateHz;
        ListsPoints = section.Has("points");
        Points = section.Texts("points", MostPoints) ?? ["1"];
        Hits = section.Integer("hits", 3, 1, MostHits);
        DrivingPoint = section.OptionalText("driving_point");
        TriggerVolts = section.OptionalNumber("trigger_v", 1e-6, ChannelSettings.MostVolts);
        WeakestVolts = section.OptionalNumber("weakest_v", 1e-6, ChannelSettings.MostVolts);
        double recordTicks = rateHz * section.OptionalNumber("record_s", 1e-4, 86_400)
            ?? Math.Clamp(2 * rateHz, UsualRecordTicks, MostRecordTicks);
        RecordTicks = (int)Math.Min(Math.Round(recordTicks), int.MaxValue);
        double leadTicks = rateHz * section.OptionalNumber("pre_trigger_s", 0, 60) ?? RecordTicks / 40;
        LeadTicks = (int)Math.Max(Math.Round(leadTicks), FewestLeadTicks);
        WaitSeconds = section.Number("wait_s", 300, 1, 3600);
        ReviewSeconds = section.Number("review_s", 15, 0, 3600);

        section.Require(Points.Distinct().Count() == Points.Count, "points", "names a point twice");
        section.Require(
            DrivingPoint is null || Points.Contains(DrivingPoint), "driving_point", "must be one of hammer.points");
        section.Require(
            RecordTicks is >= FewestRecordTicks and <= MostRecordTicks,
            "record_s",
            $"gives {RecordTicks} samples, and a hit has from {FewestRecordTicks} to {MostRecordTicks}");
        section.Require(LeadTicks <= RecordTicks / 2, "pre_trigger_s", "must be at most half of hammer.record_s");
        section.Require(!(WeakestVolts < TriggerVolts), "weakest_v", "is under hammer.trigger_v");
    }

    /// <summary>The places to hit, in order.</summary>
    public IReadOnlyList<string> Points { get; }

    /// <summary>False if the one point is only the default.</summary>
    public bool ListsPoints { get; }

    /// <summary>How many good hits each point needs.</summary>
    public int Hits { get; }

    /// <summary>The point at which the first response sensor sits, if that is one of them.</summary>
    public string? DrivingPoint { get; }

    /// <summary>Null to follow the converter's range.</summary>
    public double? TriggerVolts { get; }

    /// <summary>Null to follow the converter's range.</summary>
    public double? WeakestVolts { get; }

    /// <summary>The length of a hit's record, with the ticks before the trigger.</summary>
    public int RecordTicks { get; }

    /// <summary>How many ticks before the trigger are kept.</summary>
    public int LeadTicks { get; }

    /// <summary>How long a hit is waited for.</summary>
    public double WaitSeconds { get; }

    /// <summary>How long a point can still be redone after the last hit.</summary>
    public double ReviewSeconds { get; }
}
