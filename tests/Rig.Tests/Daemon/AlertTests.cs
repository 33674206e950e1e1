using System.Net;
using System.Text.Json;
using Rig.Acquisition.Configuration;
using Rig.Daemon;
using Rig.Tests.Commands;

namespace Rig.Tests.Daemon;

/// <summary>Nothing ends quietly.</summary>
public sealed class AlertTests : DaemonTest
{
    private const string Hourly =
        """{"name":"Beam","everySeconds":3600,"runs":3,"settings":{"excitation":{"seed":5}}}""";

    [Fact]
    public async Task A_failed_run_stays_in_the_status_across_a_restart_until_it_is_dismissed()
    {
        string id = (await Api.Ended((await Api.Upload("poem.txt", "Not a number in sight.")).AcceptedId)).Text("id");
        await Api.Run();
        await Restart();

        var alert = Assert.Single((await Api.Status()).GetProperty("alerts").EnumerateArray());
        Assert.Equal(id, alert.Text("run"));
        Assert.Contains("(poem.txt) could not be identified", await Api.Problem(), StringComparison.Ordinal);

        await Api.Delete($"/api/alerts/{alert.Text("id")}");
        await Restart();
        Assert.Null(await Api.Problem());
    }

    [Fact]
    public async Task An_end_that_was_asked_for_raises_nothing_and_resumes_nothing()
    {
        await Api.Post("/api/monitor", $$"""{"everySeconds":60,"settings":{{Api.Endless}}}""");
        await Api.Captured(0.01);
        await Api.Post("/api/stop");
        await Api.Post("/api/monitor", """{"everySeconds":60,"runs":1}""");
        await ScheduleEnds();
        await Restart(options => options with { ResumesSchedule = true });

        Assert.Null(await Api.Problem());
        Assert.Equal(2, await Api.CountRuns());
        (await Api.Post("/api/monitor/resume")).AssertRefused(HttpStatusCode.Conflict, "no ended schedule");
    }

    [Fact]
    public async Task After_a_restart_the_rig_waits_and_the_schedule_can_be_resumed_where_it_was()
    {
        await BeginAndFinishOneRun();
        await Restart();
        await Restart(options => options with { ResumesSchedule = true });
        Clock.Advance(TimeSpan.FromHours(1));

        Assert.Equal("The schedule “Beam” has ended. The daemon was restarted.", await Api.Problem());
        Assert.Equal(1, await Api.CountRuns());

        var resumed = (await Api.Post("/api/monitor/resume")).Json;
        Assert.Equal((2, 3), (resumed.GetProperty("runsStarted").GetInt32(), resumed.GetProperty("runs").GetInt32()));
        Assert.Null(await Api.Problem());
        string id = (await Api.Ended(Server.Station.Store.Ids()[0])).Text("id");
        var settings = (await Api.Get($"/api/runs/{id}/settings")).Json;
        Assert.Equal(5, settings.GetProperty("excitation").GetProperty("seed").GetInt32());
    }

    [Fact]
    public async Task A_schedule_goes_on_after_a_restart_where_that_is_allowed()
    {
        await BeginAndFinishOneRun();
        var config = Config.Parse(Experiments.Toml(more: "[drive]\nresume_schedule = true"), "the test");

        await Restart(options => new(config, Data, options.Addresses, options.Access) { Clock = Clock });

        Assert.Equal(2, Server.Station.Schedule.Status!.RunsStarted);
        Assert.Null(await Api.Problem());
    }

    [Fact]
    public async Task A_schedule_is_not_resumed_past_the_limit_of_a_new_config()
    {
        await Api.Post("/api/monitor", """{"everySeconds":60,"settings":{"excitation":{"peak_v":0.9}}}""");
        var gentler = Config.Parse(Experiments.Toml(more: "[drive]\nlimit_v = 0.5"), "the test");

        await Restart(options => options with { ResumesSchedule = true, Config = gentler });

        Assert.Matches("schedule has ended.*peak_v", await Api.Problem());
        (await Api.Post("/api/monitor/resume")).AssertRefused(HttpStatusCode.BadRequest, "peak_v");
        Assert.Equal(1, await Api.CountRuns());
    }

    [Theory]
    [InlineData("0.01")]
    [InlineData("0")]
    public async Task A_dead_sensor_ends_the_schedule_for_good_and_says_so(string noise)
    {
        string dead = $$"""{"noise_v":{{noise}},"mode":[{"frequency_hz":20,"gains":[0]}]}""";
        (await Api.Post("/api/monitor", $$$"""{"everySeconds":60,"settings":{"simulated":{{{dead}}}}}"""))
            .AssertAccepted();
        await ScheduleEnds();

        await Restart(options => options with { ResumesSchedule = true });

        Assert.StartsWith("The schedule has ended. Run 2027", await Api.Problem(), StringComparison.Ordinal);
        Assert.Equal(1, await Api.CountRuns());
        await Api.Delete("/api/alerts/schedule");
        await Restart();
        Assert.Null(await Api.Problem());
    }

    [Fact]
    public async Task A_disk_that_refuses_the_next_run_ends_the_schedule_and_says_so()
    {
        await BeginAndFinishOneRun();
        Block(Path.Combine(Data, "schedule.json"));

        Clock.Advance(TimeSpan.FromHours(1));
        await ScheduleEnds();

        Assert.Matches("schedule “Beam” has ended. Cannot write", await Api.Problem());
        (await Api.Post("/api/monitor/resume")).AssertRefused(HttpStatusCode.InsufficientStorage, "not started");
        Assert.Equal(2, await Api.CountRuns());
    }

    [Fact]
    public async Task A_write_that_fails_is_refused_and_changes_nothing()
    {
        string id = (await Api.Run("""{"notes":"before"}""")).Text("id");
        Block(Path.Combine(Data, id, "run.json"));

        var notes = await Api.Patch($"/api/runs/{id}", """{"notes":"after"}""");
        var again = await Api.Post($"/api/runs/{id}/identify");

        notes.AssertRefused(HttpStatusCode.InsufficientStorage, "not saved");
        again.AssertRefused(HttpStatusCode.InsufficientStorage, "not saved");
        var run = (await Api.Get($"/api/runs/{id}")).Json;
        Assert.Equal(("done", "before"), (run.Text("state"), run.Text("notes")));
    }

    [Fact]
    public async Task A_state_that_the_disk_refused_is_told_of_and_saved_once_it_can_be()
    {
        string id = await Api.StartEndless();
        string path = Path.Combine(Data, id, "run.json");
        Block(path);
        await Api.Post("/api/stop");
        Assert.Contains("could not be saved", await Api.Problem(), StringComparison.Ordinal);

        Directory.Delete(path);
        Clock.Advance(Station.RoundInterval);

        Assert.Equal("aborted", JsonElement.Parse(File.ReadAllText(path)).Text("capture"));
    }

    [Fact]
    public async Task A_damaged_run_json_is_restored_from_its_spare_and_told_of_once()
    {
        string id = (await Api.Run("""{"name":"Beam","notes":"bolted"}""")).Text("id");
        await Restart();
        File.WriteAllText(Path.Combine(Data, id, "run.json"), """{"version":1,"sta""");

        var trend = (await Api.Get("/api/trend?name=Beam")).Json;

        Assert.Equal(id, trend.GetProperty("runs")[0].Text("id"));
        Assert.Contains("restored from the spare", await Api.Problem(), StringComparison.Ordinal);
        await Api.Delete($"/api/alerts/run-{id}");
        await Restart();
        Assert.Equal("bolted", (await Api.Get($"/api/runs/{id}")).Json.Text("notes"));
        Assert.Null(await Api.Problem());
    }

    [Fact]
    public async Task With_no_spare_the_loss_is_told_and_the_run_joins_no_trend_until_it_is_named()
    {
        string id = (await Api.Run("""{"name":"Beam"}""")).Text("id");
        await Restart();
        File.Delete(Path.Combine(Data, id, "run.spare.json"));
        File.WriteAllText(Path.Combine(Data, id, "run.json"), """{"name":"Beam",""");

        Assert.Empty((await Api.Get("/api/trend?name=")).Json.GetProperty("runs").EnumerateArray());
        Assert.Contains("name, notes and settings are lost", await Api.Problem(), StringComparison.Ordinal);
        Assert.Equal("""{"name":"Beam",""", File.ReadAllText(Path.Combine(Data, id, "run.damaged.json")));

        await Api.Patch($"/api/runs/{id}", """{"name":"Beam"}""");
        Assert.Single((await Api.Get("/api/trend?name=Beam")).Json.GetProperty("runs").EnumerateArray());
    }

    [Fact]
    public async Task Many_failed_runs_do_not_push_out_an_ended_schedule()
    {
        await BeginAndFinishOneRun();
        await Api.Post("/api/stop?by=key");

        for (int k = 0; k < 2 * Alerts.MostOfRuns; k++)
        {
            Server.Station.Alerts.Raise(Alerts.OfRun($"{k}"), $"Run {k} failed.");
        }

        Assert.Equal(Alerts.MostOfRuns + 1, (await Api.Status()).GetProperty("alerts").GetArrayLength());
        Assert.Contains("schedule “Beam” has ended. Esc was pressed", await Api.Problem(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_device_is_missed_when_its_link_leads_nowhere_and_found_when_it_is_back()
    {
        string device = Scratch.Write("device", ""), link = Scratch.PathOf("link");
        File.CreateSymbolicLink(link, device);
        var watch = new RigWatch([link, "COM3"]);
        Assert.Empty(watch.Look());

        File.Delete(device);
        Assert.Equal([(link, false)], watch.Look());
        Assert.Empty(watch.Look());
        Scratch.Write("device", "");
        Assert.Equal([(link, true)], watch.Look());
    }

    /// <summary>A folder in a file's place refuses a write as a full disk does, even to root.</summary>
    private static void Block(string path)
    {
        File.Delete(path);
        Directory.CreateDirectory(path);
    }

    private async Task BeginAndFinishOneRun()
    {
        (await Api.Post("/api/monitor", Hourly)).AssertAccepted();
        var file = new Rig.Daemon.Runs.ScheduleFile(Server.Station.Data);
        await Api.Until(() => Task.FromResult(file.Read()?.RunsDone == 1));
    }
}
