using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Simulated;
using Rig.Acquisition.Tests.PiDaq;

namespace Rig.Tests.Runs;

public sealed class PiDaqRunTests
{
    [Theory]
    [InlineData("adc = 'mcp3208', dac = 'mcp4922'")]
    [InlineData("adc = 'mcp3008', dac = 'ad5328'")]
    public void Modes_are_recovered_from_an_emulated_pi_whose_ticks_are_late(string chips)
    {
        SimulatedMode[] truth =
            [new(14, 0.02, [0.3, 0.15]), new(61, 0.015, [-0.15, 0.2]), new(143, 0.01, [0.08, -0.06])];
        var config = Config.Parse(
            $"rig = 'pi-daq'\nsensor = [{{}}, {{}}]\npi-daq = {{ priority = 0, enable_pin = 25, {chips} }}",
            "the test");
        var pi = new EmulatedPi(config, truth);
        pi.MakeBusy();
        using var scratch = new Scratch();
        using var rig = pi.Rig;

        var capture =
            new Capture(config, rig).Run(scratch.PathOf("record.rig"), null, TestContext.Current.CancellationToken);
        var result = Cli.Run("identify", scratch.PathOf("record.rig"), "--json").Json;

        Assert.Equal(Outcome.Done, capture.Outcome);
        Assert.Contains(
            result.GetProperty("warnings").EnumerateArray(),
            warning => warning.GetString()!.Contains("more than a period late", StringComparison.Ordinal));
        Assert.Equal(0, result.GetProperty("delaySeconds").GetDouble(), 5e-6);
        Assert.Equal(truth.Length, result.GetProperty("modes").GetArrayLength());
        Assert.All(truth.Zip(result.GetProperty("modes").EnumerateArray()), pair =>
        {
            var (mode, found) = pair;
            Assert.Equal(1, found.GetProperty("frequencyHz").GetDouble() / mode.FrequencyHz, 1e-4);
            Assert.Equal(1, found.GetProperty("dampingRatio").GetDouble() / mode.DampingRatio, 0.01);
            Assert.All(
                mode.Gains,
                (gain, sensor) => Assert.Equal(1, found.GetProperty("gains")[sensor][0].GetDouble() / gain, 0.01));
        });
    }
}
