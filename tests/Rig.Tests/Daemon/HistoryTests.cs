using System.Net;
using System.Text.Json;

namespace Rig.Tests.Daemon;

public sealed class HistoryTests : DaemonTest
{
    [Fact]
    public async Task A_clipped_run_is_marked_and_is_no_baseline()
    {
        var clipped = await Api.Run("""{"name":"Beam","simulated":{"range_v":0.2}}""");
        var sound = await Api.Run("""{"name":"Beam"}""");

        var trend = (await Api.Get("/api/trend?name=Beam")).Json;

        // The capture's own count is what catches a record that is clipped nearly throughout.
        Assert.Contains(
            "converter's range", clipped.GetProperty("seriousWarnings")[0].GetString(), StringComparison.Ordinal);
        Assert.False(sound.TryGetProperty("seriousWarnings", out _));
        Assert.Equal([sound.Text("id")], Ids(trend, "runs"));
        Assert.Equal([clipped.Text("id")], Ids(trend, "leftOut"));
        Assert.Equal([clipped.Text("id")], await Search("suspect"));
    }

    [Fact]
    public async Task A_search_finds_the_runs_that_hold_every_word()
    {
        string bolted = (await Api.Run("""{"name":"Beam","notes":"Bolts at 20 N·m"}""")).Text("id");
        string file = (await Api.Hold("beam-loose.csv", "1,2")).AcceptedId;

        Assert.Equal([file, bolted], await Search("BEAM"));
        Assert.Equal([bolted], await Search("bolts  beam 2027-01-14"));
        Assert.Equal([file], await Search("imported"));
        Assert.Empty(await Search("plate"));
    }

    [Fact]
    public async Task Deleting_removes_one_run_with_its_alert_and_never_one_that_is_under_way()
    {
        string failed = (await Api.Ended((await Api.Upload("poem.txt", "No numbers.")).AcceptedId)).Text("id");
        string capturing = await Api.StartEndless();

        Assert.Equal(HttpStatusCode.NoContent, (await Api.Delete($"/api/runs/{failed}")).Status);
        (await Api.Delete($"/api/runs/{capturing}")).AssertRefused(HttpStatusCode.Conflict, "still being captured");
        (await Api.Delete($"/api/runs/{failed}")).AssertRefused(HttpStatusCode.NotFound, "no such run");

        Assert.Equal([capturing], await Search(""));
        Assert.Empty(Directory.GetFiles(Data, "upload.dat", SearchOption.AllDirectories));
        Assert.Null(await Api.Problem());
    }

    [Fact]
    public async Task Deleting_a_linked_run_leaves_what_the_link_leads_to()
    {
        string outside = Directory.CreateDirectory(Scratch.PathOf("elsewhere")).FullName;
        File.Copy(Fixture.PathOf("run-v1.json"), Path.Combine(outside, "run.json"));
        Directory.CreateSymbolicLink(Path.Combine(Data, "linked"), outside);

        Assert.Equal(HttpStatusCode.NoContent, (await Api.Delete("/api/runs/linked")).Status);

        Assert.Single(Directory.GetFiles(outside));
        Assert.Equal(0, await Api.CountRuns());
    }

    [Fact]
    public async Task A_runs_settings_repeat_it_exactly_and_hold_no_limit()
    {
        var first = await Api.Run("""{"excitation":{"seed":9,"peak_v":0.4,"band_hz":[10,90]}}""");

        var settings = await Api.Get($"/api/runs/{first.Text("id")}/settings");
        var second = await Api.Run(settings.Text);

        Assert.Equal(
            ["experiment", "procedure", "excitation", "hammer", "identification", "simulated"],
            settings.Json.EnumerateObject().Select(table => table.Name));
        Assert.True(JsonElement.DeepEquals(
            first.GetProperty("result").GetProperty("modes"), second.GetProperty("result").GetProperty("modes")));
        string upload = (await Api.Hold("a.csv", "1,2")).AcceptedId;
        (await Api.Get($"/api/runs/{upload}/settings")).AssertRefused(HttpStatusCode.NotFound, "settings");
    }

    [Fact]
    public async Task The_report_follows_the_name_and_the_notes()
    {
        string id = (await Api.Run("""{"name":"Old name","notes":"Old notes"}""")).Text("id");
        string path = Path.Combine(Data, id, "report.html");
        Assert.Contains("Old notes", File.ReadAllText(path), StringComparison.Ordinal);

        await Api.Patch($"/api/runs/{id}", """{"name":"</title></header>","notes":"first"}""");
        await Api.Patch($"/api/runs/{id}", """{"name":"New name","notes":"<b>torqued</b>"}""");

        string report = File.ReadAllText(path);
        Assert.DoesNotMatch("Old n|&lt;/title|<b>torqued", report);
        Assert.Matches("(?s)<title>New name.*<h1>New name</h1>.*&lt;b&gt;torqued", report);
    }

    private static IEnumerable<string> Ids(JsonElement answer, string list) =>
        answer.GetProperty(list).EnumerateArray().Select(run => run.Text("id"));

    private async Task<IEnumerable<string>> Search(string words) =>
        Ids((await Api.Get($"/api/runs?search={Uri.EscapeDataString(words)}")).Json, "runs");
}
