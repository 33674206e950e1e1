using System.Net;

namespace Rig.Tests.Daemon;

public sealed class ScheduleTests : DaemonTest
{
    private const string Stiffer = """
        {"name":"Beam","simulated":{"mode":[{"frequency_hz":20,"damping_ratio":0.03,"gains":[0.5]},
          {"frequency_hz":70.5,"damping_ratio":0.02,"gains":[-0.3]}]}}
        """;

    [Fact]
    public async Task A_schedule_runs_on_the_clock_until_its_count_and_flags_what_shifted()
    {
        await Api.Run(Stiffer);
        await Api.Run("""{"name":"Another structure"}""");
        await Api.Post("/api/monitor", """{"name":"Beam","everySeconds":600,"runs":2}""");
        await Api.Until(() => Task.FromResult(Server.Station.Schedule.Status!.FlaggedModes == 1));

        Clock.Advance(TimeSpan.FromSeconds(599));
        Assert.Equal(3, await Api.CountRuns());
        Clock.Advance(TimeSpan.FromSeconds(1));
        await ScheduleEnds();

        var modes = (await Api.Get("/api/trend?name=Beam")).Json.GetProperty("modes").EnumerateArray();
        Assert.Equal(
            ["same same same", "same shifted shifted"],
            modes.Select(
                mode => string.Join(
                    ' ', mode.GetProperty("points").EnumerateArray().Select(point => point.Text("verdict")))));
    }

    [Fact]
    public async Task Stop_ends_the_schedule_and_only_one_runs_at_a_time()
    {
        await Api.Post("/api/monitor", """{"everySeconds":600}""");
        (await Api.Post("/api/monitor", """{"everySeconds":600}""")).AssertRefused(HttpStatusCode.Conflict, "already");

        var status = (await Api.Post("/api/stop")).Json;
        Clock.Advance(TimeSpan.FromHours(1));

        Assert.False(status.TryGetProperty("monitor", out _));
        Assert.Equal(1, await Api.CountRuns());
    }

    [Fact]
    public async Task A_run_that_a_sensor_aborts_ends_the_schedule()
    {
        await Restart(
            options => options with
            {
                Config = Acquisition.Configuration.Config.Parse(
                    Commands.Experiments.Toml(more: "[[sensor]]\nabort_v = 0.1"), "the test"),
            });

        await Api.Post("/api/monitor", """{"everySeconds":600}""");
        await ScheduleEnds();

        Assert.Equal(
            "aborted",
            Assert.Single((await Api.Get("/api/runs")).Json.GetProperty("runs").EnumerateArray()).Text("state"));
        Assert.Matches("schedule has ended.*abort level", await Api.Problem());
    }
}
