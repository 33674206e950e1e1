using Rig.Daemon.Guards;
using Rig.Daemon.Runs;
using Rig.Monitoring;
using Rig.Records;
using Rig.Shapes;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Rig.Daemon.Routes;

/// <summary>The routes that give a run its geometry, and compare its modes with a model's.</summary>
internal static class ShapeRoutes
{
    public static void Map(IEndpointRouteBuilder api, Station station)
    {
        var store = station.Store;

        api.MapPut("/runs/{id}/geometry", async (string id, string? name, HttpRequest request) =>
            {
                store.Find(id).RequireAtRest();
                var file = UserText.FileName(name ?? "geometry");
                return TypedResults.Ok(await Receive(station, request, file, partial =>
                {
                    _ = GeometryFile.Read(partial, file);
                    return SetGeometry(store, id, file, path => File.Move(partial, path, overwrite: true));
                }));
            })
            .TakesFile()
            .Describe(
                "setGeometry",
                "Keeps the body, a CSV, TOML or Universal File, as the geometry for the run's next identification.",
                Status404NotFound, Status409Conflict);

        api.MapDelete("/runs/{id}/geometry", (string id) => TypedResults.Ok(SetGeometry(store, id, null, File.Delete)))
            .Describe(
                "removeGeometry",
                "Leaves the geometry out of the run's next identification.",
                Status404NotFound, Status409Conflict, Status507InsufficientStorage);

        api.MapPost("/runs/{id}/compare", async (string id, string? name, HttpRequest request) =>
            {
                var (test, file) = (ModeSet.Of(store.Find(id).RequireResult()), UserText.FileName(name ?? "model"));
                return TypedResults.Ok(await Receive(station, request, file, partial => Comparison.Of(
                    test,
                    ModeSet.Read(partial, file) ?? throw new UsageException(
                        $"{file} is no Universal File of modes alone. Export them as dataset 55 or 2414."))));
            })
            .TakesFile()
            .Describe(
                "compareWithModel",
                "Pairs the run's modes with those in the body, a Universal File. Nothing is kept.",
                Status404NotFound, Status409Conflict);
    }

    /// <summary>Reads the body while the rig is still, since a model may be large, and names it in any error.</summary>
    private static Task<T> Receive<T>(Station station, HttpRequest request, string name, Func<string, T> read) =>
        Uploads.Receive(station, request, partial => station.WhileIdle(
            () =>
            {
                try
                {
                    return read(partial);
                }
                catch (RecordException error)
                {
                    throw new UsageException(error.Message.Replace(partial, name, StringComparison.Ordinal), error);
                }
            },
            request.HttpContext.RequestAborted));

    private static Run SetGeometry(RunStore store, string id, string? name, Action<string> changeFile)
    {
        var run = store.Find(id);
        store.Update(id, info =>
        {
            (run with { Info = info }).RequireAtRest();
            Disk.Require("The geometry was not changed.", () => changeFile(run.GeometryPath));
            return info with { Geometry = name };
        });
        return Run.Of(store.Find(id));
    }
}
