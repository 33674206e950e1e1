using Microsoft.Net.Http.Headers;
using Rig.Web;

namespace Rig.Daemon.Routes;

/// <summary>Serves the bench page from the program itself. No request reaches the file system here.</summary>
internal static class PageRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        // It changes with every start, so a browser may keep the files and still never show an older release's page.
        var start = new EntityTagHeaderValue($"\"{Guid.NewGuid():N}\"");
        foreach (string name in WebAssets.Names)
        {
            bool isPacked = name == WebAssets.PlotLibrary;
            string path = name == "page/index.html"
                ? "/"
                : $"/{(isPacked ? Path.GetFileNameWithoutExtension(name) : name)}";
            string type = Path.GetExtension(path) switch
            {
                ".js" => "text/javascript",
                ".css" => "text/css",
                ".svg" => "image/svg+xml",
                _ => "text/html",
            };
            byte[] content = WebAssets.Bytes(name);
            app.MapMethods(path, [HttpMethods.Get, HttpMethods.Head], context =>
            {
                context.Response.Headers.CacheControl = "no-cache";
                context.Response.Headers.ContentEncoding = isPacked ? "gzip" : default;
                return TypedResults.Bytes(content, $"{type}; charset=utf-8", entityTag: start).ExecuteAsync(context);
            }).ExcludeFromDescription();
        }
    }
}
