using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http.HttpResults;
using Rig.Daemon.Guards;
using Rig.Daemon.Runs;
using Rig.Reports;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Rig.Daemon.Routes;

internal sealed record Accepted(string Id);

[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record Labels(string? Name = null, string? Notes = null);

internal sealed record RunList(int Total, IReadOnlyList<Run> Runs);

/// <summary>The routes for the runs on disk.</summary>
internal static class RunRoutes
{
    private const int UsualListed = 100;
    private const int MostListed = 1000;

    public static Accepted<Accepted> Accept(string id) => TypedResults.Accepted($"/api/runs/{id}", new Accepted(id));

    public static void Map(IEndpointRouteBuilder api, Station station)
    {
        var store = station.Store;
        ShapeRoutes.Map(api, station);

        api.MapGet("/runs", (int? skip, int? take, string? search) =>
            {
                var ids = RunSearch.Ids(store, search);
                var page = ids.Skip(skip ?? 0).Take(Math.Min(take ?? UsualListed, MostListed));
                var runs = page.Select(store.TryFind).OfType<StoredRun>();
                return TypedResults.Ok(
                    new RunList(ids.Count, [.. runs.Select(run => Run.Of(run) with { Result = null })]));
            })
            .Describe(
                "listRuns",
                $"The runs that hold every word of search, newest first: {UsualListed} of them unless take says "
                    + $"otherwise, and at most {MostListed}.",
                Status400BadRequest);

        api.MapGet("/runs/{id}", (string id) =>
            {
                // The watch is taken first: it outlives the state, so no run is seen capturing without it.
                var watch = station.Captures.WatchOn(id);
                var run = Run.Of(store.Find(id));
                return TypedResults.Ok(run.State == RunState.Capturing ? run with { Live = watch?.Status } : run);
            })
            .Describe(
                "getRun",
                "A run's state and result, or its live modes while it is capturing. The final states are done, aborted "
                    + "and failed.",
                Status404NotFound);

        api.MapPatch("/runs/{id}", async (string id, HttpRequest request) =>
            {
                var labels = await RequestBody.Read<Labels>(request);
                store.Label(id, info => info with
                {
                    Name = UserText.Name(labels.Name ?? info.Name),
                    Notes = UserText.Notes(labels.Notes ?? info.Notes),
                    Damage = labels.Name is null ? info.Damage : null,
                });
                return TypedResults.Ok(Run.Of(store.Find(id)));
            })
            .Takes<Labels>()
            .Describe(
                "labelRun",
                "Changes a run's name or notes, in its report too.",
                Status404NotFound, Status507InsufficientStorage);

        api.MapDelete("/runs/{id}", (string id) =>
            {
                store.Delete(id);
                return TypedResults.NoContent();
            })
            .Describe(
                "deleteRun",
                "Deletes a run's folder, with its samples, for good.",
                Status404NotFound, Status409Conflict, Status507InsufficientStorage);

        api.MapPost("/runs/{id}/identify", async (string id, HttpRequest request) =>
                IdentifyAgain(station, store.Find(id), await RequestBody.Read<IdentifyRequest>(request)))
            .Takes<IdentifyRequest>()
            .Describe(
                "identifyRun",
                "Identifies a run's samples again. A success replaces its result and report.",
                Status404NotFound, Status409Conflict, Status507InsufficientStorage);

        api.MapGet("/runs/{id}/view", (string id) =>
                TypedResults.Content(ArticleOf(store.Find(id)), "text/plain; charset=utf-8"))
            .Produces<string>(Status200OK, "text/plain")
            .Describe(
                "viewRun",
                "The markup of the report's tables and plot data, which the bench page shows.",
                Status404NotFound);

        api.MapGet("/runs/{id}/files/{name}", (string id, string name, CancellationToken gone) =>
                Downloads.Send(station, store.Find(id), name, gone))
            .Produces<Stream>(Status200OK, "application/octet-stream")
            .Describe(
                "download",
                "One of the files that the run lists.",
                Status400BadRequest, Status404NotFound, Status409Conflict);

        api.MapPost("/uploads", async (string? name, bool? identify, string? roving, HttpRequest request) =>
                Accept(await Uploads.Begin(station, request, UserText.FileName(name), identify ?? true, roving)))
            .TakesFile()
            .Describe(
                "upload",
                "Keeps the body, a file in any format that Rig reads, as a new run. With identify=false it then waits.",
                Status409Conflict);

        api.MapPost("/runs/{id}/uploads", async (string id, string? name, HttpRequest request) =>
            {
                await Uploads.Add(station, request, store.Find(id), UserText.FileName(name));
                return TypedResults.Ok(Run.Of(store.Find(id)));
            })
            .TakesFile()
            .Describe(
                "addUpload",
                "Keeps the body as a further file of an uploaded test, to be fitted with the others.",
                Status404NotFound, Status409Conflict);
    }

    private static Accepted<Accepted> IdentifyAgain(Station station, StoredRun run, IdentifyRequest settings)
    {
        _ = settings.ToSettings();
        _ = run.FilesFor(settings);
        station.Identifications.RequireRoom();
        station.Store.Update(run.Id, info =>
        {
            (run with { Info = info }).RequireAtRest();
            return File.Exists(run.Folder.SamplesPath)
                ? info with { Identifying = true, Held = false, Identification = settings, Error = null }
                : throw new Refusal(Status409Conflict, $"Run {run.Id} recorded nothing.");
        });
        _ = station.Identifications.Add(run.Id);
        return Accept(run.Id);
    }

    private static string ArticleOf(StoredRun run) =>
        (File.Exists(run.Folder.ReportPath) ? Report.ArticleOf(File.ReadAllText(run.Folder.ReportPath)) : null)
        ?? throw new Refusal(Status404NotFound, $"Run {run.Id} has no report. Identify it to get one.");
}
