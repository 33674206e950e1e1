using System.Text;

namespace Rig.Records.Tests;

/// <summary>Makes and reads text files in memory.</summary>
internal static class TextFiles
{
    public const int Rows = 300;

    public static double[] Input { get; } = Signal(seed: 1);

    public static double[] Output { get; } = Signal(seed: 2);

    public static Recording Read(string text, ReadOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static Recording Read(byte[] bytes, ReadOptions? options = null) => RecordingFile.Read(new MemoryStream(bytes), options);

    public static Selection Select(string text, ChannelChoice? choice = null, ReadOptions? options = null) =>
        Selection.From(Read(text, options), choice ?? new ChannelChoice());

    /// <summary>The message with which a file, or the choice from it, is refused.</summary>
    public static string Refusal(string text, ChannelChoice? choice = null, ReadOptions? options = null) =>
        Assert.Throws<RecordException>(() => Select(text, choice, options)).Message;

    /// <summary>
    /// The test signals at 1 kHz, each row made from {0} its number, {1} seconds, {2} the input and {3} the output.
    /// </summary>
    public static List<string> Lines(string format) =>
        [.. Enumerable.Range(0, Rows).Select(k => string.Format(null, format, k, k / 1000.0, Input[k], Output[k]))];

    public static string Table(string heading, string format) => heading + string.Join('\n', Lines(format)) + "\n";

    /// <summary>A clean table after an edit to its lines. Sample k is at index k + 1, and in row k + 2.</summary>
    public static string Edited(Action<List<string>> edit)
    {
        List<string> lines = ["t,u,y", .. Lines("{1},{2},{3}")];
        edit(lines);
        return string.Join('\n', lines) + "\n";
    }

    public static void AssertIsTheTestSignals(Selection selection)
    {
        Assert.Equal(Input, Assert.Single(selection.Inputs).Samples);
        Assert.Equal(Output, Assert.Single(selection.Outputs).Samples);
        Assert.Equal(0.001, selection.PeriodSeconds, 1e-15);
    }

    private static double[] Signal(int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, Rows).Select(_ => random.Next(-40_000, 40_000) / 1e4)];
    }
}
