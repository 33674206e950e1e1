namespace Rig.Acquisition.Settings;

internal enum ProcedureKind
{
    /// <summary>The excitation as it is given, once.</summary>
    Single,

    /// <summary>A drive that Rig designs, until every damping is known well enough.</summary>
    Precision,

    /// <summary>The excitation at a series of rising levels.</summary>
    Levels,

    /// <summary>Hits with an instrumented hammer, and no drive.</summary>
    Hammer,

    /// <summary>Taps or ambient motion, with no drive and no measured force.</summary>
    Listen,
}

/// <summary>The [procedure] table: how a run is conducted.</summary>
internal sealed class ProcedureSettings
{
    public const string Table = "procedure";
    public const int MostLevels = 20;
    public const double FinestPercent = 0.001;
    public const double CoarsestPercent = 50;

    private const double UsualPercent = 2;
    private const int UsualLevels = 5;

    /// <summary>A window with fewer ticks has too few spectral lines to fit.</summary>
    private const int FewestWindowTicks = 256;

    public ProcedureSettings(Section section, ExperimentSettings experiment)
    {
        var implied = section.Has("precision_percent") ? ProcedureKind.Precision
            : section.Has("levels") ? ProcedureKind.Levels
            : ProcedureKind.Single;
        Kind = section.Choice("kind", implied);
        Precision = section.Number("precision_percent", UsualPercent, FinestPercent, CoarsestPercent) / 100;
        SurveySeconds = section.OptionalNumber("survey_s", 0.001, 86_400);
        Levels = section.Integer("levels", UsualLevels, 2, MostLevels);
        LowestLevel = section.Number("lowest_level", 0.0625, 0.001, 0.9);
        ChecksAliasing = section.Flag("check_aliasing", false);
        ForgetSeconds = section.OptionalNumber("forget_s", 0.001, 86_400);

        section.Require(
            Drives || !ChecksAliasing, "check_aliasing", "needs a drive, which a hammer test and listening lack");
        section.Require(
            Kind == ProcedureKind.Single || ForgetSeconds is null,
            "forget_s",
            $"is for a single run, not for kind = \"{Spelling.Of(Kind)}\"");
        section.Require(
            !(ForgetSeconds * experiment.RateHz < FewestWindowTicks),
            "forget_s",
            $"must be at least {FewestWindowTicks / experiment.RateHz:G3} s at this rate");
        section.Require(
            !(ForgetSeconds > experiment.DurationSeconds),
            "forget_s",
            $"is longer than experiment.duration_s, {experiment.DurationSeconds} s");
        section.Require(
            Kind != ProcedureKind.Precision || !(SurveySeconds > experiment.DurationSeconds),
            "survey_s",
            $"is longer than experiment.duration_s, {experiment.DurationSeconds} s");
    }

    public ProcedureKind Kind { get; }

    public bool Drives => Kind is not (ProcedureKind.Hammer or ProcedureKind.Listen);

    /// <summary>The largest standard deviation of a damping ratio that will do, as a share of that ratio.</summary>
    public double Precision { get; }

    /// <summary>How long the whole band is searched for weak modes; null to follow the duration.</summary>
    public double? SurveySeconds { get; }

    public int Levels { get; }

    /// <summary>The first of the levels, as a share of the excitation's peak.</summary>
    public double LowestLevel { get; }

    public bool ChecksAliasing { get; }

    /// <summary>The age at which the live modes forget a sample; null if they never do.</summary>
    public double? ForgetSeconds { get; }
}
