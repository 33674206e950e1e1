using System.Text.Json;
using Rig.Acquisition;
using Rig.Acquisition.Configuration;
using Rig.Records;

namespace Rig.Tests.Commands;

/// <summary>Short experiments on a simulated structure with modes at 20 and 70 Hz.</summary>
internal static class Experiments
{
    /// <param name="seed">The excitation's.</param>
    /// <param name="more">Further tables.</param>
    public static string Toml(int seed = 1, string more = "") => $"""
        [experiment]
        rate_hz = 500
        duration_s = 4
        [excitation]
        seed = {seed}
        band_hz = [4, 120]
        {more}
        [[simulated.mode]]
        frequency_hz = 20
        damping_ratio = 0.03
        gains = [0.5]
        [[simulated.mode]]
        frequency_hz = 70
        damping_ratio = 0.02
        gains = [-0.3]
        """;

    public static string Record(Scratch scratch, string name, int seed = 1, string more = "")
    {
        var config = Config.Parse(Toml(seed, more), "the test");
        using var bench = Bench.Claim(config);
        bench.Capture(config, scratch.PathOf(name), null, CancellationToken.None);
        return scratch.PathOf(name);
    }

    /// <summary>A table of time, input and output.</summary>
    public static string Csv(Scratch scratch, string name, int seed = 1, string heading = "time,force,tip", double rateHz = 500)
    {
        var samples = Selection.From(RecordingFile.Read(Record(scratch, $"{name}.rig", seed)), new ChannelChoice());
        var rows = samples.Inputs[0].Samples.Zip(samples.Outputs[0].Samples).Select((pair, k) => $"{k / rateHz},{pair.First},{pair.Second}");
        return scratch.Write(name, string.Join('\n', rows.Prepend(heading)));
    }

    public static double[] Field(JsonElement result, string name) =>
        [.. result.GetProperty("modes").EnumerateArray().Select(mode => mode.GetProperty(name).GetDouble())];

    public static void AssertFindsTheModes(JsonElement result)
    {
        static Func<double, double, bool> Within(double share) => (expected, found) => Math.Abs(found / expected - 1) < share;
        Assert.Equal([20, 70], Field(result, "frequencyHz"), Within(0.001));
        Assert.Equal([0.03, 0.02], Field(result, "dampingRatio"), Within(0.03));
        Assert.Equal([0.5, -0.3], result.GetProperty("modes").EnumerateArray().Select(mode => mode.GetProperty("gains")[0][0].GetDouble()), Within(0.03));
    }
}
