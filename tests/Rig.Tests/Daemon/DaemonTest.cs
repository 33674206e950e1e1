using Microsoft.Extensions.Time.Testing;
using Rig.Acquisition.Configuration;
using Rig.Daemon;
using Rig.Daemon.Guards;
using Rig.Tests.Commands;

namespace Rig.Tests.Daemon;

/// <summary>Gives each test a daemon in this process, on a free loopback port, with an empty data folder.</summary>
public abstract class DaemonTest : IAsyncLifetime
{
    private protected Scratch Scratch { get; } = new();

    private protected FakeTimeProvider Clock { get; } = new(new DateTimeOffset(2027, 1, 14, 9, 30, 0, TimeSpan.Zero));

    private protected Server Server { get; private set; } = null!;

    private protected Api Api { get; private set; } = null!;

    private protected string Data => Scratch.PathOf("data");

    private protected static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync() => await Start(options => options);

    public async ValueTask DisposeAsync()
    {
        await Stop();
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected async Task Restart(Func<DaemonOptions, DaemonOptions>? change = null)
    {
        await Stop();
        await Start(change ?? (options => options));
    }

    private protected string CsvText() => File.ReadAllText(Experiments.Csv(Scratch, "beam.csv"));

    private protected Task ScheduleEnds() => Api.Until(() => Task.FromResult(Server.Station.Schedule.Status is null));

    private async Task Start(Func<DaemonOptions, DaemonOptions> change)
    {
        var addresses = ListenAddress.ParseList("http://127.0.0.1:0");
        var config = Config.Parse(Experiments.Toml(), "the test");
        var access = Access.For(addresses, [], false, Data);
        var options = new DaemonOptions(config, Data, addresses, access) { Clock = Clock };
        Server = await Server.Start(change(options));
        Api = new Api(Server.App.Urls.Single());
    }

    private async Task Stop()
    {
        await Server.DisposeAsync();
        Api.Dispose();
    }
}
