using System.Text.Json.Serialization;
using Rig.Display;
using Rig.Identification;
using Rig.Records;
using Rig.Records.Responses;
using Rig.Results;
using Rig.Runs;

namespace Rig.Daemon.Runs;

/// <summary>
/// The flags of <c>rig identify</c>, as JSON. Whatever is left out comes from the record, else from the data.
/// <c>Units</c> relabels channels by name, and <c>Files</c> chooses among a test's files by their numbers from 1.
/// </summary>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record IdentifyRequest(
    int? Modes = null,
    IReadOnlyList<double>? BandHz = null,
    string? Sensor = null,
    string? Hold = null,
    double? DelaySeconds = null,
    IReadOnlyList<string>? Inputs = null,
    IReadOnlyList<string>? Outputs = null,
    double? RateHz = null,
    bool? Uneven = null,
    double? FromSeconds = null,
    double? ToSeconds = null,
    string? Time = null,
    string? TimeUnit = null,
    string? Decimal = null,
    string? Separator = null,
    string? Encoding = null,
    IReadOnlyList<string>? References = null,
    IReadOnlyList<double>? AddedModesHz = null,
    IReadOnlyList<double>? StruckModesHz = null,
    IReadOnlyDictionary<string, string>? Units = null,
    IReadOnlyList<int>? Files = null,
    string? Sheet = null,
    string? Gaps = null,
    string? Roving = null,
    int? DrivingPoint = null,
    string? Motion = null,
    bool? Frf = null,
    string? FrfForm = null)
{
    /// <summary>A unit has to fit on an axis.</summary>
    private const int LongestUnit = 40;

    /// <exception cref="UsageException">A value is wrong whatever the record holds.</exception>
    public ReplaySettings ToSettings()
    {
        Check();
        return new ReplaySettings
        {
            Reading = new ReadOptions
            {
                Time = Time,
                TimeUnit = TimeUnit,
                Decimal = Decimal,
                Separator = Separator,
                Encoding = Encoding,
                Sheet = Sheet,
                Gaps = Gaps ?? (Uneven is true ? "keep" : null),
                Responses = FrfForm is not null ? new(IsStated: true, PairForm.Parse(FrfForm))
                    : Frf is true ? new(IsStated: true)
                    : null,
            },
            DrivingPoint = DrivingPoint,
            Selection = new ChannelChoice
            {
                Inputs = Inputs,
                Outputs = Outputs,
                References = References,
                RateHz = RateHz,
                Uneven = Uneven ?? false,
                FromSeconds = FromSeconds,
                ToSeconds = ToSeconds,
            },
            Options = new IdentificationOptions
            {
                Roving = Words.Rovings.Parse(Roving),
                Kind = Words.Motions.Parse(Motion),
                ModeCount = Modes,
                Band = BandHz is null ? null : new Band(BandHz[0], BandHz[1]),
                Sensor = Words.Sensors.Parse(Sensor),
                Hold = Words.Holds.Parse(Hold),
                DelaySeconds = DelaySeconds,
                AddedModesHz = AddedModesHz is [] ? null : AddedModesHz,
                StruckModesHz = StruckModesHz is [] ? null : StruckModesHz,
            },
        };
    }

    /// <summary>The unit that the user gave a channel, or else the one that its file states.</summary>
    public string? UnitOf(string channel, string? stated) =>
        Units?.GetValueOrDefault(channel)?.Trim() is { } given ? (given.Length > 0 ? given : null) : stated;

    private static void Require(bool holds, string problem)
    {
        if (!holds)
        {
            throw new UsageException(problem);
        }
    }

    private void Check()
    {
        int most = IdentificationOptions.MostModes;
        Require(Modes is null || (Modes >= 1 && Modes <= most), $"modes must be from 1 to {most}.");
        Require(
            BandHz is null || (BandHz is [>= 0 and var low, var high] && high > low),
            "bandHz must be two rising frequencies, such as [5, 200].");
        Require(
            Roving is null || Words.Rovings.All.Contains(Roving),
            "roving must be input, if the hammer moved from file to file, or output, if the sensors did.");
        Require(DrivingPoint is null or >= 1, "drivingPoint counts the entries of a shape from 1.");
        Require(FrfForm is null || PairForm.Parse(FrfForm) is not null, $"frfForm must be {PairForm.Words}.");
        Require(RateHz is null or > 0, "rateHz must be above zero.");
        Require(DelaySeconds is null or >= 0, "delaySeconds cannot be negative.");
        double?[] numbers = [BandHz?[1], RateHz, DelaySeconds, FromSeconds, ToSeconds];
        Require(Array.TrueForAll(numbers, value => double.IsFinite(value ?? 0)), "A number is too large.");
        string[] channels = [.. Inputs ?? [], .. Outputs ?? [], .. References ?? []];
        Require(
            !channels.Any(string.IsNullOrEmpty), "inputs, outputs and references must hold names, or numbers as text.");
        Require(
            Array.TrueForAll(
                [AddedModesHz ?? [], StruckModesHz ?? []],
                edits => edits.Count <= most && edits.All(hz => hz > 0 && double.IsFinite(hz))),
            $"addedModesHz and struckModesHz must each hold at most {most} frequencies above zero.");
        Require(
            Units?.Values.All(unit => unit is { Length: <= LongestUnit } && unit == Terminal.Printable(unit)) ?? true,
            $"Each of units must be one line of at most {LongestUnit} characters.");
        Require(
            Files is null || (Files.Count > 0 && Files.Distinct().Count() == Files.Count),
            "files must hold at least one number, and none twice.");
    }
}
