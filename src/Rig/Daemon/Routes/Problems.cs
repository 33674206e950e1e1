using NLog;
using Rig.Acquisition.Settings;
using Rig.Identification;
using Rig.Records;

namespace Rig.Daemon.Routes;

/// <summary>The body of every answer that is not a success.</summary>
internal sealed record Problem(string Error);

/// <summary>The one place where an error becomes a status and a message.</summary>
internal static class Problems
{
    private static readonly Logger Logger = LogManager.GetLogger("http");

    public static async Task Answer(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);

            // The router refuses with no body.
            if (context.Response is { HasStarted: false, StatusCode: >= StatusCodes.Status400BadRequest })
            {
                throw new Refusal(
                    context.Response.StatusCode,
                    "No route takes this path, method and query. /api/openapi.json lists the routes.");
            }
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var (status, message) = error switch
            {
                Refusal refusal => (refusal.Status, error.Message),
                BadHttpRequestException bad => (bad.StatusCode, error.Message),
                UsageException or SettingsException or RecordException or IdentificationException =>
                    (StatusCodes.Status400BadRequest, error.Message),
                _ => (StatusCodes.Status500InternalServerError, Failure.Of(error).Message),
            };
            bool isOurs = status == StatusCodes.Status500InternalServerError;
            Logger.Log(
                isOurs ? NLog.LogLevel.Error : NLog.LogLevel.Debug,
                isOurs ? error : null,
                $"{status} for {context.Request.Method} {context.Request.Path}: {message}");
            context.Response.StatusCode = status;
            await context.Response.WriteAsJsonAsync(new Problem(message), ApiJson.Default.Problem);
        }
    }
}
