using System.Text;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Tests.Settings;

public sealed class ConfigTests
{
    [Theory]
    [InlineData("[experiment]\nrate_hx = 5", "line 2: unknown key \"rate_hx\" in [experiment]. Did you mean rate_hz?")]
    [InlineData(
        "[experiment]\n\nduration = 5", "line 3: unknown key \"duration\" in [experiment]. Did you mean duration_s?")]
    [InlineData("[experiment]\nduration_ms = 5", "Did you mean duration_s?")]
    [InlineData("[exitation]\nseed = 5", "line 1: unknown key \"exitation\". Did you mean excitation?")]
    [InlineData("[[sensors]]\nname = 'a'", "Did you mean sensor?")]
    [InlineData("seed = 5", "It belongs in [excitation].")]
    [InlineData("[drive]\nrig = 'simulated'", "It belongs at the top")]
    [InlineData(
        "[drive]\ncolour = 1", "The keys are name, unit, units_per_v, limit_v, ramp_s, settle_s, resume_schedule.")]
    [InlineData("[drive]\nlimt_v = 5\n[excitation]\npeak_v = 4", "line 2: unknown key \"limt_v\"")]
    [InlineData(
        "[[simulated.mode]]\nfrequency_hz = 3\n[[simulated.mode]]\nfrequency_hz = 4\ngain = [1]",
        "line 5: unknown key \"gain\"")]
    [InlineData(
        "[experiment]\nrate_hz = -1", "line 2: experiment.rate_hz must be a number from 0.1 to 1000000, not -1.")]
    [InlineData("experiment.rate_hz = nan", "not NaN")]
    [InlineData("experiment.rate_hz = '1000'", "not \"1000\"")]
    [InlineData("experiment.rate_hz = 2020-01-01", "line 1: a setting is a number")]
    [InlineData("experiment = { rate_hz = 100, period_s = 0.01 }", "give only one")]
    [InlineData("experiment.duration_s = 0.01", "gives 10 samples")]
    [InlineData("excitation.seed = 1.5", "must be a whole number")]
    [InlineData("excitation.phases = 'shroeder'", "one of \"random\", \"schroeder\", \"low-crest\"")]
    [InlineData("\nexcitation.peak_v = 2", "line 2: excitation.peak_v is above drive.limit_v, 1.5 V")]
    [InlineData("excitation.band_hz = [5, 500]", "below half the rate, 500 Hz")]
    [InlineData("excitation.band_hz = [50, 5]", "with low below high")]
    [InlineData("excitation.band_hz = [5.01, 5.02]", "holds no tone")]
    [InlineData("excitation.tones_hz = [10, 10.01]", "round to the same one")]
    [InlineData("excitation.tones_hz = [0.01]", "rounds to 0 Hz")]
    [InlineData("excitation = { kind = 'noise', tones_hz = [10] }", "is for a multisine")]
    [InlineData("excitation.period_s = 11", "is longer than experiment.duration_s")]
    [InlineData("[sensor]\nname = 'a'", "each written [[sensor]]")]
    [InlineData(
        "[[sensor]]\nname = 'a'\n[[sensor]]\nname = 'A'", "line 4: sensor.name \"A\" is the name of another channel")]
    [InlineData("[[sensor]]\nchannel = 1\n[[sensor]]", "line 3: sensor.channel 1 is used by another sensor")]
    [InlineData("[[sensor]]\nname = \"a\\u001b[2J\"", "not \"a\\u001B[2J\"")]
    [InlineData("[[sensor]]\nrole = 'force'", "line 2: sensor.role is \"force\", so another [[sensor]] must")]
    [InlineData("sensor = [{ role = 'force' }, {}, { role = 'force' }]", "for two sensors")]
    [InlineData("drive.units_per_v = 0", "at least 1e-12")]
    [InlineData("[[simulated.mode]]\ndamping_ratio = 0.1", "line 1: simulated.mode.frequency_hz is missing")]
    [InlineData("[[simulated.mode]]\nfrequency_hz = 1\ngains = [1, 2]", "one number for each sensor")]
    [InlineData("[pi-daq]\nspi_bus = 0", "It needs rig = \"pi-daq\"")]
    [InlineData(
        "rig = 'pi-daq'\n[pi-daq]\nadc_chip_select = 1", "line 3: pi-daq.adc_chip_select is also the other chip's")]
    [InlineData("[drive]\nramp_s = 1\nramp_s = 2", "line 3")]
    [InlineData("[drive]\nramp_s = = 1", "line 2: this is not valid TOML")]
    public void A_mistake_is_named_with_its_place(string toml, string expected)
    {
        string message = Assert.Throws<SettingsException>(() => Configs.Parse(toml)).Message;

        Assert.StartsWith("test.toml", message);
        Assert.Contains(expected, message);
    }

    [Theory]
    [InlineData("a = ", "[")]
    [InlineData("a = ", "{b = ")]
    [InlineData("", "a.")]
    public void Deep_nesting_is_refused(string start, string step) =>
        Assert.Throws<SettingsException>(
            () => Configs.Parse(start + string.Concat(Enumerable.Repeat(step, 100_000)) + "a = 1"));

    [Fact]
    public void A_period_stands_for_a_rate() =>
        Assert.Equal(500, Configs.Parse("experiment.period_s = 0.002").Experiment.RateHz);

    [Fact]
    public void The_identification_table_gives_plain_values()
    {
        var known = Configs.Parse(
            "identification = { modes = 2, band_hz = [5, 80.5], sensor = 'velocity', delay_s = 1e-3 }").Identification;

        Assert.Equal(
            (2, (5, 80.5), SensorKind.Velocity, 0.001), (known.Modes, known.Band, known.Sensor, known.DelaySeconds));
    }

    [Fact]
    public void The_simulated_example_is_the_built_in_config() =>
        Assert.Equal(Config.Default.ToToml(), Config.Load(Configs.Shipped("config/simulated.toml")).ToToml());

    [Theory]
    [InlineData(1252, false, "°")]
    [InlineData(65001, false, "°")]
    [InlineData(65001, true, "\uFFFD")]
    [InlineData(1200, true, "°")]
    [InlineData(1201, true, "°")]
    public void A_config_is_read_as_editors_save_it(int codePage, bool marked, string inComment)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        string path = Path.GetTempFileName();
        byte[] text = encoding.GetBytes($"# At 20 {inComment}C\r\ndrive.unit = 'µm‰'\r\n");
        File.WriteAllBytes(path, [.. marked ? encoding.GetPreamble() : [], .. text]);

        string unit = Config.Load(path).Drive.Unit;
        File.Delete(path);

        Assert.Equal("µm‰", unit);
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("rig = 'pi-daq'", 60)]
    [InlineData("rig = 'sound-card'", 60)]
    [InlineData("rig = 'serial'", 2900)]
    [InlineData("rig = 'serial'\nserial.clock_error_ppm = -1500", 200)]
    [InlineData("rig = 'serial'\nserial.clock_uncertainty_ppm = 35", 35)]
    public void Every_rig_states_its_clocks_uncertainty_in_the_record(string toml, double ppm) => Assert.Equal(
        ppm / 1e6,
        Captured.From(Configs.Parse(toml), new Capturing.ScriptedRig()).Record.Header!.ClockUncertainty);

    [Fact]
    public void A_missing_file_is_named() =>
        Assert.Contains(
            "nowhere.toml: there is no such file",
            Assert.Throws<SettingsException>(() => Config.Load("nowhere.toml")).Message);

    [Fact]
    public void A_port_is_refused_for_a_rig_that_has_none() =>
        Assert.Contains(
            "--port is for a serial rig",
            Assert.Throws<SettingsException>(() => Config.Default.WithPort("/dev/ttyACM0")).Message);

    [Theory]
    [InlineData("config/simulated.toml")]
    [InlineData("config/pi-daq.toml")]
    [InlineData("config/sound-card.toml")]
    public void The_manual_has_every_key(string example)
    {
        string manual = File.ReadAllText(Configs.Shipped("docs/config.md"));
        var json = OverrideTests.Json(Config.Load(Configs.Shipped(example)));

        var keys = System.Text.RegularExpressions.Regex.Matches(json, "\"([a-z_]+)\":(?!\\[?\\{)")
            .Select(match => match.Groups[1].Value);

        Assert.All(keys, key => Assert.Contains($"| `{key}` |", manual));
    }
}
