using System.Text.Json.Serialization;
using Rig.Results;

namespace Rig.Monitoring;

[JsonConverter(typeof(LowerCaseEnum<Verdict>))]
internal enum Verdict
{
    Same,
    Shifted,
    Gone,
    New,

    /// <summary>
    /// The other result could not have listed the mode: it lies outside that band, or is doubtful there.
    /// </summary>
    Unknown,
}

/// <summary>A model's mode has error bars of zero, and may have no damping.</summary>
internal sealed record ModeEstimate(
    double FrequencyHz, double FrequencyStdHz, double? DampingRatio = null, double DampingStd = 0)
{
    public static ModeEstimate Of(ModeEntry mode) =>
        new(mode.FrequencyHz, mode.FrequencyStdHz, mode.DampingRatio, mode.DampingStd);
}

/// <summary>What became of one mode between two results. The shifts are null unless both list it.</summary>
internal sealed record ModeChange(
    Verdict Verdict,
    ModeEstimate? Before = null,
    ModeEstimate? After = null,
    Shift? FrequencyHz = null,
    Shift? DampingRatio = null,
    double? Mac = null)
{
    [JsonIgnore]
    public bool IsFlagged => Verdict is not (Verdict.Same or Verdict.Unknown);

    public static ModeChange Between(ModeEstimate before, ModeEstimate after, double? mac)
    {
        var frequency =
            Shift.Between(before.FrequencyHz, before.FrequencyStdHz, after.FrequencyHz, after.FrequencyStdHz);
        var damping = (before.DampingRatio, after.DampingRatio) is ({ } first, { } second)
            ? Shift.Between(first, before.DampingStd, second, after.DampingStd)
            : null;
        var verdict = frequency.Significant || damping is { Significant: true } ? Verdict.Shifted : Verdict.Same;
        return new(verdict, before, after, frequency, damping, mac);
    }

    public static ModeChange Gone(ModeEstimate mode, ModeSet after) =>
        new(after.WouldList(mode.FrequencyHz) ? Verdict.Gone : Verdict.Unknown, Before: mode);

    public static ModeChange New(ModeSet before, ModeEstimate mode) =>
        new(before.WouldList(mode.FrequencyHz) ? Verdict.New : Verdict.Unknown, After: mode);
}
