using Microsoft.AspNetCore.Http.Features;
using Rig.Daemon.Runs;
using Rig.Runs;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Rig.Daemon.Routes;

/// <summary>Streams a request's body to disk. It becomes part of a run only once it is whole.</summary>
internal static class Uploads
{
    /// <summary>An upload leaves this much of the disk, so that it cannot be what loses the next record.</summary>
    private const long SpareBytes = 256 << 20;

    /// <summary>Makes a new run of the file, and returns its id.</summary>
    public static Task<string> Begin(Station station, HttpRequest request, string name, bool identify, string? roving)
    {
        var settings = roving is null ? null : new IdentifyRequest(Roving: roving);
        _ = settings?.ToSettings();
        station.Identifications.RequireRoom();
        return Receive(station, request, partial =>
        {
            var run = station.Store.Create(
                info => info with
                {
                    Capture = RunState.Done,
                    Upload = name,
                    Identifying = identify,
                    Held = !identify,
                    Identification = settings,
                },
                folder => File.Move(partial, folder.UploadPath));
            _ = identify ? station.Identifications.Add(run.Id) : null;
            return Task.FromResult(run.Id);
        });
    }

    /// <summary>Adds the file to a test, whose result is then out of date until it is identified again.</summary>
    public static Task Add(Station station, HttpRequest request, StoredRun run, string name)
    {
        RequireRoomIn(run);
        return Receive(station, request, partial =>
        {
            string? placed = null;
            try
            {
                station.Store.Update(run.Id, info =>
                {
                    var now = run with { Info = info };
                    RequireRoomIn(now);
                    string[] names = [.. now.Files.Skip(1).Select(file => file.Name), name];
                    string path = run.Folder.UploadPathOf(names.Length + 1);
                    Disk.Require("The file was not kept.", () => File.Move(partial, path));
                    placed = path;
                    return info with { MoreUploads = names, Held = true, Error = null };
                });
                return Task.FromResult(run.Id);
            }
            catch (Refusal) when (placed is not null)
            {
                File.Delete(placed);
                throw;
            }
        });
    }

    private static void RequireRoomIn(StoredRun run)
    {
        run.RequireAtRest();
        if (run.Info.Upload is null || run.Files.Count >= RunFolder.MostUploads)
        {
            throw new Refusal(
                Status409Conflict,
                $"Files can be added only to an uploaded run, up to {RunFolder.MostUploads} in all.");
        }
    }

    /// <summary>Hands the whole body over as a file, which is then deleted unless it was moved.</summary>
    public static async Task<T> Receive<T>(Station station, HttpRequest request, Func<string, Task<T>> keep)
    {
        long most = station.Options.MostUploadBytes;
        Admit(request, most, new DriveInfo(station.Data.Scratch).AvailableFreeSpace);
        request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = most;
        string partial = station.Data.NewScratchPath();
        try
        {
            await using (var file = File.Create(partial))
            {
                await request.Body.CopyToAsync(file, request.HttpContext.RequestAborted);
                if (file.Length == 0)
                {
                    throw new UsageException("The file is empty.");
                }

                file.Flush(flushToDisk: true);
            }

            return await keep(partial);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private static void Admit(HttpRequest request, long mostBytes, long freeBytes)
    {
        if (request.ContentLength > mostBytes)
        {
            throw new Refusal(
                Status413PayloadTooLarge,
                $"The file has {request.ContentLength} bytes, and the limit is {mostBytes}. "
                    + "Raise it with --upload-limit, or use rig identify.");
        }

        if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
        {
            throw new UsageException("Send the file itself as the body, as curl --data-binary does, and not a form.");
        }

        if (freeBytes - (request.ContentLength ?? mostBytes) < SpareBytes)
        {
            throw new Refusal(Status507InsufficientStorage, "The disk is too full for this file. Delete some runs.");
        }
    }
}
