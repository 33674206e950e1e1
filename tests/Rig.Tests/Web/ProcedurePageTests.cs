using Microsoft.Playwright;
using Rig.Tests.Procedures;
using static Microsoft.Playwright.Assertions;

namespace Rig.Tests.Web;

public sealed class ProcedurePageTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task Live_modes_are_listed_and_plotted_and_then_one_button_runs_to_a_precision()
    {
        using var daemon = Serve();
        await using var tab = await Open(daemon.Api.Url);
        await tab.Page.GetByLabel("Duration").FillAsync("120");
        await tab.Page.GetByLabel("Forget after").FillAsync("3");
        await tab.Page.GetByLabel("Period").FillAsync("1");

        await tab.Press("Start run");
        await Expect(tab.Page.Locator("#live-modes tbody tr")).ToHaveCountAsync(2);
        Assert.Equal(20, await tab.Reading("#live-modes td.value"), 0.1);
        await tab.Sees("#live-modes", "from the last 3 s");
        await Expect(tab.Page.Locator("#live-track svg")).ToHaveCountAsync(2);
        await tab.Page.Locator("#stop").ClickAsync();
        await tab.Sees("#run-problems", "stopped on request");

        await tab.Follow("Bench");
        await tab.Page.GetByLabel("Simulate in real time").UncheckAsync();
        await tab.Page.GetByLabel("Every damping to").FillAsync("0.5");
        await tab.Press("Run to precision");
        await tab.SeesModes(20, 70);
        await tab.Sees(".findings", "Every damping is known to 0.5 %");
        await tab.Sees(".findings", "could have been missed");

        // The form showed a peak of 1 V, which is under the limit.
        await tab.Page.GetByText("Captures (").ClickAsync();
        await tab.Sees(".steps", "survey, 1 V");
    }

    [Fact]
    public async Task A_series_of_levels_is_plotted_with_its_verdict_and_an_alias_is_exposed()
    {
        using var daemon = Serve($"{CheckTests.Joint}\n{DrawnStructure.Table(new(405, 0.002, [0.05]))}");
        await using var tab = await Open(daemon.Api.Url);
        await tab.Page.GetByLabel("Simulate in real time").UncheckAsync();
        await tab.Page.SelectOptionAsync("[name='procedure.kind']", "levels");
        await tab.Page.FillAsync("[name='procedure.levels']", "4");
        await tab.Page.GetByLabel("Check for aliasing").CheckAsync();

        await tab.Press("Start series");

        await tab.Sees(".findings", "The structure is linear up to");
        await tab.Sees(".warnings.serious", "Its true frequency is 405");
        await tab.Sees("[data-tracks]", "Modes against amplitude");
        await Expect(tab.Page.Locator("[data-tracks] svg")).ToHaveCountAsync(2);
        await tab.IsAccessible();
    }

    [Fact]
    public async Task A_hammer_test_leads_from_point_to_point_lets_one_be_redone_and_ends_with_shapes()
    {
        using var daemon = Serve(
            "[hammer]\nrecord_s = 0.6\nreview_s = 600\n"
            + "[simulated.hammer]\npause_s = 0.2\ndouble_share = 0\noverload_share = 0\nweak_share = 0");
        await using var tab = await Open(daemon.Api.Url);
        await tab.Page.SelectOptionAsync("[name='procedure.kind']", "hammer");
        await tab.Page.FillAsync("[name='hammer.points']", $"root, {Markup}");
        await tab.Page.GetByLabel("Hits at each point").FillAsync("1");

        await tab.Press("Start hammer test");
        await tab.Sees("#cue", "Every point is done");
        await tab.Sees("#verdict", $"Kept point {Markup}");
        await tab.IsAccessible();
        await tab.Press("Redo point root");
        await tab.Sees("#verdict", "Kept point root");
        await tab.Press("Finish");

        await tab.SeesModes(20, 70);
        await tab.Sees(".findings", "2 good hits at 2 points. 1 other was left out.");
        await Expect(tab.Page.GetByRole(AriaRole.Heading, new() { Name = "Mode shapes" })).ToBeVisibleAsync();
        await Expect(tab.Page.Locator("main img")).ToHaveCountAsync(0);
    }

    private async Task<Tab> Open(string url)
    {
        var tab = await Browser.Open(url);
        await tab.Sees("#preview", "crest factor");
        return tab;
    }
}
