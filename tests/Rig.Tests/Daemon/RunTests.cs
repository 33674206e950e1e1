using System.IO.Pipelines;
using System.Net;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Rig.Records.Native;
using Rig.Tests.Commands;

namespace Rig.Tests.Daemon;

public sealed class RunTests : DaemonTest
{
    [Fact]
    public async Task A_run_gives_the_result_that_the_command_line_gets_from_its_folder()
    {
        var run = await Api.Run();

        Assert.Equal("done", run.Text("state"));
        Experiments.AssertFindsTheModes(run.GetProperty("result"));
        var replay = Cli.Run("identify", Path.Combine(Data, run.Text("id")), "--json").Json;
        Assert.True(
            JsonElement.DeepEquals(replay.GetProperty("modes"), run.GetProperty("result").GetProperty("modes")));
    }

    [Fact]
    public async Task Only_one_of_many_requests_at_once_gets_the_rig()
    {
        var answers = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Api.Post("/api/runs", Api.Endless)));

        Assert.Single(answers, answer => answer.Status == HttpStatusCode.Accepted);
        Assert.Equal(7, answers.Count(answer => answer.Status == HttpStatusCode.Conflict));
        Assert.Equal(1, await Api.CountRuns());
    }

    [Fact]
    public async Task Stop_aborts_the_run_keeps_its_record_and_frees_the_rig()
    {
        string id = await Api.StartEndless();

        await Api.Post("/api/stop");

        Assert.Equal("aborted", (await Api.Ended(id)).Text("state"));
        Assert.Equal(RunOutcome.Aborted, RecordReader.ReadSummary(Path.Combine(Data, id, "record.rig")).End.Outcome);
        Assert.Equal("done", (await Api.Run()).Text("state"));
    }

    [Fact]
    public async Task Shutting_down_ends_a_run_in_order()
    {
        string id = await Api.StartEndless();

        await Restart();

        Assert.Equal("aborted", (await Api.Ended(id)).Text("state"));
    }

    [Fact]
    public async Task No_identification_or_export_runs_during_a_capture()
    {
        string capturing = await Api.StartEndless();
        string uploaded = (await Api.Upload("beam.csv", CsvText())).AcceptedId;
        await Api.Captured(0.6);

        Assert.False((await Api.Get("/api/status")).Json.TryGetProperty("identifying", out _));
        Assert.Equal("identifying", (await Api.Get($"/api/runs/{uploaded}")).Json.Text("state"));
        (await Api.Get($"/api/runs/{uploaded}/channels")).AssertRefused(HttpStatusCode.Conflict, capturing);
        await Api.Post("/api/stop");
        Experiments.AssertFindsTheModes((await Api.Ended(uploaded)).GetProperty("result"));
    }

    [Fact]
    public async Task An_identification_that_a_capture_breaks_off_is_finished_afterwards()
    {
        string first = (await Api.Post("/api/runs", """{"experiment":{"duration_s":60}}""")).AcceptedId;
        await Api.Until(async () => (await Api.Get($"/api/runs/{first}")).Json.Text("state") != "capturing");

        await Api.StartEndless();
        await Api.Post("/api/stop");

        Experiments.AssertFindsTheModes((await Api.Ended(first)).GetProperty("result"));
    }

    [Fact]
    public async Task A_client_that_reads_no_events_holds_up_neither_the_capture_nor_the_others()
    {
        // A socket's buffers would take many seconds to fill. This pipe is full after one byte.
        var unread = new Pipe(new PipeOptions(pauseWriterThreshold: 1, resumeWriterThreshold: 1));
        var stalled = Server.Station.Feed.Stream(
            new DefaultHttpContext { Response = { Body = unread.Writer.AsStream() } }.Response,
            Server.App.Lifetime.ApplicationStopping);
        using var events = new StreamReader(await Api.Client.GetStreamAsync("/api/events", Cancellation));
        await Api.StartEndless();

        JsonElement live = default;
        await Api.Until(async () => await events.ReadLineAsync(Cancellation) is ['d', 'a', 't', 'a', ':', .. var data]
            && JsonElement.Parse(data).TryGetProperty("capture", out var capture)
            && capture.TryGetProperty("live", out live) && live.GetProperty("seconds").GetDouble() > 1);

        Assert.Equal(2, live.GetProperty("traces").GetArrayLength());
        Assert.InRange(live.GetProperty("traces")[0].GetProperty("peak").GetDouble(), 0.1, 1.001);
        Assert.False(stalled.IsCompleted);
    }

    [Fact]
    public async Task A_run_whose_state_cannot_be_written_still_ends()
    {
        string id = await Api.StartEndless();
        File.Delete(Path.Combine(Data, id, "run.json"));
        Directory.CreateDirectory(Path.Combine(Data, id, "run.json"));

        await Api.Post("/api/stop");

        Assert.Equal("aborted", (await Api.Ended(id)).Text("state"));
    }

    [Fact]
    public async Task Identifying_again_replaces_the_result_and_a_failure_keeps_it()
    {
        string id = (await Api.Run()).Text("id");

        var narrow =
            await Api.Ended((await Api.Post($"/api/runs/{id}/identify", """{"bandHz":[40,110]}""")).AcceptedId);
        var failed =
            await Api.Ended((await Api.Post($"/api/runs/{id}/identify", """{"outputs":["nose"]}""")).AcceptedId);

        Assert.Equal(70, Assert.Single(Experiments.Field(narrow.GetProperty("result"), "frequencyHz")), 0.1);
        Assert.Equal("failed", failed.Text("state"));
        Assert.Contains("nose", failed.Text("error"), StringComparison.Ordinal);
        Assert.True(JsonElement.DeepEquals(narrow.GetProperty("result"), failed.GetProperty("result")));
    }

    [Fact]
    public async Task An_upload_is_a_run_whose_every_file_downloads()
    {
        string csv = CsvText();
        var run = await Api.Ended((await Api.Upload("beam.csv", csv)).AcceptedId);
        string files = $"/api/runs/{run.Text("id")}/files";

        Experiments.AssertFindsTheModes(Cli.Run("identify", Path.Combine(Data, run.Text("id")), "--json").Json);
        Assert.Equal(13, run.GetProperty("files").GetArrayLength());
        await Assert.AllAsync(
            run.GetProperty("files").EnumerateArray(),
            async name => Assert.Equal(HttpStatusCode.OK, (await Api.Get($"{files}/{name}")).Status));
        Assert.Equal(csv, (await Api.Get($"{files}/upload.dat")).Text);
        Assert.Contains("force", (await Api.Get($"{files}/record.csv")).Text.Split('\n')[0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_unreadable_upload_fails_under_its_own_name()
    {
        var run = await Api.Ended((await Api.Upload("poem.txt", "Not a number in sight.")).AcceptedId);

        Assert.Equal("failed", run.Text("state"));
        Assert.StartsWith("poem.txt", run.Text("error"), StringComparison.Ordinal);
        Assert.DoesNotContain(Data, run.Text("error"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_list_has_old_foreign_and_damaged_folders()
    {
        string Folder(string name) => Directory.CreateDirectory(Path.Combine(Data, name)).FullName;
        File.Copy(Fixture.PathOf("run-v1.json"), Path.Combine(Folder("c-old"), "run.json"));
        Cli.Run("run", Scratch.Write("rig.toml", Experiments.Toml()), "--out", Folder("b-foreign"));
        File.WriteAllText(Path.Combine(Folder("a-damaged"), "run.json"), "{\"vers");
        File.WriteAllText(Path.Combine(Folder("a-damaged"), "result.json"), "[");
        Folder("not-a-run");

        var runs = (await Api.Get("/api/runs")).Json.GetProperty("runs").EnumerateArray().ToList();

        Assert.Equal(
            ["c-old aborted", "b-foreign done", "a-damaged failed"],
            runs.Select(run => $"{run.Text("id")} {run.Text("state")}"));
        Assert.Equal(
            ("Beam", 2), (runs[0].Text("name"), runs[0].GetProperty("identification").GetProperty("modes").GetInt32()));
        Assert.Equal(
            "b-foreign",
            Assert.Single(
                (await Api.Get("/api/runs?skip=1&take=1")).Json.GetProperty("runs").EnumerateArray()).Text("id"));
    }

    [Fact]
    public void A_second_daemon_is_refused_the_folder_and_the_port()
    {
        Assert.Contains(
            "another rig serve",
            Assert.Throws<UsageException>(() => new Rig.Daemon.Station(Server.Station.Options)).Message,
            StringComparison.Ordinal);
        Cli.Run("serve", "--urls", Api.Url, "--data", Scratch.PathOf("other")).AssertRefused("Cannot listen on");
    }
}
