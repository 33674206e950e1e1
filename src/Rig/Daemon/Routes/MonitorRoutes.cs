using System.Text.Json;
using System.Text.Json.Serialization;
using Rig.Daemon.Guards;
using Rig.Daemon.Runs;
using Rig.Monitoring;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Rig.Daemon.Routes;

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record MonitorRequest(
    double EverySeconds, int? Runs = null, string? Name = null, JsonElement? Settings = null);

/// <summary>The routes that repeat an experiment and follow its modes.</summary>
internal static class MonitorRoutes
{
    public static void Map(IEndpointRouteBuilder api, Station station)
    {
        var store = station.Store;

        api.MapPost("/monitor", async (HttpRequest request) =>
            {
                var (everySeconds, runs, name, settings) = await RequestBody.Read<MonitorRequest>(request);
                var plan = new SchedulePlan(UserText.Name(name), everySeconds, 0, runs, settings);
                return TypedResults.Accepted("/api/status", station.Schedule.Begin(plan));
            })
            .Takes<MonitorRequest>()
            .Describe(
                "startMonitor",
                "Starts a run now and another every so many seconds. settings holds overrides, as for a single run.",
                Status409Conflict, Status507InsufficientStorage);

        api.MapPost("/monitor/resume", () => TypedResults.Accepted("/api/status", station.Schedule.Resume()))
            .Describe(
                "resumeMonitor",
                "Takes up the schedule that ended unasked, with a run now.",
                Status400BadRequest, Status409Conflict, Status507InsufficientStorage);

        api.MapDelete("/monitor", () =>
            {
                station.Schedule.End();
                return TypedResults.Ok(station.Feed.Now());
            })
            .Describe("endMonitor", "Ends the schedule, and lets a run that is under way finish.");

        api.MapGet("/series", () => TypedResults.Ok(Series.Names(store)))
            .Describe("listSeries", "The names of the finished runs, newest first.");

        api.MapGet("/trend", (string? name) => TypedResults.Ok(Series.TrendOf(store, name ?? "")))
            .Describe("getTrend", "Each mode through the sound runs of one name, judged against the first of them.");

        api.MapGet("/compare", (string before, string after) =>
                TypedResults.Ok(Comparison.Of(store.Find(before).RequireResult(), store.Find(after).RequireResult())))
            .Describe(
                "compareRuns", "What became of each mode between two runs.", Status400BadRequest, Status404NotFound);
    }
}
