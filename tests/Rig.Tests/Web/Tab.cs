using System.Globalization;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using Rig.Tests.Daemon;

namespace Rig.Tests.Web;

/// <summary>
/// A page that must end with no script error, no breach of its policy and no request to anywhere else.
/// </summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly List<string> faults = [];

    public Tab(IPage page, string home)
    {
        Page = page;
        page.SetDefaultTimeout((float)Api.LongestWait.TotalMilliseconds);
        page.PageError += (_, error) => faults.Add(error);
        page.Console += (_, message) => faults.AddRange(
            message.Type == "error" && !message.Text.StartsWith("Failed to load", StringComparison.Ordinal)
                ? [message.Text]
                : []);
        page.Request += (_, request) => faults.AddRange(
            request.Url.StartsWith(home, StringComparison.Ordinal)
                || request.Url.StartsWith("data:", StringComparison.Ordinal) ? [] : [request.Url]);
    }

    public IPage Page { get; }

    public Task Press(string button) =>
        Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public Task Follow(string link) => Page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).ClickAsync();

    public Task Sees(string selector, string text) =>
        Assertions.Expect(Page.Locator($"{selector} >> visible=true").First).ToContainTextAsync(text);

    public Task Lacks(string selector) =>
        Assertions.Expect(Page.Locator($"{selector} >> visible=true")).ToHaveCountAsync(0);

    /// <summary>Presses one of the buttons of which only one is pressed at a time.</summary>
    public Task Switch(string group, string button) =>
        Page.GetByRole(AriaRole.Group, new() { Name = group, Exact = true })
        .GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public Task Drop(params (string Name, string Text)[] files) => Page.EvaluateAsync(
        """
        files => {
          const dataTransfer = new DataTransfer();
          files.forEach(([name, text]) => dataTransfer.items.add(new File([text], name)));
          document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
        }
        """,
        files.Select(file => new[] { file.Name, file.Text }).ToArray());

    /// <summary>Drags between two shares of a plot's width, or clicks if they are the same.</summary>
    public async Task Drag(string card, double from, double to)
    {
        const int Left = 62, Right = 14;
        var canvas = Page.Locator($"{card} .stack .canvas").First;
        await canvas.ScrollIntoViewIfNeededAsync();
        var box = (await canvas.BoundingBoxAsync())!;
        Task Point(double share) =>
            Page.Mouse.MoveAsync(box.X + Left + (float)(share * (box.Width - Left - Right)), box.Y + (box.Height / 2));
        await Point(from);
        await Page.Mouse.DownAsync();
        await Point(to);
        await Page.Mouse.UpAsync();
    }

    /// <summary>The number that an element starts with.</summary>
    public Task<double> Reading(string selector) =>
        Page.Locator(selector).First.EvaluateAsync<double>("cell => parseFloat(cell.value ?? cell.textContent)");

    public async Task SeesModes(params double[] frequenciesHz)
    {
        var cells = Page.Locator("table.modes tbody th + td >> visible=true");
        await Assertions.Expect(cells).ToHaveCountAsync(frequenciesHz.Length);
        var shown =
            (await cells.AllTextContentsAsync()).Select(text => double.Parse(text, CultureInfo.InvariantCulture));
        Assert.Equal(frequenciesHz, shown, (expected, found) => Math.Abs((found / expected) - 1) < 0.002);
    }

    public async Task IsAccessible() =>
        Assert.Empty(
            (await Page.RunAxe()).Violations.Select(
                violation => $"{violation.Help}: {string.Join(", ", violation.Nodes.Select(node => node.Target))}"));

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }
}
