using System.Net.Sockets;
using System.Text.Json.Serialization;
using NLog.Extensions.Logging;
using Rig.Daemon.Guards;
using Rig.Daemon.Routes;

namespace Rig.Daemon;

/// <summary>A daemon that is listening.</summary>
internal sealed class Server(WebApplication app, Station station) : IAsyncDisposable
{
    public WebApplication App => app;

    public Station Station => station;

    /// <summary>Returns once the output is neutral and the port is open.</summary>
    public static async Task<Server> Start(DaemonOptions options)
    {
        var station = new Station(options);
        var server = new Server(Build(station), station);
        try
        {
            await server.App.StartAsync();

            // Not before now: the rig must not move while no Stop can reach it.
            station.Schedule.TakeOver();
            return server;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await server.DisposeAsync();
            string urls = string.Join(", ", options.Addresses.Select(address => address.Url));
            throw new UsageException(
                $"Cannot listen on {urls}: {error.GetBaseException().Message}. Choose another address with --urls.",
                error);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
        station.Dispose();
    }

    private static WebApplication Build(Station station)
    {
        // The empty builder reads no settings file and no environment, so neither can open an address behind the
        // guards' back.
        var builder =
            WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = RequestBody.MostBytes;
        });
        builder.Logging.AddNLog(new NLogProviderOptions { RemoveLoggerFactoryFilter = false })
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);
        builder.Services
            .AddRoutingCore()
            .AddOpenApi(ApiDescription.Configure)
            .Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(3))
            .ConfigureHttpJsonOptions(json =>
            {
                json.SerializerOptions.TypeInfoResolver = ApiJson.Default;
                json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
                json.SerializerOptions.DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull;
                json.SerializerOptions.Encoder = null;
            });

        var app = builder.Build();
        foreach (var address in station.Options.Addresses)
        {
            app.Urls.Add(address.Url);
        }

        app.Lifetime.ApplicationStopping.Register(() => station.ShutDown());
        app.Use(Problems.Answer);
        app.Use(new Gate(station.Options.Access).Check);
        var api = app.MapGroup("/api");
        RigRoutes.Map(api, station, app.Lifetime.ApplicationStopping);
        RunRoutes.Map(api, station);
        RecordRoutes.Map(api, station);
        MonitorRoutes.Map(api, station);
        app.MapOpenApi("/api/openapi.json");
        PageRoutes.Map(app);
        return app;
    }
}
