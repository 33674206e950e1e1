using Rig.Acquisition.Configuration;
using Rig.Acquisition.Probing;
using Rig.Acquisition.Tests.Capturing;

namespace Rig.Acquisition.Tests.Probing;

public sealed class ProbeTests
{
    [Fact]
    public void A_quiet_sensor_shows_its_level_and_noise()
    {
        using var bench = Bench.Claim(Config.Default);

        var report = bench.Probe(TestContext.Current.CancellationToken);

        var sensor = Assert.Single(report.Sensors);
        Assert.Equal(
            ("Simulated structure with 3 modes", 1000, "response", null),
            (report.Identity, report.RateHz, sensor.Name, sensor.Remark));
        Assert.Equal(0, sensor.LevelVolts, 0.002);
        Assert.Equal(0.01, sensor.NoiseVolts, 0.001);
    }

    [Theory]
    [InlineData(-2.5, 0, 9, "stuck at an end")]
    [InlineData(2.4, 0.1, 9, "clips at rest")]
    [InlineData(0.6, 0.001, 0.5, "set zero_v = 0.600")]
    [InlineData(1.8, 0.001, 9, "far from mid-scale")]
    [InlineData(0, 0.4, 9, "very noisy")]
    public void A_sensor_that_looks_wrong_gets_a_remark(double level, double swing, double abort, string remark)
    {
        var rig = new ScriptedRig { Reading = (tick, drive) => drive + level + (tick % 2 == 0 ? swing : -swing) };

        var report =
            Probe.Run(Configs.Parse($"sensor = [{{ abort_v = {abort} }}]"), rig, TestContext.Current.CancellationToken);

        Assert.Contains(remark, report.Sensors[0].Remark);
        Assert.True(rig.IsNeutral);
    }
}
