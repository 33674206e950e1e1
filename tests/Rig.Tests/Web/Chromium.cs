using Microsoft.Playwright;
using Rig.Tests.Daemon;

namespace Rig.Tests.Web;

/// <summary>The system's Chromium, headless: the one that CHROMIUM names, or else the one on the PATH.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright playwright = null!;
    private IBrowser browser = null!;

    public async ValueTask InitializeAsync()
    {
        var candidates =
            from folder in Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
            from name in (string[])["chromium", "chromium-browser", "google-chrome"]
            select Path.Combine(folder, name);
        string path = Environment.GetEnvironmentVariable("CHROMIUM") ?? candidates.FirstOrDefault(File.Exists)
            ?? throw new InvalidOperationException("These tests need Chromium. Run tests/install, or set CHROMIUM.");
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = path, Args = ["--disable-gpu"] });
        Assertions.SetDefaultExpectTimeout((float)Api.LongestWait.TotalMilliseconds);
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }

    internal async Task<Tab> Open(string url)
    {
        var tab =
            new Tab(await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1280, Height = 900 } }), url);
        await tab.Page.GotoAsync(url);
        return tab;
    }
}
