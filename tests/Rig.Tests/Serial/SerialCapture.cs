using Rig.Acquisition;
using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Records;

namespace Rig.Tests.Serial;

/// <summary>One run on an emulated board, and its record as read back from the disk.</summary>
internal sealed record SerialCapture(CaptureResult Result, Recording Record)
{
    public int Length => Record.Channels[0].Samples.Length;

    public static string Toml(
        EmulatedBoard board, double rateHz = 5000, int sensors = 2, double seconds = 0.6, string output = "dac") => $"""
        rig = "serial"
        [serial]
        port = "{board.Port}"
        output = "{output}"
        {EmulatedBoard.Watch}
        [experiment]
        rate_hz = {rateHz}
        duration_s = {seconds}
        [excitation]
        kind = "noise"
        distribution = "binary"
        peak_v = 0.5
        [drive]
        ramp_s = 0
        settle_s = 0
        {string.Concat(Enumerable.Repeat("[[sensor]]\n", sensors))}
        """;

    public static SerialCapture Of(string toml, CancellationToken? stop = null)
    {
        using var scratch = new Scratch();
        var config = Config.Parse(toml, "test");
        using var bench = Bench.Claim(config);
        var result =
            bench.Capture(config, scratch.PathOf("record.rig"), null, stop ?? TestContext.Current.CancellationToken);
        return new SerialCapture(result, RecordingFile.Read(scratch.PathOf("record.rig")));
    }

    public void AssertDone() => Assert.True(Result.Outcome == Outcome.Done, Result.Cause);
}
