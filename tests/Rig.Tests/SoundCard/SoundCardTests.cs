using System.Text.Json;
using Rig.Records;

namespace Rig.Tests.SoundCard;

/// <summary>The program, through the real libasound, on the emulated card.</summary>
public sealed class SoundCardTests
{
    private const string Mode = "120:0.01:0.3";

    [Fact]
    public void The_example_config_finds_three_modes()
    {
        (double Hz, double Damping, double Gain)[] modes = [(23, 0.02, 0.4), (310, 0.004, -0.2), (980, 0.01, 0.1)];
        using var card = new EmulatedCard([.. modes.Select(mode => $"{mode.Hz}:{mode.Damping}:{mode.Gain}")]);

        var result = card.Run(EmulatedCard.ConfigPath).Json;

        AssertModes(result, modes);
        Assert.Empty(result.GetProperty("warnings").EnumerateArray());
        Assert.Equal(0.1, card.WaitFor("silent")["peak_v"], 1e-5);
        Assert.Equal(60e-6, card.Record.Header!.ClockUncertainty);
    }

    [Theory]
    [InlineData(0.0002, "S24_3LE")]
    [InlineData(0.1234, "S16_LE")]
    public void Latency_is_found_as_a_delay_and_moves_no_mode(double seconds, string format)
    {
        using var card = new EmulatedCard(Mode, "--latency", $"{seconds}", "--coupling", "0", "--format", format);

        var result = card.Run(card.Config()).Json;

        AssertModes(result, (120, 0.01, 0.3));
        Assert.Equal(seconds, result.GetProperty("delaySeconds").GetDouble(), 1e-6);
        Assert.Empty(result.GetProperty("warnings").EnumerateArray());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Coupling_capacitors_move_no_mode(bool loopsBack)
    {
        using var card = new EmulatedCard(Mode, "--coupling", "8", "--format", "S24_LE");

        AssertModes(card.Run(card.Config(loopsBack: loopsBack)).Json, (120, 0.01, 0.3));
    }

    [Theory]
    [InlineData("underrun", "had an xrun: its output ran out")]
    [InlineData("overrun", "had an xrun: its input was not read")]
    [InlineData("stall:0.3", "had an xrun")]
    [InlineData("unplug", "has gone: it was unplugged")]
    public void A_fault_ends_the_run_with_its_cause_in_silence_and_keeps_the_record(string fault, string cause)
    {
        using var card = new EmulatedCard(Mode, "--fault", $"2:{fault}", "--latency", "0.001", "--coupling", "0");

        card.Run(card.Config(loopsBack: true)).AssertRefused(cause, ExitStatus.Failed);

        // The drive starts behind the time to settle and the buffer, and each of the two filters holds 40 ticks.
        var record = card.Record;
        Assert.Contains(cause, record.End!.Cause, StringComparison.Ordinal);
        Assert.InRange(record.Channels[0].Samples.Length, 2000 - 300 - 80, 2000 - 300 - 70);
        AssertLoopIsTheDriveATickLater(record);
        Assert.True(fault == "unplug" || card.WaitFor("silent")["run_s"] <= 2.22);
    }

    [Fact]
    public void A_stall_that_the_buffer_covers_loses_nothing()
    {
        using var card = new EmulatedCard(Mode, "--fault", "2:stall:0.15", "--latency", "0.001", "--coupling", "0");

        Assert.Equal(ExitStatus.Success, card.Run(card.Config(loopsBack: true)).Status);

        card.WaitFor("fault");
        Assert.Empty(card.Record.Notes);
        AssertLoopIsTheDriveATickLater(card.Record);
    }

    [Fact]
    public void A_running_card_is_refused_to_others_and_is_silent_and_free_once_its_program_is_killed()
    {
        using var card = new EmulatedCard("--speed", "1");
        string config = card.Config(seconds: 3600);
        using var program = card.Start("run", config, "--out", card.RunFolder);
        card.WaitFor("running");

        var second = card.Call("neutral", config);
        program.Kill();

        second.AssertRefused("in use by another program", ExitStatus.Failed);
        card.WaitFor("silent");
        program.WaitForExit();
        Assert.StartsWith("The output is neutral", card.Call("neutral", config).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Ctrl_Z_ends_the_run_where_it_would_leave_the_output_unwatched()
    {
        using var card = new EmulatedCard("--speed", "1");
        using var program = card.Start("run", card.Config(seconds: 3600), "--out", card.RunFolder);
        card.WaitFor("running");

        using var signal = System.Diagnostics.Process.Start("sh", ["-c", $"kill -TSTP {program.Id}"]);

        card.WaitFor("silent");
        program.WaitForExit();
        Assert.Equal("It was stopped on request.", card.Record.End!.Cause);
    }

    [Theory]
    [InlineData("device = 'resampled'", "The device resampled resamples", ExitStatus.Failed)]
    [InlineData("device = 'shared'", "The device shared mixes", ExitStatus.Failed)]
    [InlineData("output_device = 'other'", "on different cards", ExitStatus.Failed)]
    [InlineData("device = 'hw:5,0'", "no such sound card as hw:5,0", ExitStatus.Failed)]
    [InlineData("rate_hz = 32000", "it has: 44100, 48000, 96000", ExitStatus.WrongCall)]
    [InlineData("output_channel = 2", "has only the outputs 0 to 1", ExitStatus.WrongCall)]
    public void A_device_that_will_not_do_is_refused_before_anything_moves(string keys, string cause, int status)
    {
        using var card = new EmulatedCard();

        var run = card.Run(card.Config(keys));

        run.AssertRefused(cause, status);
        Assert.DoesNotContain("ALSA lib", run.Error, StringComparison.Ordinal);
        Assert.False(Directory.Exists(card.RunFolder));
    }

    [Fact]
    public void A_second_clock_inside_one_card_ends_the_run()
    {
        using var card = new EmulatedCard(Mode, "--playback-clock", "-50");

        card.Run(card.Config(seconds: 20)).AssertRefused("differ by 50 ppm", ExitStatus.Failed);
    }

    [Theory]
    [InlineData("", 200)]
    [InlineData("output_device = 'resampled'", 0)]
    public void A_measured_input_makes_a_second_clock_or_a_resampler_harmless(string keys, double ppm)
    {
        using var card = new EmulatedCard(Mode, "--playback-clock", $"{ppm}");

        AssertModes(card.Run(card.Config(keys, loopsBack: true, seconds: 8)).Json, (120, 0.01, 0.3));

        Assert.Equal(ChannelRole.Aside, card.Record.Channels[0].Role);
    }

    [Fact]
    public void Probe_lists_the_card_with_its_levels_and_listens_to_it_in_silence()
    {
        using var card = new EmulatedCard("--noise", "0.01");

        var probe = card.Call("probe", card.Config("device = 'hw:Emulated,0'"), "--json").Json;

        var listed = Assert.Single(probe.GetProperty("cards").EnumerateArray());
        Assert.Equal("hw:Emulated,0", listed.GetProperty("device").GetString());
        Assert.Equal(
            ["PCM out 0 dB", "Line in +6 dB", "Monitor out muted"],
            listed.GetProperty("levels").EnumerateArray().Select(level => level.GetString()));

        // The filter keeps the 450 Hz that the record spans, of the card's 24 kHz of noise.
        double noise = probe.GetProperty("rig").GetProperty("sensors")[0].GetProperty("noiseVolts").GetDouble();
        Assert.Equal(1, noise / (0.01 * Math.Sqrt(450 / 24e3)), 0.15);
        Assert.Equal(0, card.WaitFor("silent")["peak_v"]);
    }

    [Fact]
    public void Without_libasound_only_the_sound_card_is_refused()
    {
        using var card = new EmulatedCard();

        // The loader gives up at the first file of that name.
        File.WriteAllText(Path.Combine(card.Place, "libasound.so.2"), "");
        card.Variables["LD_LIBRARY_PATH"] = card.Place;
        File.WriteAllText(Path.Combine(card.Place, "simulated.toml"), "");

        card.Run(card.Config()).AssertRefused("sudo apt install libasound2", ExitStatus.Failed);
        var probe = card.Call("probe", Path.Combine(card.Place, "simulated.toml"), "--json").Json;
        Assert.Equal(0, probe.GetProperty("cards").GetArrayLength());
        Assert.Equal(1, probe.GetProperty("rig").GetProperty("sensors").GetArrayLength());
    }

    private static void AssertLoopIsTheDriveATickLater(Recording record) => Assert.All(
        record.Channels[0].Samples.Zip(record.Channels[2].Samples.Skip(1)),
        pair => Assert.Equal(pair.First, pair.Second, 1e-4));

    private static void AssertModes(JsonElement result, params (double Hz, double Damping, double Gain)[] modes)
    {
        Assert.Equal(modes.Length, result.GetProperty("modes").GetArrayLength());
        foreach (var (truth, found) in modes.Zip(result.GetProperty("modes").EnumerateArray()))
        {
            Assert.Equal(1, found.GetProperty("frequencyHz").GetDouble() / truth.Hz, 1e-4);
            Assert.Equal(1, found.GetProperty("dampingRatio").GetDouble() / truth.Damping, 0.01);

            // Without a measured input, the capacitors' own gain is part of a mode's.
            Assert.Equal(1, found.GetProperty("gains")[0][0].GetDouble() / truth.Gain, 0.03);
        }
    }
}
