namespace Rig.Records.Timing;

/// <summary>
/// The names under which files state a sample rate or its period, reduced to their letters in lower case.
/// </summary>
internal static class RateNames
{
    // A bare "frequency" or "period" is as likely to be the excitation's, and T the duration.
    private static readonly string[] Rates =
        ["fs", "sr", "rate", "srate", "fsamp", "fsample", "fsampling", "datarate", "odr", "acquisitionrate", "samplespersec", "samplespersecond", "abtastrate", "abtastfrequenz"];

    private static readonly string[] Periods =
        ["dt", "deltat", "tsamp", "tsample", "timestep", "timeincrement", "timeinterval", "tinterval", "tinc", "xinc", "xincr", "xincrement", "wfincrement", "hresolution"];

    private static readonly string[] SamplingWords = ["sample", "sampling", "samp", "scan"];

    public static bool IsRate(string key) => Rates.Contains(key) || IsOfSampling(key, "rate", "frequency", "freq");

    public static bool IsPeriod(string key) => Periods.Contains(key) || IsOfSampling(key, "period", "interval");

    /// <summary>Whether the key is a word for sampling and then one of these, as "samplerate" is.</summary>
    public static bool IsOfSampling(string key, params string[] quantities) =>
        Array.Exists(SamplingWords, word => key.StartsWith(word, StringComparison.Ordinal) && quantities.Contains(key[word.Length..]));

    /// <summary>A key from its word for sampling on, so that "analogsamplerate" is "samplerate".</summary>
    public static string WithoutQualifier(string key) =>
        key[Math.Max(0, SamplingWords.Max(word => key.LastIndexOf(word, StringComparison.Ordinal)))..];
}
