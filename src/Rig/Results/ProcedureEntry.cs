using System.Text.Json.Serialization;

namespace Rig.Results;

/// <summary>What a run did beyond one plain capture, and what came of it.</summary>
/// <param name="Kind">single, precision, levels or hammer.</param>
/// <param name="Findings">The outcome, in sentences.</param>
/// <param name="Steps">Every capture, in order. Empty for a single one.</param>
internal sealed record ProcedureEntry(string Kind, IReadOnlyList<string> Findings, IReadOnlyList<Step> Steps)
{
    public PrecisionEntry? Precision { get; init; }

    public AliasingEntry? Aliasing { get; init; }

    public LevelsEntry? Levels { get; init; }

    /// <summary>Each mode against time, from a run that forgets.</summary>
    public IReadOnlyList<ModeTrack>? Drift { get; init; }
}

[JsonConverter(typeof(LowerCaseEnum<Purpose>))]
internal enum Purpose
{
    /// <summary>The config's own excitation.</summary>
    Main,

    /// <summary>A short burst that shows how far the level can rise.</summary>
    Trial,

    Survey,
    Focus,

    /// <summary>One of a series of levels.</summary>
    Level,

    /// <summary>A short run at another rate.</summary>
    Alias,

    Hit,
}

/// <summary>One capture of a run.</summary>
/// <param name="File">Its record's name in the run's folder.</param>
/// <param name="Purpose">What it was for.</param>
/// <param name="Used">Whether the run's modes are to be found from it.</param>
/// <param name="PeakVolts">The drive's level.</param>
/// <param name="Samples">How many it recorded; null while it is going on, or if the program died in it.</param>
/// <param name="Seconds">How long that is.</param>
/// <param name="Point">Where the hammer hit.</param>
/// <param name="Remark">Why it is not used, or ended early.</param>
internal sealed record Step(
    string File,
    Purpose Purpose,
    bool Used,
    double? PeakVolts = null,
    int? Samples = null,
    double? Seconds = null,
    string? Point = null,
    string? Remark = null);

/// <summary>Why a run to a precision ended short of it.</summary>
[JsonConverter(typeof(LowerCaseEnum<Obstacle>))]
internal enum Obstacle
{
    Time,
    Distortion,
    Range,
}

/// <param name="Target">The largest dampingStd that was asked for, as a share of dampingRatio.</param>
/// <param name="Reached">Whether every mode meets it.</param>
/// <param name="Missable">The weakest modes that would surely have been found.</param>
/// <param name="Worst">The largest such share among the modes.</param>
/// <param name="Obstacle">What stopped the run short of it.</param>
internal sealed record PrecisionEntry(
    double Target, bool Reached, IReadOnlyList<MissableMode> Missable, double? Worst = null, Obstacle? Obstacle = null);

/// <summary>A mode here could have been missed if its peak were lower than this at every output.</summary>
/// <param name="FrequencyHz">Its frequency.</param>
/// <param name="DampingRatio">The damping that is assumed.</param>
/// <param name="Peaks">For each output, the height of the peak in its unit for each of the input's.</param>
internal sealed record MissableMode(double FrequencyHz, double DampingRatio, IReadOnlyList<double> Peaks);

[JsonConverter(typeof(LowerCaseEnum<AliasVerdict>))]
internal enum AliasVerdict
{
    Confirmed,
    Aliased,
    Unseen,
}

/// <param name="RateHz">The rate of the check.</param>
/// <param name="Modes">One for each of the result's modes.</param>
internal sealed record AliasingEntry(double RateHz, IReadOnlyList<AliasFinding> Modes);

internal sealed record AliasFinding(
    double FrequencyHz, AliasVerdict Verdict, double? TrueFrequencyHz = null, double? TrueDampingRatio = null);

/// <param name="Linear">Whether no mode changes over the whole series.</param>
/// <param name="Modes">Each mode against the level.</param>
/// <param name="LinearUpToVolts">The highest level at which none has changed; null if the first two differ.</param>
internal sealed record LevelsEntry(bool Linear, IReadOnlyList<ModeTrack> Modes, double? LinearUpToVolts = null);

/// <summary>One mode as it changes with the level or with time.</summary>
/// <param name="Points">Its estimates, in order.</param>
/// <param name="AmplitudeOf">The output at which its amplitudes are given.</param>
internal sealed record ModeTrack(IReadOnlyList<TrackPoint> Points, ChannelEntry? AmplitudeOf = null);

/// <summary>One estimate of a mode.</summary>
internal sealed record TrackPoint(double FrequencyHz, double FrequencyStdHz, double DampingRatio, double DampingStd)
{
    /// <summary>The middle of the stretch that it comes from.</summary>
    public double? TimeSeconds { get; init; }

    public double? PeakVolts { get; init; }

    /// <summary>The RMS value of the mode's own motion.</summary>
    public double? Amplitude { get; init; }

    /// <summary>Whether it differs from the mode at the lowest levels.</summary>
    public bool? Changed { get; init; }

    public static TrackPoint Of(ModeEntry mode) =>
        new(mode.FrequencyHz, mode.FrequencyStdHz, mode.DampingRatio, mode.DampingStd);
}
