using Rig.Identification;

namespace Rig.Results;

/// <summary>The words that flags, configs, records and JSON use for the estimator's choices.</summary>
internal static class Words
{
    public static Vocabulary<Sensor> Sensors { get; } =
        new("sensor", ("displacement", Sensor.Displacement), ("velocity", Sensor.Velocity), ("acceleration", Sensor.Acceleration));

    public static Vocabulary<Hold> Holds { get; } =
        new("hold", ("zoh", Hold.ZeroOrder), ("linear", Hold.Linear), ("bandlimited", Hold.BandLimited));

    public static Vocabulary<TestKind> Kinds { get; } = new(
        "kind of test",
        ("driven", TestKind.Driven),
        ("responses", TestKind.FrequencyResponses),
        ("taps", TestKind.Taps),
        ("ambient", TestKind.Ambient));

    public static Vocabulary<TestKind> Motions { get; } =
        new("motion", ("taps", TestKind.Taps), ("ambient", TestKind.Ambient));

    public static Vocabulary<Roving> Rovings { get; } =
        new("roving part", ("input", Roving.Input), ("output", Roving.Output));

    public static Vocabulary<Method> Methods { get; } =
        new("method", ("bcd", Method.BlockDescent), ("srivc", Method.Srivc), ("lssvf", Method.Lssvf), ("sriv", Method.Sriv));
}

internal sealed class Vocabulary<T>(string subject, params (string Word, T Value)[] entries)
    where T : struct, Enum
{
    public IEnumerable<string> All => entries.Select(entry => entry.Word);

    public string WordFor(T value) => entries.First(entry => entry.Value.Equals(value)).Word;

    /// <summary>The value that a word stands for, if any.</summary>
    public T? Find(string word) =>
        Array.FindIndex(entries, entry => entry.Word.Equals(word, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index ? entries[index].Value : null;

    /// <summary>The same for a word that must be known; null for no word.</summary>
    /// <exception cref="UsageException">The word is unknown.</exception>
    public T? Parse(string? word) =>
        word is null ? null : Find(word) ?? throw new UsageException($"'{word}' is not a {subject}. Use one of: {string.Join(", ", All)}.");
}
