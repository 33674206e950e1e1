using Rig.Identification;

namespace Rig.Results;

/// <summary>
/// Where each setting came from: the user, the record or the data, or a default that none of them settled.
/// </summary>
internal sealed record SettingSources(string ModeCount, string Band, string Sensor, string Hold, string Delay)
{
    public const string Given = "given";
    public const string Record = "record";
    public const string Data = "data";
    public const string Assumed = "assumed";

    /// <param name="given">What the user said.</param>
    /// <param name="used">The same, completed from the record.</param>
    /// <param name="result">What came of it.</param>
    /// <param name="isUneven">Whether the ticks were uneven, for which the input is always taken as held.</param>
    public static SettingSources Of(
        IdentificationOptions given, IdentificationOptions used, IdentificationResult result, bool isUneven)
    {
        string Source(Func<IdentificationOptions, bool> isSet, bool isSettled = true) =>
            isSet(given) ? Given : isSet(used) ? Record : isSettled ? Data : Assumed;
        var chooses = !IsAdditive(used) && result.Kind is not (TestKind.Taps or TestKind.Ambient);
        bool Settles(string doubt) =>
            chooses && result.Modes.Count > 0 && result.Warnings.All(one => one.Code != doubt);
        return new(
            Source(options => options.ModeCount is not null || options.Structure is not null),
            Source(options => options.Band is not null),
            Source(options => options.Sensor is not null, Settles("sensor-unclear")),
            Source(options => options.Hold is not null, Settles("hold-unclear") && !isUneven && result.Roving is null),
            Source(options => options.DelaySeconds is not null, chooses));
    }

    /// <summary>Whether a structure or a method is given. Its estimator chooses no sensor, hold or delay.</summary>
    public static bool IsAdditive(IdentificationOptions options) =>
        options.Structure is not null || options.Method != Method.BlockDescent;
}
