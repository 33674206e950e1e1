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

internal sealed record ModeEstimate(double FrequencyHz, double FrequencyStdHz, double DampingRatio, double DampingStd)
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

    public static ModeChange Between(ModeEntry before, ModeEntry after, bool sameOutputs)
    {
        var frequency =
            Shift.Between(before.FrequencyHz, before.FrequencyStdHz, after.FrequencyHz, after.FrequencyStdHz);
        var damping = Shift.Between(before.DampingRatio, before.DampingStd, after.DampingRatio, after.DampingStd);
        double? mac = sameOutputs && before.Shape.Real.Count > 1 ? ModePairing.Mac(before.Shape, after.Shape) : null;
        var verdict = frequency.Significant || damping.Significant ? Verdict.Shifted : Verdict.Same;
        return new(verdict, ModeEstimate.Of(before), ModeEstimate.Of(after), frequency, damping, mac);
    }

    public static ModeChange Gone(ModeEntry mode, ResultDocument after) =>
        new(WouldList(after, mode) ? Verdict.Gone : Verdict.Unknown, Before: ModeEstimate.Of(mode));

    public static ModeChange New(ResultDocument before, ModeEntry mode) =>
        new(WouldList(before, mode) ? Verdict.New : Verdict.Unknown, After: ModeEstimate.Of(mode));

    private static bool WouldList(ResultDocument result, ModeEntry mode)
    {
        const double Near = 0.03;
        return mode.FrequencyHz >= result.Band.LowHz && mode.FrequencyHz <= result.Band.HighHz
            && !result.Doubtful.Any(candidate => Math.Abs((candidate.FrequencyHz / mode.FrequencyHz) - 1) < Near);
    }
}
