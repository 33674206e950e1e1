using System.Text.Json.Serialization;
using Rig.Daemon.Runs;
using Rig.Daemon.Viewing;
using Rig.Records;
using Rig.Results;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Rig.Daemon.Routes;

/// <param name="File">Which of a test's files, from 1.</param>
/// <param name="Settings">Settings to try. By default, those of the run's last identification.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record RecordRequest(int File = 1, IdentifyRequest? Settings = null);

/// <param name="Channels">Their numbers from 1.</param>
/// <param name="From">Where to start on the record's axis; by default, at its start.</param>
/// <param name="To">Where to end.</param>
/// <param name="Points">Into how many parts a longer stretch is cut.</param>
/// <param name="File">Which of a test's files, from 1.</param>
/// <param name="Settings">How to read it. By default, as the run's last identification did.</param>
[JsonUnmappedMemberHandling(JsonUnmappedMemberHandling.Disallow)]
internal sealed record TraceRequest(
    IReadOnlyList<int> Channels,
    double? From = null,
    double? To = null,
    int Points = 1000,
    int File = 1,
    IdentifyRequest? Settings = null);

/// <summary>The routes that show a run's samples. They change nothing.</summary>
internal static class RecordRoutes
{
    // Together these keep an answer to a few megabytes, and are more than a screen can show.
    private const int MostTraces = 32;
    private const int MostPoints = 4000;

    public static void Map(IEndpointRouteBuilder api, Station station)
    {
        api.MapGet("/runs/{id}/channels", async (string id, CancellationToken gone) =>
                TypedResults.Ok(await Look(station, id, new(), ChannelsOf, gone)))
            .Describe(
                "listChannels",
                "A run's channels, in the order of their numbers.",
                Status400BadRequest, Status404NotFound, Status409Conflict);

        api.MapPost("/runs/{id}/record", async (string id, HttpRequest request, CancellationToken gone) =>
            {
                var wanted = await RequestBody.Read<RecordRequest>(request);
                return TypedResults.Ok(await Look(station, id, wanted, RecordOverview.Of, gone));
            })
            .Takes<RecordRequest>()
            .Describe(
                "describeRecord",
                "What a file of the run holds, and the role that each channel would have. Nothing is changed.",
                Status404NotFound, Status409Conflict);

        api.MapPost("/runs/{id}/traces", async (string id, HttpRequest request, CancellationToken gone) =>
            {
                var wanted = await RequestBody.Read<TraceRequest>(request);
                var file = new RecordRequest(wanted.File, wanted.Settings);
                return TypedResults.Ok(await Look(station, id, file, (read, how) => Traces(read, how, wanted), gone));
            })
            .Takes<TraceRequest>()
            .Describe(
                "getTraces",
                "A stretch of some channels: the samples, or the least and greatest of each part of a longer one.",
                Status404NotFound, Status409Conflict);
    }

    private static Task<T> Look<T>(
        Station station,
        string id,
        RecordRequest wanted,
        Func<OpenRecord, IdentifyRequest, T> see,
        CancellationToken gone)
    {
        var run = station.Store.Find(id);
        var settings = wanted.Settings ?? run.Request;
        var reading = settings.ToSettings().Reading;
        string path = run.FileAt(wanted.File).Path;
        return station.WhileIdle(
            () =>
            {
                try
                {
                    return see(station.Records.Open(path, reading), settings);
                }
                catch (RecordException error)
                {
                    throw new UsageException(run.Explain(error), error);
                }
            },
            gone);
    }

    private static List<ChannelEntry> ChannelsOf(OpenRecord record, IdentifyRequest settings) =>
        [.. record.Recording.Channels.Select(one => new ChannelEntry(one.Name, settings.UnitOf(one.Name, one.Unit)))];

    private static List<Trace> Traces(OpenRecord record, IdentifyRequest settings, TraceRequest wanted)
    {
        int channels = record.Recording.Channels.Count;
        if (wanted.Channels.Count > MostTraces || wanted.Channels.Any(number => number < 1 || number > channels))
        {
            throw new UsageException($"channels must hold at most {MostTraces} numbers from 1 to {channels}.");
        }

        if (wanted.Points is < 1 or > MostPoints || wanted.From >= wanted.To)
        {
            throw new UsageException($"points must be from 1 to {MostPoints}, and from must be less than to.");
        }

        return [.. wanted.Channels.Select(number => Trace.Of(
            record.EnvelopeOf(number - 1),
            record.AxisOf(number - 1, settings),
            wanted.From,
            wanted.To,
            wanted.Points))];
    }
}
