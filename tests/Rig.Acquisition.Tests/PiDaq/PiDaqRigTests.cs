using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Probing;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Tests.PiDaq;

public sealed class PiDaqRigTests
{
    [Theory]
    [InlineData("adc = 'mcp3208', dac = 'mcp4921'", 12)]
    [InlineData("adc = 'mcp3008', dac = 'mcp4922', dac_channel = 1", 10)]
    [InlineData("adc = 'mcp3208', dac = 'ad5328', dac_reference_v = 2.5", 12)]
    [InlineData("adc = 'mcp3008', dac = 'ad5328', dac_channel = 6", 10)]
    public void Every_pair_of_chips_records_what_its_pins_carried_and_ends_neutral(string chips, int bits)
    {
        var config = Daq(chips, "sensor = [{ channel = 5 }, { channel = 2 }]");
        var pi = new EmulatedPi(config);
        List<double> applied = [];
        pi.PinVolts = channel =>
        {
            applied.Add(pi.DriveVolts);
            return 1.65 + (channel == 5 ? applied[^1] : channel / 10.0);
        };

        var run = Captured.From(config, pi.Rig);

        double halfStep = (3.3 / (1 << bits) / 2) + 1e-9;
        Assert.Equal((Outcome.Done, 0), (run.Result.Outcome, pi.DriveVolts));
        Assert.Equal(1, run["drive"].Max(Math.Abs), 0.001);
        Assert.All(
            applied.Chunk(2).TakeLast(1500).Zip(run["drive"]), pair => Assert.Equal(pair.First[0], pair.Second, 1e-12));
        Assert.All(run["drive"].Zip(run["response"]), pair => Assert.Equal(pair.First, pair.Second, halfStep));
        Assert.All(run["response2"], volts => Assert.Equal(0.2, volts, halfStep));
        Assert.Empty(run.Record.Notes);
    }

    [Theory]
    [InlineData("mcp3208", 1)]
    [InlineData("mcp3008", 1)]
    [InlineData("mcp3208", 2.5)]
    public void The_record_holds_the_true_instant_of_every_update_and_sample(string adc, double slownessInTheRun)
    {
        var config = Daq($"adc = '{adc}'", "sensor = [{}, {}]");
        var pi = new EmulatedPi(config);
        pi.Adc.Slowness = pi.Dac.Slowness = () => pi.IsAmplifierOn ? slownessInTheRun : 1;
        pi.MakeBusy();
        double updated = 0;
        List<(double Updated, double Lag)> samples = [];
        pi.Dac.Changed = () => updated = pi.Clock.Seconds;
        pi.PinVolts = _ =>
        {
            samples.Add((updated, pi.Clock.Seconds - updated));
            return 1.65;
        };

        var run = Captured.From(config, pi.Rig);

        var ticks = samples.Chunk(2).TakeLast(1500).ToArray();
        double[] times = run.Record.Channels[0].Samples;
        Assert.All(ticks, (tick, k) => Assert.Equal(tick[0].Updated - ticks[0][0].Updated, times[k] - times[0], 1e-9));
        Assert.All([0, 1], s => Assert.Equal(ticks[700][s].Lag, run.Record.Header!.Channels[s + 1].LagSeconds, 1e-9));

        // Deadlines are absolute: the stalls come to about 100 ms, and do not add up.
        Assert.Equal(1.499, times[^1], 0.009);
        int late = times.Where((time, k) => time > (k + 1) * 0.001).Count();
        Assert.InRange(late, 30, 300);
        Assert.Contains($"{late} of 1500 were more than a period late", Assert.Single(run.Record.Notes));
    }

    [Fact]
    public void A_bus_whose_speed_changes_in_the_run_gets_the_mean_lag_and_the_right_advice()
    {
        var config = Daq(more: "sensor = [{}, {}]");
        var pi = new EmulatedPi(config);
        pi.Adc.Slowness = pi.Dac.Slowness = () => pi.IsAmplifierOn && pi.Clock.Seconds > pi.EnabledAt + 1 ? 2.5 : 1;
        double updated = 0;
        List<double> lags = [];
        pi.Dac.Changed = () => updated = pi.Clock.Seconds;
        pi.PinVolts = channel =>
        {
            lags.AddRange(channel == 1 && pi.IsAmplifierOn ? [pi.Clock.Seconds - updated] : []);
            return 1.65;
        };

        var run = Captured.From(config, pi.Rig);

        Assert.Equal(lags.Average(), run.Record.Channels[^1].LagSeconds, 1e-8);
        Assert.Contains("core_freq_min", Assert.Single(run.Record.Notes));
    }

    [Theory]
    [InlineData("spidev10.0", "SPI is off")]
    [InlineData("spidev1.0", "There are")]
    public void A_pi_5s_boot_bus_does_not_count_as_spi_being_on(string present, string advice)
    {
        var devices = Directory.CreateTempSubdirectory("rig-dev-");
        File.WriteAllText(Path.Combine(devices.FullName, present), "");

        string given = Acquisition.PiDaq.PiDaqSettings.AdviceIfMissing(devices.FullName);
        devices.Delete(recursive: true);

        Assert.StartsWith(advice, given);
    }

    [Fact]
    public void A_rate_that_the_bus_cannot_carry_is_refused_with_the_output_neutral()
    {
        var config = Daq("adc_clock_hz = 20_000");
        var pi = new EmulatedPi(config);
        pi.Dac.Changed = () => Assert.Equal(0, pi.DriveVolts);

        Assert.Contains(
            "allows at most 566 Hz", Assert.Throws<SettingsException>(() => Captured.From(config, pi.Rig)).Message);
    }

    [Fact]
    public void A_long_stall_ends_the_run()
    {
        var config = Daq();
        var pi = new EmulatedPi(config);
        int waits = 0;
        pi.Clock.Oversleep = () => pi.IsAmplifierOn && ++waits == 400 ? 0.3 : 0;

        var run = Captured.From(config, pi.Rig);

        Assert.Equal((Outcome.Failed, 399, 0), (run.Result.Outcome, run["drive"].Length, pi.DriveVolts));
        Assert.Contains("stalled for 0.300 s", run.Result.Cause);
    }

    [Fact]
    public void A_tick_that_is_interrupted_before_its_samples_is_reported()
    {
        var config = Daq();
        var pi = new EmulatedPi(config);
        int reads = 0;
        pi.Adc.BeforeTransfer = () => pi.Clock.Seconds += ++reads % 500 == 0 ? 5e-4 : 0;

        Assert.StartsWith("3 ticks were interrupted", Assert.Single(Captured.From(config, pi.Rig).Record.Notes));
    }

    [Theory]
    [InlineData(true, "The SPI bus failed: Error 5")]
    [InlineData(false, "The ADC on /dev/spidev0.0 does not answer")]
    public void An_adc_that_fails_in_a_run_leaves_the_output_neutral(bool busError, string cause)
    {
        var config = Daq();
        var pi = new EmulatedPi(config);
        int reads = 0;
        pi.Adc.BeforeTransfer = () =>
            pi.Adc.Present = ++reads < 600 || (busError ? throw new IOException("Error 5") : false);

        var result = Captured.From(config, pi.Rig).Result;

        Assert.Equal((Outcome.Failed, 0), (result.Outcome, pi.DriveVolts));
        Assert.StartsWith(cause, result.Cause);
    }

    [Fact]
    public void Neutral_needs_no_adc_and_passes_through_no_other_level()
    {
        var pi = new EmulatedPi(Daq("dac = 'ad5328'"));
        pi.Adc.Present = false;
        pi.Dac.Changed = () => Assert.True(pi.DriveVolts is -1.65 or 0);

        pi.Rig.Neutral();

        Assert.Equal(0, pi.DriveVolts);
    }

    [Theory]
    [InlineData("mcp4922")]
    [InlineData("ad5328")]
    public void A_tick_allocates_nothing(string dac)
    {
        var config = Daq($"dac = '{dac}'");
        var pi = new EmulatedPi(config);
        long[] allocated = new long[2];
        int waits = 0;
        pi.Clock.Oversleep = () => 0 * (allocated[++waits <= 100 ? 0 : 1] = GC.GetAllocatedBytesForCurrentThread());

        Assert.Equal(Outcome.Done, Captured.From(config, pi.Rig).Result.Outcome);
        Assert.Equal(allocated[0], allocated[1]);
    }

    [Fact]
    public void A_probe_names_the_chips_and_the_lateness()
    {
        var config = Daq();

        var report = Probe.Run(config, new EmulatedPi(config).Rig, TestContext.Current.CancellationToken);

        Assert.Equal("MCP3208 on /dev/spidev0.0, MCP4922 on /dev/spidev0.1", report.Identity);
        Assert.Contains("0 of 500 were more than a period late", Assert.Single(report.Warnings));
    }

    [Fact]
    public void A_missing_bus_is_named_with_what_to_do()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "SPI is Linux's.");
        using var bench = Bench.Claim(Daq("spi_bus = 9"));

        Assert.Matches(
            @"no such device as /dev/spidev9\.0\. (SPI is off|There are)",
            Assert.Throws<RigException>(bench.Neutral).Message);
    }

    private static Config Daq(string keys = "spi_bus = 0", string more = "") =>
        Configs.Parse(
            $"rig = 'pi-daq'\nexperiment.duration_s = 1\npi-daq = {{ priority = 0, enable_pin = 25, {keys} }}\n{more}");
}
