using System.Text;
using System.Text.Json;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Tests.Settings;

public sealed class OverrideTests
{
    [Fact]
    public void Overrides_change_only_what_they_name()
    {
        var file = Configs.Parse("experiment.duration_s = 4\nexcitation = { seed = 7, peak_v = 0.5 }");

        var changed = Override(file, """{"excitation": {"seed": 8}, "simulated": {"paced": true}}""");

        Assert.Equal(
            file.ToToml().Replace("seed = 7", "seed = 8").Replace("paced = false", "paced = true"), changed.ToToml());
        Assert.Equal(7, Override(file, "{}").Excitation.Seed);
    }

    [Fact]
    public void Null_goes_back_to_the_default() =>
        Assert.Null(Override(Configs.Parse("identification.modes = 3"), """{"identification": {"modes": null}}""")
            .Identification.Modes);

    [Fact]
    public void One_way_of_saying_a_thing_replaces_the_other()
    {
        var file = Configs.Parse("experiment.rate_hz = 1000\nexcitation.band_hz = [5, 50]");

        var changed = Override(file, """{"experiment": {"period_s": 0.002}, "excitation": {"tones_hz": [10]}}""");

        Assert.Equal(500, changed.Experiment.RateHz);
        Assert.Null(changed.Excitation.Band);
    }

    [Theory]
    [InlineData("""{"drive": {"limit_v": 9}}""", "\"drive\" cannot be overridden")]
    [InlineData("""{"drive": null}""", "\"drive\" cannot be overridden")]
    [InlineData("""{"sensor": [{"abort_v": 9}]}""", "\"sensor\" cannot be overridden")]
    [InlineData("""{"serial": {"port": "other"}}""", "\"serial\" cannot be overridden")]
    [InlineData("""{"pi-daq": {"spi_bus": 1}}""", "\"pi-daq\" cannot be overridden")]
    [InlineData("""{"rig": "serial"}""", "\"rig\" cannot be overridden")]
    [InlineData("""{"excitation": {"peak_v": 1.6}}""", "is above drive.limit_v")]
    [InlineData("""{"excitation": {"peak_v": 1e999}}""", "excitation.peak_v must be a number")]
    [InlineData("""{"excitation": {"sead": 1}}""", "Did you mean seed?")]
    [InlineData("""{"excitaton": {}}""", "Did you mean excitation?")]
    [InlineData("""{"excitation": {"kind": "\ud800"}}""", "not valid Unicode")]
    [InlineData("""{"excitation": {"band_hz": [null, 5]}}""", "made of numbers")]
    [InlineData("""{"experiment": 3}""", "experiment must be a JSON object")]
    [InlineData("[]", "must be a JSON object")]
    public void A_client_cannot_pass_the_checks_or_touch_the_limits(string json, string expected) =>
        Assert.Contains(expected, Assert.Throws<SettingsException>(() => Override(Config.Default, json)).Message);

    [Fact]
    public void The_open_tables_can_be_sent_back_as_they_were_given()
    {
        var form = System.Text.Json.Nodes.JsonNode.Parse(Json(Config.Default))!.AsObject();
        Assert.All(["rig", "drive", "sensor"], table => Assert.True(form.Remove(table)));

        Assert.Equal(Config.Default.ToToml(), Override(Config.Default, form.ToJsonString()).ToToml());
    }

    internal static string Json(Config config)
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes))
        {
            config.WriteJson(writer);
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private static Config Override(Config config, string json) => config.WithOverrides(JsonElement.Parse(json));
}
