using System.Text.Json.Serialization;
using Rig.Identification;
using Rig.Records.Native;
using Rig.Records.Roles;

namespace Rig.Results;

/// <summary>
/// A result as <c>--json</c> prints it, a run folder stores it and the HTTP API serves it. Fields may be added within
/// a version, as optional ones; none is renamed or removed.
/// </summary>
internal sealed record ResultDocument
{
    public const int CurrentVersion = 1;

    public required int Version { get; init; }

    /// <summary>driven, responses, taps or ambient. Null only in a result that an earlier release stored.</summary>
    public string? Kind { get; init; }

    /// <summary>input or output; null unless the hammer or the sensors moved.</summary>
    public string? Roving { get; init; }

    /// <summary>The point of each entry of a shape; null if the points have no names.</summary>
    public IReadOnlyList<PointEntry>? ShapePoints { get; init; }

    /// <summary>Null unless one was given, or stood in the test's Universal Files.</summary>
    public GeometryEntry? Geometry { get; init; }

    /// <summary>The stretches of free motion that were fitted; null for other kinds of test.</summary>
    public IReadOnlyList<TapEntry>? Taps { get; init; }

    public required IReadOnlyList<ModeEntry> Modes { get; init; }

    public required IReadOnlyList<ModeEntry> Doubtful { get; init; }

    /// <summary>The modal assurance criterion between each two modes.</summary>
    public required IReadOnlyList<IReadOnlyList<double>> Mac { get; init; }

    public required double DelaySeconds { get; init; }

    public double? DelayStdSeconds { get; init; }

    /// <summary>Each output's own delay; null where <see cref="DelaySeconds"/> serves them all.</summary>
    public IReadOnlyList<double>? OutputDelaysSeconds { get; init; }

    public required IReadOnlyList<double> FitPercent { get; init; }

    /// <summary>
    /// For each output, in the band, from the spread between periods; null unless the input is periodic.
    /// </summary>
    public IReadOnlyList<double>? NoiseRms { get; init; }

    /// <summary>
    /// For each output, what repeats in the band but is not linear; null unless the input is periodic.
    /// </summary>
    public IReadOnlyList<double>? DistortionRms { get; init; }

    /// <summary>Null unless the inputs repeat.</summary>
    public double? InputPeriodSeconds { get; init; }

    /// <summary>Null if there were none.</summary>
    public IReadOnlyList<AccidentEntry>? Accidents { get; init; }

    /// <summary>Null unless the user added or struck a mode.</summary>
    public EditsEntry? Edits { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>A fixed word for each of <see cref="Warnings"/>, in the same order.</summary>
    public required IReadOnlyList<string> WarningCodes { get; init; }

    public required IReadOnlyList<ChannelEntry> Inputs { get; init; }

    public required IReadOnlyList<ChannelEntry> Outputs { get; init; }

    /// <summary>Null if none were used.</summary>
    public IReadOnlyList<ChannelEntry>? References { get; init; }

    /// <summary>Null only in a result that an earlier release stored.</summary>
    public InputChoiceEntry? InputChoice { get; init; }

    /// <summary>
    /// The files that were fitted together, and then any others for which the same run drove the rig.
    /// </summary>
    public required IReadOnlyList<RecordEntry> Records { get; init; }

    /// <summary>Zero, and left out, for frequency responses.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double RateHz { get; init; }

    /// <summary>One standard deviation of the rate, as a share of it. The modes' error bars leave it out.</summary>
    public double? ClockUncertainty { get; init; }

    /// <summary>Whether the rate, and so every frequency, rests on a time column with no unit.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool AssumesSeconds { get; init; }

    public required BandEntry Band { get; init; }

    /// <summary>displacement, velocity or acceleration.</summary>
    public required string Sensor { get; init; }

    /// <summary>zoh, linear or bandlimited.</summary>
    public required string Hold { get; init; }

    /// <summary>bcd, srivc, lssvf or sriv.</summary>
    public required string Method { get; init; }

    public required SettingSources Sources { get; init; }

    public required bool ComplexResidues { get; init; }

    public required bool StartedAtRest { get; init; }

    public required IReadOnlyList<StageEntry> Stages { get; init; }

    public required bool Converged { get; init; }

    /// <summary>From samples in memory to the result.</summary>
    public required double IdentifySeconds { get; init; }

    [JsonIgnore]
    public IEnumerable<RecordEntry> FittedRecords => Records.Where(record => record.Fitted is not false);

    /// <summary>What each entry of a shape is: an input if they rove, or else an output.</summary>
    [JsonIgnore]
    public IReadOnlyList<ChannelEntry> ShapeChannels =>
        Roving == Words.Rovings.WordFor(Identification.Roving.Input) ? Inputs : Outputs;

    /// <summary>Null unless the run was more than one plain capture.</summary>
    public ProcedureEntry? Procedure { get; init; }

    /// <summary>The frequency response and the model. They are bulky, so they are here only on request.</summary>
    public ResponseDocument? Response { get; init; }

    public ResultDocument Warned(string code, params IReadOnlyList<string> warnings) => this with
    {
        Warnings = [.. Warnings, .. warnings],
        WarningCodes = [.. WarningCodes, .. warnings.Select(_ => code)],
    };

    /// <summary>
    /// Gives a capture's warning of clipped samples its own code. A record stores it with none, and so did results.
    /// </summary>
    public ResultDocument WithClippingCoded() => this with
    {
        WarningCodes = [.. WarningCodes.Select((code, index) =>
            code == "record" && ClippingWarning.Is(Warnings.ElementAtOrDefault(index) ?? "") ? "clipping" : code)],
    };
}

/// <summary>One mode. Matrices are by [output][input], and each error bar is one standard deviation.</summary>
internal sealed record ModeEntry(
    double FrequencyHz,
    double FrequencyStdHz,
    double DampingRatio,
    double DampingStd,
    IReadOnlyList<IReadOnlyList<double>> Gains,
    IReadOnlyList<IReadOnlyList<double>> GainStds,
    IReadOnlyList<IReadOnlyList<double>> GainPhasesDegrees,
    ComplexList Shape,
    double Evidence,
    string? Doubt = null,
    AmplitudeDependence? AmplitudeDependence = null,
    ModalMass? ModalMass = null)
{
    /// <summary>Empty with no input. <see cref="ResultJson"/> then leaves it out, with the next two.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Gains { get; init; } = Gains ?? [];

    public IReadOnlyList<IReadOnlyList<double>> GainStds { get; init; } = GainStds ?? [];

    public IReadOnlyList<IReadOnlyList<double>> GainPhasesDegrees { get; init; } = GainPhasesDegrees ?? [];

    public static ModeEntry Of(Mode mode) => new(
        mode.FrequencyHz, mode.FrequencyStdHz, mode.DampingRatio, mode.DampingStd,
        mode.Gains, mode.GainStds, mode.GainPhasesDegrees, ComplexList.Of(mode.Shape), mode.Evidence, mode.Doubt,
        mode.AmplitudeDependence, mode.ModalMass);
}

/// <summary>A place on the structure, and a direction there.</summary>
/// <param name="Name">The place's name or number.</param>
/// <param name="Direction">As in a Universal File: 1 to 3 along X to Z, 4 to 6 about them, and 0 for none.</param>
internal sealed record PointEntry(string Name, int Direction)
{
    public static PointEntry Of(TestPoint point) => new(point.Name, (int)point.Direction);
}

/// <summary>A stretch of free motion: its record's index, its start on that file's time axis, and its length.</summary>
internal sealed record TapEntry(int Record, double TimeSeconds, double DurationSeconds);

internal sealed record ChannelEntry(string Name, string? Unit = null)
{
    public string Label() => Unit is { Length: > 0 } ? $"{Name} ({Unit})" : Name;
}

/// <summary>A file's name, without its folder, and how many samples of each channel were used.</summary>
/// <param name="Name">The file's name.</param>
/// <param name="Samples">The count.</param>
/// <param name="Fitted">False if the modes do not come from it; otherwise null.</param>
internal sealed record RecordEntry(string Name, int Samples, bool? Fitted = null);

internal sealed record BandEntry(double LowHz, double HighHz);

internal sealed record StageEntry(string Name, double Cost, int Iterations, bool Converged);

/// <summary>A wild sample or a knock that the fit discounted.</summary>
/// <param name="Kind">wild-sample or knock.</param>
/// <param name="Record">Its index among the records.</param>
/// <param name="TimeSeconds">When it happened, on that file's own time axis.</param>
/// <param name="Output">A wild sample's index among the outputs; null for a knock, which reaches them all.</param>
internal sealed record AccidentEntry(string Kind, int Record, double TimeSeconds, int? Output = null)
{
    public const string WildSample = "wild-sample";
    public const string Knock = "knock";
}

/// <summary>The frequencies at which the user added modes, and struck them.</summary>
internal sealed record EditsEntry(IReadOnlyList<double> AddedHz, IReadOnlyList<double> StruckHz)
{
    /// <summary>Null if nothing was edited.</summary>
    public static EditsEntry? Of(IdentificationOptions options) =>
        options is { AddedModesHz: null or [], StruckModesHz: null or [] }
            ? null
            : new(options.AddedModesHz ?? [], options.StruckModesHz ?? []);
}

/// <summary>How the inputs were chosen.</summary>
/// <param name="Source">given, record, names, signals or position.</param>
/// <param name="Reason">The evidence, as a clause.</param>
internal sealed record InputChoiceEntry(string Source, string Reason)
{
    public static InputChoiceEntry Of(InputChoice choice) =>
        new(choice.Basis.ToString().ToLowerInvariant(), choice.Reason);
}
