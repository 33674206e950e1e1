using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Enabling;
using Rig.Acquisition.PiDaq;

namespace Rig.Acquisition.Tests.PiDaq;

public sealed class EnableLineTests
{
    // A ramped tone moves by at most 2π · 4 Hz · 1 V in a tick of 1 ms, and a code or two of rounding.
    private const double LargestDriveStepVolts = 0.027;

    [Theory]
    [InlineData("dac = 'mcp4922', enable_pin = 25")]
    [InlineData("dac = 'ad5328', enable_pin = 25, enable_level = 'low'")]
    public void Power_up_a_run_and_shutdown_put_no_step_into_the_enabled_amplifier(string keys)
    {
        var config = Daq(keys);
        var pi = new EmulatedPi(config);
        Assert.Equal(-1.65, pi.DriveVolts);

        var run = Captured.From(config, pi.Rig);
        pi.CutPower();

        Assert.Equal((Outcome.Done, false), (run.Result.Outcome, pi.IsAmplifierOn));
        Assert.InRange(pi.LargestStepVolts, 0.02, LargestDriveStepVolts);
        Assert.InRange(pi.EnabledAt - pi.FirstNeutralAt, 0.5, 0.6);
    }

    [Fact]
    public void Without_an_enable_line_the_step_at_power_up_gets_through_and_the_run_warns()
    {
        var config = Daq("spi_bus = 0");
        var pi = new EmulatedPi(config);

        var run = Captured.From(config, pi.Rig);

        Assert.Equal(1.65, pi.LargestStepVolts);
        Assert.Contains("no enable line", Assert.Single(run.Record.Notes));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void After_a_crash_or_a_reset_the_held_level_is_undone_with_the_amplifier_off(bool kernelReleasesPin)
    {
        var config = Daq("enable_pin = 25");
        var pi = new EmulatedPi(config);
        var killed = pi.Rig;
        killed.Prepare(0.001);
        using var stop = new CancellationTokenSource();
        using var intake = new Intake(config, killed.Prepare(0.001), backingOff: null, stop.Token);
        pi.Adc.BeforeTransfer = () => (pi.DriveVolts > 0.9 ? stop : null)?.Cancel();

        // Unlike a capture, this leaves the rig just as its last tick did.
        killed.Run(new Acquisition.Excitation.Drive(config, 0), intake, stop.Token);
        (kernelReleasesPin ? pi.Gpio : null)?.Release();
        Assert.Equal((true, !kernelReleasesPin), (pi.DriveVolts > 0.9, pi.IsAmplifierOn));
        pi.OpenAgain().Neutral();

        Assert.Equal((0, false), (pi.DriveVolts, pi.IsAmplifierOn));
        Assert.InRange(pi.LargestStepVolts, 0, LargestDriveStepVolts);
    }

    [Fact]
    public void An_abort_disables_the_amplifier_before_the_output_jumps_to_neutral()
    {
        var config = Daq("enable_pin = 25", "sensor = [{ abort_v = 0.8 }]");
        var pi = new EmulatedPi(config);
        pi.PinVolts = _ => 1.65 + pi.DriveVolts;

        var run = Captured.From(config, pi.Rig);

        Assert.Equal((Outcome.Aborted, 0, false), (run.Result.Outcome, pi.DriveVolts, pi.IsAmplifierOn));
        Assert.InRange(pi.LargestStepVolts, 0, LargestDriveStepVolts);
    }

    [Fact]
    public void A_pin_that_fails_in_a_run_still_leaves_the_output_neutral_and_says_so()
    {
        var config = Daq("enable_pin = 25");
        var pi = new EmulatedPi(config);
        pi.Adc.BeforeTransfer = () => pi.Gpio.IsBroken |= pi.IsAmplifierOn;

        var result = Captured.From(config, pi.Rig).Result;

        Assert.Equal((Outcome.Failed, 0), (result.Outcome, pi.DriveVolts));
        Assert.Contains("switch the amplifier off. The enable line on GPIO 25 cannot be set", result.Cause);
    }

    [Theory]
    [InlineData("Y", 1)]
    [InlineData("N", 0)]
    public void A_kernel_that_would_keep_the_pin_on_after_a_crash_is_warned_of(string persists, int warnings)
    {
        var modules = Directory.CreateTempSubdirectory("rig-modules-");
        var parameters = modules.CreateSubdirectory("pinctrl_rp1/parameters");
        File.WriteAllText(Path.Combine(parameters.FullName, "persist_gpio_outputs"), $"{persists}\n");
        var settings = ((PiDaqSettings)Daq("enable_pin = 25").Rig).Enable;

        using var line = new GpioEnableLine(settings, new EmulatedGpio(false), modules.FullName);
        modules.Delete(recursive: true);

        Assert.Equal(warnings, line.Warnings.Count(text => text.Contains("strict_gpiod", StringComparison.Ordinal)));
    }

    private static Config Daq(string keys, string more = "") => Configs.Parse($$"""
        rig = 'pi-daq'
        experiment.duration_s = 1
        excitation.tones_hz = [4]
        drive.ramp_s = 1
        pi-daq = { priority = 0, {{keys}} }
        {{more}}
        """);
}
