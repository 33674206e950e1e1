using System.Net;
using System.Text.Json;
using Rig.Tests.Commands;

namespace Rig.Tests.Daemon;

public sealed class ImportTests : DaemonTest
{
    [Fact]
    public async Task A_held_upload_shows_its_guessed_roles_and_waits_even_across_a_restart()
    {
        var (force, tip) = Signals.Hit(1, 100);
        string id = (await Api.Hold("hit.csv", Signals.Table("time (s),tip (m/s^2),force (N)", tip, force))).AcceptedId;
        await Restart();

        var record = (await Api.Post($"/api/runs/{id}/record")).Json;

        Assert.Equal("imported", (await Api.Get($"/api/runs/{id}")).Json.Text("state"));
        Assert.Null(await Api.Problem());
        Assert.Equal(["time", "output", "input"], Roles(record));
        Assert.Equal("acceleration", record.GetProperty("channels")[1].Text("sensor"));
        Assert.Equal(1999 / Signals.RateHz, record.GetProperty("end").GetDouble(), 1e-9);
    }

    [Fact]
    public async Task A_file_with_no_rate_is_still_shown_and_settings_can_be_tried_on_it()
    {
        var (force, tip) = Signals.Hit(1, 100);
        string id = (await Api.Hold("bare.txt", string.Join('\n', force.Zip(tip, (u, y) => $"{u} {y}")))).AcceptedId;

        var bare = (await Api.Post($"/api/runs/{id}/record")).Json;
        var tried = (await Api.Post($"/api/runs/{id}/record", """{"settings":{"rateHz":1000,"inputs":["2"]}}""")).Json;

        Assert.Contains("--rate", bare.Text("problem"), StringComparison.Ordinal);
        Assert.Equal(["input", "output"], Roles(bare));
        Assert.Equal(2000, bare.GetProperty("end").GetDouble());
        Assert.False(tried.TryGetProperty("problem", out _));
        Assert.Equal(["output", "input"], Roles(tried));
        Assert.Equal(1.999, tried.GetProperty("end").GetDouble(), 1e-9);
    }

    [Fact]
    public async Task Several_files_are_one_test_under_their_own_names_and_a_bad_one_can_be_left_out()
    {
        string first = File.ReadAllText(Experiments.Csv(Scratch, "1.csv"));
        string id = (await Api.Hold("one.csv", first)).AcceptedId;
        await Api.Post($"/api/runs/{id}/uploads?name=again.csv", first);
        await Api.Post($"/api/runs/{id}/uploads?name=two.csv", File.ReadAllText(Experiments.Csv(Scratch, "2.csv", 2)));

        var all = await Identify(id, "{}");
        Assert.StartsWith("one.csv and again.csv hold the same samples", all.Text("error"), StringComparison.Ordinal);

        Cli.Run("identify", Path.Combine(Data, id)).AssertRefused("upload-2.dat hold the same samples");

        var result = (await Identify(id, """{"files":[1,3],"units":{"tip":"mm"}}""")).GetProperty("result");
        Experiments.AssertFindsTheModes(result);
        Assert.Equal(
            ["one.csv", "two.csv"], result.GetProperty("records").EnumerateArray().Select(one => one.Text("name")));
        Assert.Equal("mm", result.GetProperty("outputs")[0].Text("unit"));
        Assert.Null(await Api.Problem());
        var download = await Api.Get($"/api/runs/{id}/files/upload-2.dat");
        Assert.Equal(
            (first, "again.csv"), (download.Text, download.Message.Content.Headers.ContentDisposition?.FileName));
    }

    [Fact]
    public async Task The_routes_of_a_record_refuse_what_is_out_of_bounds()
    {
        await Restart(options => options with { MostUploadBytes = 1000 });
        string run = $"/api/runs/{(await Api.Hold("a.csv", "t,u,y\n0,1,2\n1,2,3\n2,0,1\n")).AcceptedId}";
        (string Route, string Body, string Cause)[] refused =
        [
            ("record", """{"file":2}""", "no file 2"),
            ("record", """{"file":-2147483648}""", "no file"),
            ("record", """{"path":"other.csv"}""", "path is not a field"),
            ("record", """{"settings":{"encoding":"none"}}""", "a.csv"),
            ("traces", "{}", "channels (required)"),
            ("traces", """{"channels":[4]}""", "from 1 to 3"),
            ("traces", $$"""{"channels":[{{string.Join(',', Enumerable.Repeat(1, 33))}}]}""", "at most 32"),
            ("traces", """{"channels":[2],"points":4001}""", "points"),
            ("traces", """{"channels":[2],"from":2,"to":1}""", "less than"),
            ("identify", """{"files":[1,1]}""", "twice"),
            ("identify", """{"files":[0]}""", "no file 0"),
            ("identify", """{"units":{"y":"a\nb"}}""", "one line"),
            ("identify", """{"units":{"y":null}}""", "units"),
            ("identify", """{"addedModesHz":[-1]}""", "above zero"),
            ("identify", """{"struckModesHz":[1e999]}""", "above zero"),
            ("uploads", "", "empty"),
        ];

        foreach (var (route, body, cause) in refused)
        {
            (await Api.Post($"{run}/{route}", body)).AssertRefused(HttpStatusCode.BadRequest, cause);
        }

        var large = await Api.Post($"{run}/uploads", new string('1', 1001), ("Expect", "100-continue"));
        large.AssertRefused(HttpStatusCode.RequestEntityTooLarge, "1000");
        Assert.Single(Directory.GetFiles(Data, "upload*", SearchOption.AllDirectories));
        string captured = await Api.StartEndless();
        (await Api.Post($"{run}/record")).AssertRefused(HttpStatusCode.Conflict, captured);
        (await Api.Post($"{run}/traces", """{"channels":[2]}""")).AssertRefused(HttpStatusCode.Conflict, captured);
        await Api.Post("/api/stop");
        (await Api.Post($"/api/runs/{captured}/uploads", "1"))
            .AssertRefused(HttpStatusCode.Conflict, "only to an upload");
    }

    [Fact]
    public async Task What_roves_is_checked_before_anything_is_kept_and_outlasts_a_restart()
    {
        const string Cause = "roving must be input";
        string hit = Signals.HitTable(1, 100);
        (await Api.Post("/api/uploads?roving=hammer", hit)).AssertRefused(HttpStatusCode.BadRequest, Cause);
        Assert.Empty(Directory.GetFiles(Data, "upload*", SearchOption.AllDirectories));

        string run = $"/api/runs/{(await Api.Post("/api/uploads?identify=false&roving=output", hit)).AcceptedId}";
        (await Api.Post($"{run}/identify", """{"roving":"both"}""")).AssertRefused(HttpStatusCode.BadRequest, Cause);
        (await Api.Post($"{run}/identify", """{"roving":""}""")).AssertRefused(HttpStatusCode.BadRequest, Cause);
        (await Api.Post($"{run}/identify", """{"roving":1}""")).AssertRefused(HttpStatusCode.BadRequest, "roving");
        await Restart();

        var stored = (await Api.Get(run)).Json;
        Assert.Equal("imported", stored.Text("state"));
        Assert.Equal("output", stored.GetProperty("identification").Text("roving"));
    }

    private static IEnumerable<string> Roles(JsonElement record) =>
        record.GetProperty("channels").EnumerateArray().Select(channel => channel.Text("role"));

    private async Task<JsonElement> Identify(string id, string body) =>
        await Api.Ended((await Api.Post($"/api/runs/{id}/identify", body)).AcceptedId);
}
