using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Rig.Tests.Commands;
using Rig.Tests.Daemon;
using static Microsoft.Playwright.Assertions;

namespace Rig.Tests.Web;

public sealed class BenchPageTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task A_run_is_set_up_read_identified_again_and_followed()
    {
        using var daemon = Serve();
        await using var tab = await Browser.Open(daemon.Api.Url);
        await tab.Sees("#preview", "crest factor");
        await tab.Page.GetByLabel("Peak").FillAsync("50");
        await Expect(tab.Page.Locator("#setup-error")).ToHaveTextAsync(new Regex("^“Peak” is above the drive’s limit"));
        await Expect(tab.Page.GetByLabel("Peak")).ToHaveAttributeAsync("aria-invalid", "true");
        await tab.Page.GetByLabel("Peak").FillAsync("0.5");
        await tab.Page.ReloadAsync();
        await tab.Sees("#preview", "peak 0.5 V");
        await tab.IsAccessible();
        await tab.Page.FillAsync("#setup [name=name]", Markup);
        await tab.Page.GetByLabel("Simulate in real time").UncheckAsync();

        await tab.Press("Start run");
        await tab.SeesModes(20, 70);
        await tab.Sees("h1", Markup);
        await tab.IsAccessible();

        await tab.Press("Zoom to mode 2");
        await tab.Press("Band from zoom");
        await tab.Press("Identify");
        await tab.SeesModes(70);
        await tab.Follow("Notes and downloads");
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Follow("Modes, CSV"));
        Assert.Equal(2, File.ReadAllLines(await download.PathAsync()).Length);

        await daemon.Api.Run($$$"""{"name":"{{{Markup}}}","simulated":{"mode":[{"frequency_hz":72}]}}""");
        await tab.Follow("Trends");
        await tab.Sees("#trend-table", "Shifted");
        await tab.Follow("History");
        await tab.Page.GetByRole(AriaRole.Checkbox).First.CheckAsync();
        await tab.Page.GetByRole(AriaRole.Checkbox).Last.CheckAsync();
        await Expect(tab.Page.Locator("#comparison tr:has(.shifted) .flagged").First).ToHaveTextAsync("+2.9");
        await Expect(tab.Page.Locator("#comparison .keys > span"))
            .ToHaveTextAsync(["Before", "After", "Model before", "Model after"]);
        await tab.IsAccessible();
        await Expect(tab.Page.Locator("main img")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task A_user_signs_in_drops_a_file_and_stops_a_clipping_run_by_keyboard()
    {
        using var daemon = Serve("[simulated]\nrange_v = 0.2", "--require-token");
        await using var tab = await Browser.Open(daemon.Api.Url);
        await tab.Page.GetByLabel("Token").FillAsync("guess");
        await tab.Press("Sign in");
        await tab.Sees("#alert", "missing or wrong");
        await tab.Page.GetByLabel("Token").FillAsync(File.ReadAllText(Path.Combine(Data, "token")).Trim());
        await tab.Press("Sign in");

        await tab.Sees("#preview", "crest factor");
        await tab.Page.GetByLabel("Duration").FillAsync("600");
        await tab.Page.Locator("#start").PressAsync("Enter");
        await tab.Sees("#levels", "Clipping");
        await tab.Page.SetViewportSizeAsync(768, 500);
        await tab.Page.Keyboard.PressAsync("End");
        await Expect(tab.Page.Locator("#stop")).ToBeInViewportAsync();
        await tab.Page.Keyboard.PressAsync("Escape");
        await tab.Sees("#run .title", "Aborted");

        await tab.Sees("#record-traces .stack", "% clipped");
        await tab.Sees("#record-traces svg", "aborted");

        await tab.Drop(
            ("beam.csv", File.ReadAllText(Experiments.Csv(Scratch, "beam.csv", heading: $"time,force,{Markup}"))));
        await tab.Sees("#record-traces", Markup);
        await tab.Press("Identify");
        await tab.SeesModes(20, 70);
        await tab.Sees("[data-plot=response]", Markup);
    }

    [Fact]
    public async Task On_the_emulated_board_the_page_lives_through_a_run_a_stop_a_crash_and_an_upload()
    {
        using var board = EmulatedBoard.StartInRealTime("20:0.03:0.1", "70:0.02:-0.06");
        string[] arguments = [board.ExampleConfig(), "--port", board.Port];
        using var first = new DaemonProcess(Data, arguments);
        await using var tab = await Browser.Open(first.Api.Url);
        async Task Start(string name, string seconds)
        {
            await tab.Follow("Bench");
            await tab.Page.FillAsync("#setup [name=name]", name);
            await tab.Page.GetByLabel("Duration").FillAsync(seconds);
            await tab.Page.GetByLabel("Period").FillAsync("1");
            await tab.Press("Start run");
            board.WaitFor("running");
        }

        await Start("Whole", "3");
        await tab.SeesModes(20, 70);

        await Start("Stopped", "600");
        await tab.Sees("#levels", "In range");
        await tab.Press("Stop");
        board.WaitFor("neutral");
        await tab.Sees("#run .title", "Aborted");

        await Start("Broken", "600");
        await first.Api.Captured(3);
        first.Crash();
        board.WaitFor("neutral");
        await tab.Sees("#status", "No link");
        using var second = new DaemonProcess(Data, arguments, first.Api.Url);
        Assert.Contains("The output is neutral", second.Output, StringComparison.Ordinal);
        await tab.Sees("#run-problems", "The daemon ended during this run");
        await tab.Press("Identify");
        await tab.SeesModes(20, 70);

        await tab.Follow("History");
        await Expect(tab.Page.Locator("#runs .state")).ToHaveTextAsync(["Failed", "Aborted", "Done"]);
        await tab.Page.SetInputFilesAsync(
            "#drop input", Path.Combine(Directory.GetDirectories(Data, "2*").Order().First(), "record.rig"));
        await tab.Sees("h1", "record.rig");
        await tab.Press("Identify");
        await tab.SeesModes(20, 70);
    }

    [Fact]
    public async Task A_rig_unplugged_during_a_schedule_stays_in_the_banner_across_a_restart_and_can_be_resumed()
    {
        string port = Scratch.PathOf("port");
        var board = PlugIn(port);
        string[] arguments = [Scratch.Write("rig.toml", File.ReadAllText(board.ExampleConfig())), "--port", port];
        using var first = new DaemonProcess(Data, arguments);
        await using var tab = await Browser.Open(first.Api.Url);
        using (board)
        {
            await tab.Sees("#preview", "crest factor");
            await tab.Page.GetByLabel("Duration").FillAsync("2");
            await tab.Page.GetByLabel("Period").FillAsync("1");
            await tab.Page.GetByLabel("Repeat every").FillAsync("60");
            await tab.Press("Start monitoring");
            await tab.Sees("#status", "Monitoring; next run");
        }

        await tab.Sees("#problem", "The schedule has ended. The rig was disconnected");
        await tab.Sees("#status", "Rig not reached");
        await tab.IsAccessible();
        first.Crash();
        await tab.Sees("#status", "No link");
        using var another = PlugIn(port);
        using var second = new DaemonProcess(Data, arguments, first.Api.Url);
        await tab.Sees("#status", "Needs attention");
        Assert.Contains("schedule", await second.Api.Problem(), StringComparison.Ordinal);
        Assert.Equal(1, await second.Api.CountRuns());

        await tab.Press("Resume schedule");
        another.WaitFor("running");
        await Expect(tab.Page.Locator("#problem p")).ToHaveCountAsync(1);
        await tab.Press("Dismiss");
        await tab.Lacks("#problem p");
        await tab.Sees("#schedule", "run 2");
    }

    [Fact]
    public async Task Esc_in_the_notes_leaves_a_waiting_schedule_alone_and_elsewhere_ends_it_aloud()
    {
        using var daemon = Serve();
        await daemon.Api.Post("/api/monitor", """{"name":"Beam","everySeconds":3600}""");
        await using var tab = await Browser.Open(daemon.Api.Url);
        await tab.Sees("#status", "Monitoring; next run");
        await tab.Follow("History");
        await tab.Follow("Beam");
        await tab.Follow("Notes and downloads");

        await tab.Page.FillAsync("#notes textarea", "Bolts at 20 N·m");
        await tab.Page.Keyboard.PressAsync("Escape");
        await tab.Press("Save");
        await tab.Sees("#notes", "Saved.");
        Assert.True((await daemon.Api.Status()).TryGetProperty("monitor", out _));

        await tab.Page.Keyboard.PressAsync("Escape");
        await tab.Sees("#problem", "The schedule “Beam” has ended. Esc was pressed");

        string info = Directory.GetFiles(Data, "run.json", SearchOption.AllDirectories).Single();
        File.Delete(info);
        Directory.CreateDirectory(info);
        await tab.Page.FillAsync("#notes textarea", "Bolts at 30 N·m");
        await tab.Press("Save");
        await tab.Sees("#alert", "The change was not saved");
        await Expect(tab.Page.Locator("#notes textarea")).ToHaveValueAsync("Bolts at 30 N·m");
    }

    [Fact]
    public async Task History_marks_searches_repeats_and_deletes()
    {
        using var daemon = Serve();
        await daemon.Api.Run("""{"name":"Cantilever","simulated":{"range_v":0.2}}""");
        await daemon.Api.Run("""{"name":"Cantilever","notes":"bolted","excitation":{"peak_v":0.3,"seed":7}}""");
        await using var tab = await Browser.Open(daemon.Api.Url);
        await tab.Follow("Trends");
        await tab.Sees("#left-out", "Lower");
        await tab.Follow("History");
        await Expect(tab.Page.Locator("#runs .state")).ToHaveTextAsync(["Done", "Suspect"]);

        await tab.Page.SetViewportSizeAsync(390, 800);
        Assert.Equal(
            1, await tab.Page.Locator("#runs a").First.EvaluateAsync<int>("link => link.getClientRects().length"));
        Assert.Equal(390, await tab.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        await tab.Page.FillAsync("#search", "bolted");
        await Expect(tab.Page.Locator("#runs .state")).ToHaveTextAsync(["Done"]);

        await tab.Follow("Cantilever");
        await tab.Press("Run again with these settings");
        await tab.Sees("#preview", "peak 0.3 V");
        await Expect(tab.Page.GetByLabel("Seed")).ToHaveValueAsync("7");
        Assert.Equal(2, await daemon.Api.CountRuns());
        await tab.Press("Start run");
        await tab.SeesModes(20, 70);
        await tab.Sees("h1", "Cantilever");

        await tab.Press("Delete");
        await tab.IsAccessible();
        await tab.Press("Cancel");
        Assert.Equal(3, await daemon.Api.CountRuns());
        await tab.Press("Delete");
        await tab.Press("Delete for good");
        await tab.Page.FillAsync("#search", "");
        await Expect(tab.Page.Locator("#runs .state")).ToHaveTextAsync(["Done", "Suspect"]);
        await tab.Lacks("#alert");
    }

    /// <summary>Puts a new board at a port's name, which leads nowhere once the board is disposed of.</summary>
    private static EmulatedBoard PlugIn(string port)
    {
        var board = EmulatedBoard.Start("20:0.03:0.1", "70:0.02:-0.06");
        File.Delete(port);
        File.CreateSymbolicLink(port, board.Port);
        return board;
    }
}
