using Rig.Tests.Commands;
using Rig.Tests.Daemon;

namespace Rig.Tests.Web;

/// <summary>The page's tests share one browser, and so take turns.</summary>
[CollectionDefinition(nameof(Chromium))]
public sealed class SharedBrowser : ICollectionFixture<Chromium>;

[Collection(nameof(Chromium))]
public abstract class PageTest(Chromium chromium) : IDisposable
{
    private protected const string Markup = "<img src=x onerror=alert(1)>";

    private protected Chromium Browser => chromium;

    private protected Scratch Scratch { get; } = new();

    private protected string Data => Scratch.PathOf("data");

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Starts a daemon on <see cref="Experiments"/>' structure.</summary>
    private protected DaemonProcess Serve(string moreTables = "", params string[] flags) =>
        new(Data, [Scratch.Write("rig.toml", Experiments.Toml(more: moreTables)), .. flags]);
}
