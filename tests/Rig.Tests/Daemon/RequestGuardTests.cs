using System.Net;
using Rig.Daemon;
using Rig.Daemon.Routes;

namespace Rig.Tests.Daemon;

public sealed class RequestGuardTests : DaemonTest
{
    [Fact]
    public async Task No_request_raises_a_limit_or_names_a_device_or_a_path()
    {
        (string Body, string Cause)[] refused =
        [
            ("""{"drive":{"limit_v":9}}""", "cannot be overridden"),
            ("""{"sensor":[{"abort_v":9}]}""", "cannot be overridden"),
            ("""{"excitation":{"peak_v":50}}""", "peak_v"),
            ("""{"drive":{"resume_schedule":true}}""", "cannot be overridden"),
            ("""{"rig":"serial"}""", "cannot be overridden"),
            ($$$"""{"serial":{"port":"{{{Scratch.PathOf("port")}}}"}}""", "cannot be overridden"),
            ($$"""{"out":"{{Scratch.PathOf("out")}}"}""", "cannot be overridden"),
            ("""{"experiment":{"duraton_s":1}}""", "duraton_s"),
        ];

        foreach (var (body, cause) in refused)
        {
            (await Api.Post("/api/runs", body)).AssertRefused(HttpStatusCode.BadRequest, cause);
            (await Api.Post("/api/preview", body)).AssertRefused(HttpStatusCode.BadRequest, cause);
            (await Api.Post("/api/monitor", $$"""{"everySeconds":60,"settings":{{body}}}"""))
                .AssertRefused(HttpStatusCode.BadRequest, cause);
        }

        Assert.Equal(0, await Api.CountRuns());
    }

    [Fact]
    public async Task A_wrong_body_is_refused_with_its_cause()
    {
        string run = $"/api/runs/{(await Api.Run()).Text("id")}";
        (string Path, string Body, string Cause)[] refused =
        [
            ("/api/runs", "{", "not valid JSON"),
            ("/api/runs", "[]", "JSON object"),
            ("/api/runs", "null", "JSON object"),
            ("/api/runs", """{"name":7}""", "name"),
            ("/api/runs", """{"name":"\ud800"}""", "not valid"),
            ("/api/runs", """{"experiment":{"\ud800":1}}""", "not valid"),
            ("/api/runs", """{"excitation":{"kind":"\ud800"}}""", "not valid"),
            ("/api/runs", """{"name":"a\u001b[2J"}""", "control characters"),
            ("/api/runs", $$"""{"notes":"{{new string('n', 4001)}}"}""", "4000"),
            ("/api/monitor", "{}", "everySeconds (required)"),
            ("/api/monitor", """{"everySeconds":0}""", "everySeconds"),
            ($"{run}/identify", """{"file":"other.csv"}""", "file is not a field"),
            ($"{run}/identify", """{"modes":0}""", "modes"),
            ($"{run}/identify", """{"bandHz":[9]}""", "bandHz"),
            ($"{run}/identify", """{"rateHz":1e999}""", "too large"),
            ($"{run}/identify", """{"inputs":[null]}""", "inputs"),
            ($"{run}/identify", """{"sensor":"smell"}""", "smell"),
        ];

        foreach (var (path, body, cause) in refused)
        {
            (await Api.Post(path, body)).AssertRefused(HttpStatusCode.BadRequest, cause);
        }

        Assert.Equal(
            HttpStatusCode.RequestEntityTooLarge,
            (await Api.Post("/api/runs", new string(' ', RequestBody.MostBytes + 1), ("Expect", "100-continue")))
                .Status);
        Assert.Equal(1, await Api.CountRuns());
    }

    [Fact]
    public async Task Ids_and_file_names_reach_nothing_outside_the_runs()
    {
        string id = (await Api.Run()).Text("id");
        File.Copy(Path.Combine(Data, id, "run.json"), Scratch.PathOf("run.json"));
        File.Copy(Path.Combine(Data, id, "result.json"), Scratch.PathOf("result.json"));
        string[] outside =
        [
            "/api/runs/..%2F",
            "/api/runs/.partial",
            $"/api/runs/{id}/files/..%2Fdaemon.lock",
            $"/api/runs/{id}/files/run.json",
            "/page/..%2Frig.dll",
            $"/api/compare?before=..&after={id}", $"/api/compare?before={Scratch.Folder}&after={id}",
        ];

        await Assert.AllAsync(
            outside, async path => Assert.Equal(HttpStatusCode.NotFound, (await Api.Get(path)).Status));
        foreach (var (method, path) in OpenApiTests.RoutesOf(Server).Where(route => route.Path.Contains("runs/{id}")))
        {
            string url = path.Replace("{id}", "..%2F", StringComparison.Ordinal);
            var body =
                new StringContent(path.EndsWith("traces", StringComparison.Ordinal) ? """{"channels":[1]}""" : "{}");
            Assert.Equal((path, HttpStatusCode.NotFound), (path, (await Api.Send(new(method), url, body)).Status));
        }

        await Api.Delete($"/api/alerts/..%2F{id}%2Frun");
        Assert.True(File.Exists(Path.Combine(Data, id, "run.json")) && File.Exists(Scratch.PathOf("run.json")));
    }

    [Fact]
    public async Task An_uploads_name_is_never_a_path_a_header_or_markup()
    {
        var run = await Api.Ended((await Api.Upload("../../<img src=x>\r\nX-Added: 1.html", CsvText())).AcceptedId);

        var download = (await Api.Get($"/api/runs/{run.Text("id")}/files/upload.dat")).Message;

        Assert.StartsWith("<img src=x>", run.Text("upload"), StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(Scratch.Folder, "*X-Added*", SearchOption.AllDirectories));
        Assert.False(download.Headers.Contains("X-Added"));
        Assert.Equal(
            ("attachment", "application/octet-stream"),
            (
                download.Content.Headers.ContentDisposition?.DispositionType,
                download.Content.Headers.ContentType?.MediaType));
        Assert.DoesNotContain(
            "<img", (await Api.Get($"/api/runs/{run.Text("id")}/files/report.html")).Text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Expect", "100-continue")]
    [InlineData("Transfer-Encoding", "chunked")]
    public async Task An_upload_past_the_limit_is_refused_and_leaves_nothing(string header, string value)
    {
        await Restart(options => options with { MostUploadBytes = 1000 });

        var answer = await Api.Post("/api/uploads", new string('1', 1001), (header, value));

        answer.AssertRefused(HttpStatusCode.RequestEntityTooLarge, "1000");
        Assert.Equal(
            ["daemon.lock"], Directory.GetFiles(Data, "*", SearchOption.AllDirectories).Select(Path.GetFileName));
    }

    [Fact]
    public async Task An_upload_that_is_empty_a_form_or_too_much_for_the_disk_is_refused()
    {
        await Restart(options => options with { MostUploadBytes = long.MaxValue / 2 });

        (await Api.Upload("a.csv", "")).AssertRefused(HttpStatusCode.BadRequest, "empty");
        (await Api.Send(HttpMethod.Post, "/api/uploads", new MultipartFormDataContent()))
            .AssertRefused(HttpStatusCode.BadRequest, "--data-binary");
        (await Api.Post("/api/uploads", "1", ("Transfer-Encoding", "chunked")))
            .AssertRefused(HttpStatusCode.InsufficientStorage, "too full");
    }

    [Fact]
    public async Task The_queue_of_identifications_is_bounded()
    {
        await Api.StartEndless();
        for (int k = 0; k < Rig.Daemon.Runs.Identifications.MostWaiting; k++)
        {
            _ = Server.Station.Identifications.Add("absent");
        }

        (await Api.Upload("a.csv", "1,2")).AssertRefused(HttpStatusCode.Conflict, "waiting to be identified");
    }

    [Fact]
    public async Task Event_streams_are_bounded_and_stop_works_when_they_are_all_taken()
    {
        var streams = await Task.WhenAll(
            Enumerable.Range(0, StatusFeed.MostClients)
                .Select(_ => Api.Client.GetStreamAsync("/api/events", Cancellation)));

        (await Api.Get("/api/events")).AssertRefused(HttpStatusCode.ServiceUnavailable, "already");
        Assert.Equal(HttpStatusCode.OK, (await Api.Post("/api/stop")).Status);
        Array.ForEach(streams, stream => stream.Dispose());
    }
}
