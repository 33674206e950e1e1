using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Settings;
using Rig.Records;
using Rig.Records.Native;

namespace Rig.Acquisition.Tests.Capturing;

public sealed class CaptureTests
{
    [Fact]
    public void The_record_describes_the_run_in_calibrated_units()
    {
        var config = Configs.Parse("""
            drive = { name = 'shaker', unit = 'N', units_per_v = 10 }
            sensor = [{ name = 'tip', unit = 'mm', units_per_v = -2, zero_v = 0.25 }]
            identification = { modes = 2, band_hz = [5, 80], sensor = 'velocity', delay_s = 0.001 }
            """);
        var rig = new ScriptedRig { Reading = (_, drive) => drive + 0.25 };

        var run = Captured.From(config, rig);

        var header = run.Record.Header!;
        Assert.Equal(
            (Outcome.Done, RunOutcome.Done, true), (run.Result.Outcome, run.Record.End!.Outcome, rig.IsNeutral));
        Assert.Equal(
            [("N", ChannelRole.Input, 0), ("mm", ChannelRole.Output, 2e-5)],
            header.Channels.Select(c => (c.Unit, c.Role, c.LagSeconds)));
        Assert.Equal(
            (0.001 * 1.001, "zoh", "velocity", config.ToToml()),
            (header.PeriodSeconds, header.Hold, header.Sensor, header.Settings));
        Assert.Equal(
            ["band=5:80", "delay=0.001", "modes=2"],
            header.Identification.Select(pair => $"{pair.Key}={pair.Value}").Order());
        Assert.Equal(10, run["shaker"].Max(Math.Abs), 1e-9);
        Assert.All(run["shaker"].Zip(run["tip"]), pair => Assert.Equal(-0.2 * pair.First, pair.Second, 1e-12));
    }

    [Fact]
    public void A_force_sensor_is_the_input_and_the_drive_its_reference()
    {
        var config = Configs.Parse("sensor = [{ name = 'tip' }, { name = 'cell', role = 'force' }]");

        var record = Captured.From(config).Record;

        ChannelRole[] roles = [ChannelRole.Reference, ChannelRole.Output, ChannelRole.Input];
        Assert.Equal(roles, record.Channels.Select(channel => channel.Role));
        Assert.Equal("bandlimited", record.Header!.Hold);
        var chosen = Selection.From(record, new ChannelChoice());
        Assert.Equal(("cell", "tip"), (Assert.Single(chosen.Inputs).Name, Assert.Single(chosen.Outputs).Name));
    }

    [Theory]
    [InlineData(2, -2.1, "response read -2.1 V at 0.300 s, past its abort level of 2 V")]
    [InlineData(4, 2.5, "the end of its range, which hides its abort level")]
    public void A_sensor_at_its_abort_level_ends_the_run_on_that_tick(double level, double volts, string cause)
    {
        var rig = new ScriptedRig { Reading = (tick, _) => tick == 300 ? volts : 0 };

        AssertEnded(
            Captured.From(Configs.Parse($"sensor = [{{ abort_v = {level} }}]"), rig), rig, Outcome.Aborted, 301, cause);
    }

    [Fact]
    public void A_stop_ends_the_run_on_that_tick()
    {
        using var stop = new CancellationTokenSource();
        var rig = new ScriptedRig { BeforeTick = At(500, stop.Cancel) };

        AssertEnded(Captured.From(Config.Default, rig, stop: stop), rig, Outcome.Stopped, 501, "stopped");
    }

    [Theory]
    [InlineData(3)]
    [InlineData(-1)]
    public void A_gap_or_a_repeat_is_never_joined_up(int jump)
    {
        var rig = new ScriptedRig { Numbering = tick => tick < 700 ? tick : tick + jump };

        AssertEnded(
            Captured.From(Config.Default, rig),
            rig,
            Outcome.Failed,
            700,
            $"sample {700 + jump} came where 700 was due");
    }

    [Theory]
    [InlineData(true, "The cable is out.")]
    [InlineData(false, "The rig's driver failed: A bug.")]
    public void A_fault_keeps_what_was_captured(bool expected, string cause)
    {
        var rig = new ScriptedRig
        {
            BeforeTick =
                At(400, () => throw (expected ? new RigException(cause) : new InvalidOperationException("A bug."))),
        };

        AssertEnded(Captured.From(Config.Default, rig), rig, Outcome.Failed, 400, cause);
    }

    [Fact]
    public void An_output_that_cannot_be_made_neutral_fails_even_a_whole_run()
    {
        var result = Captured.From(
            Config.Default, new ScriptedRig { OnNeutral = () => throw new RigException("No answer.") }).Result;

        Assert.Equal(
            (Outcome.Failed, "The output could not be set to neutral, so switch the amplifier off. No answer."),
            (result.Outcome, result.Cause));
    }

    [Fact]
    public void A_peak_that_the_rig_cannot_give_is_refused_before_anything_moves()
    {
        var rig = new ScriptedRig();

        Assert.Contains(
            "1.2 V",
            Assert.Throws<SettingsException>(
                () => Captured.From(Configs.Parse("excitation.peak_v = 1.4"), rig)).Message);
        Assert.Equal(0, rig.Played);
    }

    [Fact]
    public void Tones_that_had_to_move_are_reported() =>
        Assert.Contains(
            "12.3 Hz became 12.4 Hz",
            Assert.Single(Captured.From(Configs.Parse("excitation.tones_hz = [10, 12.3]")).Record.Notes));

    [Theory]
    [InlineData("kind = 'multisine'")]
    [InlineData("kind = 'noise', band_hz = [5, 50]")]
    public void The_rigs_thread_allocates_nothing_per_sample(string excitation)
    {
        long[] allocated = new long[2];
        var rig = new ScriptedRig
        {
            BeforeTick = tick => allocated[tick <= 100 ? 0 : 1] = GC.GetAllocatedBytesForCurrentThread(),
        };

        Assert.Equal(
            Outcome.Done, Captured.From(Configs.Parse($"excitation = {{ {excitation} }}"), rig).Result.Outcome);
        Assert.Equal(allocated[0], allocated[1]);
    }

    [Fact]
    public void The_live_view_holds_the_latest_samples_of_a_run_longer_than_every_buffer()
    {
        var live = new LiveView();
        Assert.Null(live.Snapshot(10));

        var run = Captured.From(Configs.Parse("experiment.duration_s = 60\nsimulated.range_v = 1"), live: live);

        var view = live.Snapshot(1000)!;
        Assert.Equal((1, 60_500, 60_500), (live.Progress, view.Ticks, run["drive"].Length));
        Assert.All(view.Traces, trace => Assert.Equal(run[trace.Name][^1000..], trace.Samples));
        Assert.Equal(
            [(1.5, 1, false), (1, 1, true)],
            view.Traces.Select(trace => (trace.FullScale, Math.Round(trace.Peak, 3), trace.ClippedTicks > 0)));
    }

    private static Action<long> At(long when, Action action) => tick => (tick == when ? action : null)?.Invoke();

    private static void AssertEnded(Captured run, ScriptedRig rig, Outcome outcome, int ticks, string cause)
    {
        Assert.Equal(
            (outcome, ticks, ticks, true), (run.Result.Outcome, run.Result.Ticks, run["drive"].Length, rig.IsNeutral));
        Assert.InRange(rig.Played, ticks, ticks + 1);
        Assert.Contains(cause, run.Result.Cause);
        Assert.Equal(run.Result.Cause, run.Record.End!.Cause);
    }
}
