using Microsoft.Playwright;
using Rig.Tests.Shapes;

namespace Rig.Tests.Web;

public sealed class ShapePageTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task An_upload_of_responses_takes_a_geometry_moves_turns_and_is_compared_with_a_model()
    {
        using var daemon = Serve();
        await using var tab = await Browser.Open(daemon.Api.Url);
        var stage = tab.Page.Locator(".stage");
        Task Give(string card, string name, string text) =>
            tab.Page.Locator($"{card} input").SetInputFilesAsync(Scratch.Write(name, text));
        Task<string> Picture() => stage.EvaluateAsync<string>(
            "async stage => { await new Promise(requestAnimationFrame); return stage.toDataURL(); }");
        await tab.Sees("#preview", "crest factor");

        await tab.Drop(("beam.csv", Beam.Responses()));
        await tab.Sees("#record-traces", "200 lines");
        await tab.Sees("#record-traces .stack", "p12, phase");
        await tab.Press("Identify");
        await tab.Sees("#result", "Points: p11 · p12 · p13 · p14");
        await Give("#geometry", "bad.csv", "point,x\np11,far");
        await tab.Sees("#alert", "bad.csv, line 2");
        await Give("#geometry", "points.csv", Beam.Geometry.Replace("left", Markup, StringComparison.Ordinal));
        await tab.Sees("#result", "points.csv: 4 of its 6 points measured");

        await stage.ScrollIntoViewIfNeededAsync();
        var moving = await Picture();
        await Daemon.Api.Until(async () => await Picture() != moving);
        await tab.Page.EmulateMediaAsync(new() { ReducedMotion = ReducedMotion.Reduce });
        await tab.Sees(".moving button", "Play");
        var still = await Picture();
        await stage.PressAsync("ArrowDown");
        await stage.PressAsync("ArrowLeft");
        Assert.NotEqual(still, await Picture());
        await stage.PressAsync("0");
        Assert.Equal(still, await Picture());
        await stage.DragToAsync(stage, new() { TargetPosition = new() { X = 40, Y = 40 } });
        Assert.NotEqual(still, await Picture());
        await stage.PressAsync("PageDown");
        await tab.Sees(".moving", "Mode 2 26 Hz");

        await Give("#model", "model.unv", Beam.Model([27, 19]));
        await tab.Sees("#model-comparison", "4 shared entries, matched by position");
        await tab.IsAccessible();
        await tab.Page.EmulateMediaAsync(new() { Media = Media.Print });
        await tab.Lacks(".stage");
        await Assertions.Expect(tab.Page.Locator(".stills canvas >> visible=true")).ToHaveCountAsync(2);
    }
}
