using System.Text.Json;
using System.Text.Json.Serialization;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Excitation;
using Rig.Daemon.Guards;
using Rig.Daemon.Runs;
using Rig.Procedures.Watching;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Rig.Daemon.Routes;

/// <summary>A name, notes, and the tables of the config to override. The config itself judges the tables.</summary>
internal sealed class RunRequest
{
    public string? Name { get; set; }

    public string? Notes { get; set; }

    [JsonExtensionData]
    public Dictionary<string, JsonElement> Tables { get; set; } = [];

    public Config ApplyTo(Config config) =>
        config.WithOverrides(
            JsonSerializer.SerializeToElement(new RunRequest { Tables = Tables }, ApiJson.Default.RunRequest));
}

/// <summary>The excitation at full level, and the settings that give it.</summary>
internal sealed record Preview(
    JsonElement Settings,
    double PeriodSeconds,
    double TotalSeconds,
    double PeakVolts,
    double RmsVolts,
    float[] Volts,
    float[] FrequenciesHz,
    float[] AmplitudesVolts);

/// <summary>The routes that watch and move the rig.</summary>
internal static class RigRoutes
{
    private const int MostPreviewPoints = 4096;
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(3);

    public static void Map(IEndpointRouteBuilder api, Station station, CancellationToken stopping)
    {
        var config = station.Options.Config;

        api.MapGet("/status", () => TypedResults.Ok(station.Feed.Now()))
            .Describe("getStatus", "What the daemon is doing, with the live traces during a capture.");

        api.MapGet("/events", async (HttpResponse response, CancellationToken gone) =>
            {
                using var end = CancellationTokenSource.CreateLinkedTokenSource(gone, stopping);
                await station.Feed.Stream(response, end.Token);
            })
            .Produces<string>(Status200OK, "text/event-stream")
            .Describe(
                "followStatus",
                "The status as server-sent events named status: up to five a second, and at least one in two seconds.",
                Status503ServiceUnavailable);

        api.MapGet("/settings", () => TypedResults.Ok(RunSettings.JsonOf(config)))
            .Describe("getSettings", "The config in force, with its tables and keys.");

        api.MapGet("/runs/{id}/settings", async (string id, CancellationToken gone) =>
                TypedResults.Ok(await station.WhileIdle(() => RunSettings.Of(station.Store.Find(id), config), gone)))
            .Describe(
                "getRunSettings",
                "The experiment that a run's record holds, as the body that starts it again.",
                Status400BadRequest, Status404NotFound, Status409Conflict);

        api.MapPost("/preview", async (HttpRequest request) =>
            {
                var wanted = (await RequestBody.Read<RunRequest>(request)).ApplyTo(config);
                return TypedResults.Ok(
                    await station.WhileIdle(() => PreviewOf(wanted), request.HttpContext.RequestAborted));
            })
            .Takes<RunRequest>()
            .Describe(
                "preview",
                "The excitation that a run with these overrides would have. Nothing moves.",
                Status409Conflict);

        api.MapPost("/runs", async (HttpRequest request) =>
            {
                var run = await RequestBody.Read<RunRequest>(request);
                return RunRoutes.Accept(
                    station.Captures.Start(run.ApplyTo(config), UserText.Name(run.Name), UserText.Notes(run.Notes)).Id);
            })
            .Takes<RunRequest>()
            .Describe(
                "startRun",
                "Starts an experiment. The body may override the config's tables experiment, excitation, procedure, "
                    + "hammer, identification and simulated.",
                Status409Conflict,
                Status507InsufficientStorage);

        api.MapPost("/runs/{id}/hammer", async (string id, HttpRequest request) =>
            {
                var desk = station.Captures.WatchOn(station.Store.Find(id).Id)?.Desk
                    ?? throw new Refusal(Status409Conflict, $"Run {id} is not a hammer test that is going on.");
                desk.Give(await RequestBody.Read<HammerOrder>(request));
                return RunRoutes.Accept(id);
            })
            .Takes<HammerOrder>()
            .Describe(
                "guideHammer",
                "Redoes or skips a point of the hammer test that is going on, or finishes the test.",
                Status404NotFound, Status409Conflict);

        api.MapPost("/stop", async (string? by) =>
            {
                // A key is easily pressed for another purpose, so a schedule that it ends is announced.
                var stopped = station.Stop(by == "key" ? "Esc was pressed on the bench page." : null);
                await Task.WhenAny(stopped, Task.Delay(LongestStop, CancellationToken.None));
                return TypedResults.Ok(station.Feed.Now());
            })
            .Describe(
                "stop",
                "Stops the excitation now, and ends any schedule. The answer comes when the output is neutral, or "
                    + "after three seconds.");

        api.MapDelete("/alerts/{id}", (string id) =>
            {
                station.Dismiss(id);
                return TypedResults.Ok(station.Feed.Now());
            })
            .Describe("dismissAlert", "Takes an alert out of the status.", Status507InsufficientStorage);

        api.MapPost("/session", (HttpContext context) =>
            {
                Gate.Remember(context);
                return TypedResults.NoContent();
            })
            .Describe("signIn", "Keeps the request's token in a cookie, for a browser.");
    }

    private static Preview PreviewOf(Config config)
    {
        var excitation = ExcitationPreview.Of(config);

        // The tallest line of each group stands for it, so that thinning hides no tone.
        int group = (excitation.FrequenciesHz.Length / MostPreviewPoints) + 1;
        var lines = excitation.FrequenciesHz.Zip(excitation.AmplitudesVolts).Chunk(group)
            .Select(near => near.MaxBy(line => line.Second)).ToList();
        return new(
            RunSettings.JsonOf(config),
            excitation.PeriodSeconds,
            excitation.Ticks * excitation.PeriodSeconds,
            excitation.PeakVolts,
            excitation.RmsVolts,
            [.. excitation.Volts.Take(MostPreviewPoints).Select(volts => (float)volts)],
            [.. lines.Select(line => (float)line.First)],
            [.. lines.Select(line => (float)line.Second)]);
    }
}
