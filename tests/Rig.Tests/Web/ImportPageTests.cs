using System.Text.Json;
using Rig.Tests.Daemon;
using static Microsoft.Playwright.Assertions;

namespace Rig.Tests.Web;

public sealed class ImportPageTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task A_dropped_file_waits_while_its_roles_sensor_and_unit_are_put_right_by_clicks()
    {
        var (drive, response) = Signals.Shaken(Scratch);
        double[] other = Signals.Shaken(Scratch, seed: 2).Response;
        response[1500] += 5;
        using var daemon = Serve();
        await using var tab = await Browser.Open(daemon.Api.Url);
        await tab.Sees("#preview", "crest factor");

        await tab.Drop(
            ("beam.csv", Signals.Table("time (s),force (N),a (V),b (mm),c (V)", other, drive, response, drive)));
        await tab.Sees("#run .title", "Imported");
        await Expect(tab.Page.Locator(".channel [aria-pressed=true]").First).ToHaveTextAsync("Input");
        await Expect(tab.Page.Locator("#record-traces svg")).ToHaveCountAsync(4);
        await tab.IsAccessible();
        await tab.Switch("Role of force", "Unused");
        await tab.Sees("#import-hint", "With no input");
        await tab.Switch("Role of c", "Reference");
        await tab.Sees("#again-error", "Choose at least one input");
        await tab.Switch("Role of a", "Input");
        await Expect(tab.Page.GetByLabel("Sensor of b")).ToHaveValueAsync("displacement");
        await tab.Page.GetByLabel("Unit of a").FillAsync("kN");
        await tab.Press("Identify");

        await tab.SeesModes(20, 70);
        await tab.Sees("[data-plot=response]", "dB re 1 mm/kN");
        await tab.Sees(".facts", "c (V)");
        await tab.Sees(".facts", "displacement (given)");
        await tab.Sees("[data-plot=response] .keys", "Uncertainty");
        await tab.Sees("[data-plot=residual] .keys", "Distortion");
        await tab.Follow("Record");
        await Expect(tab.Page.Locator(".pane:has-text('wild sample') strong")).ToHaveTextAsync(["4 b"]);
    }

    [Fact]
    public async Task A_ringing_first_channel_is_not_confirmed_as_the_input_by_pressing_identify()
    {
        var random = new Random(1);
        double[] Sensed(double entry) => [.. Enumerable.Range(-300, 4000).Select(k =>
            (k < 0 ? 0 : entry * Math.Exp(-0.002 * k) * Math.Sin(0.2 * k)) + (0.01 * (random.NextDouble() - 0.5)))];
        using var daemon = Serve();
        await using var tab = await Browser.Open(daemon.Api.Url);
        await tab.Sees("#preview", "crest factor");

        await tab.Drop(("free.csv", Signals.Table("time (s),a,b", Sensed(1), Sensed(-0.5))));
        await tab.Sees("#import-hint", "is the first signal");
        await tab.Press("Identify");

        await tab.Sees("#run-problems", "no channel looks like an excitation");
    }

    [Fact]
    public async Task Repeated_hits_show_their_pulses_and_a_stretch_is_chosen_by_dragging()
    {
        using var daemon = Serve();
        await using var tab = await Browser.Open(daemon.Api.Url);
        await tab.Sees("#preview", "crest factor");

        await tab.Drop(
            ("hit10.csv", Signals.HitTable(1, 300)),
            ("hit2.csv", Signals.HitTable(2, 300, 400)),
            ("hit1.csv", Signals.HitTable(3, 300)));
        await tab.Press("One test of repeated hits");
        await tab.Sees("h1", "hit1.csv and 2 more");
        await tab.Sees("#record-inputs", "The peak is 100 N, and it lasts 14 ms");
        await tab.Press("hit2.csv");
        await tab.Sees("#record-inputs", "more than one blow: also at 0.802 s");
        await tab.Page.GetByLabel("Use hit2.csv").UncheckAsync();

        await tab.Press("Drag to choose the stretch");
        await tab.Drag("#record-traces", 0.1, 0.85);
        await tab.Sees("#stretch", "Fitting from");
        await tab.Press("Drag to zoom");
        var zoomed = await tab.Page.RunAndWaitForResponseAsync(
            () => tab.Drag("#record-traces", 0.14, 0.18),
            answer => answer.Request.PostData?.Contains("\"channels\":[2,3]") == true
                && answer.Request.PostData.Contains("\"from\""));
        Assert.InRange((await zoomed.JsonAsync())!.Value[0].GetProperty("places").GetArrayLength(), 75, 90);
        await tab.Press("Identify");

        await tab.SeesModes(20);
        var records = (await ResultOf(daemon)).GetProperty("records").EnumerateArray();
        Assert.Equal(["hit1.csv", "hit10.csv"], records.Select(record => record.Text("name")));
        Assert.All(records, record => Assert.InRange(record.GetProperty("samples").GetInt32(), 1490, 1510));
    }

    [Fact]
    public async Task A_file_with_no_rate_asks_for_it_in_the_pages_own_words()
    {
        var (force, tip) = Signals.Hit(1, 300);
        using var daemon = Serve();
        await using var tab = await Browser.Open(daemon.Api.Url);
        await tab.Sees("#preview", "crest factor");

        await tab.Drop(("bare.txt", string.Join('\n', force.Zip(tip, (u, y) => $"{u} {y}"))));
        await tab.Sees("#record-problem", "“Rate”");
        await tab.Page.FillAsync("[name=rateHz]", "500");
        await tab.Page.Keyboard.PressAsync("Tab");
        await tab.Sees("#record-traces", "2,000 samples at 500 Hz");
        await tab.Lacks("#record-problem");
        await tab.Press("Identify");

        await tab.SeesModes(20);
        Assert.Equal("position", (await ResultOf(daemon)).GetProperty("inputChoice").Text("source"));
    }

    [Theory]
    [InlineData("The hammer moved from file to file", "input")]
    [InlineData("The sensors moved", "output")]
    public async Task A_roving_import_gives_a_shape_over_its_files_and_keeps_the_choice(string choice, string roving)
    {
        static string Point(int seed, double entry)
        {
            var (force, tip) = Signals.Hit(seed, 300);
            return Signals.Table("time (s),force (N),tip (mm)", force, [.. tip.Select(value => entry * value)]);
        }

        using var daemon = Serve();
        await using var tab = await Browser.Open(daemon.Api.Url);
        await tab.Sees("#preview", "crest factor");

        await tab.Drop(("p10.csv", Point(1, 0.25)), ("p1.csv", Point(2, 1)), ("p2.csv", Point(3, -0.5)));
        await tab.Press(choice);
        await tab.Sees("h1", "p1.csv and 2 more");
        await tab.Page.ReloadAsync();
        await tab.Sees("#test-files", "moved from file to file");
        await tab.Page.GetByLabel("Unit of force").FillAsync("kN");
        await tab.Page.GetByLabel("Unit of tip").FillAsync("um");
        await tab.Press("Identify");

        await tab.SeesModes(20);
        await tab.Sees("#result", "Points: p1.csv · p2.csv · p10.csv");
        await tab.Sees("[data-plot=response]", "dB re 1 um/kN");
        var mode = (await ResultOf(daemon)).GetProperty("modes")[0];
        var shape = mode.GetProperty("shape").GetProperty("real").EnumerateArray().Select(entry => entry.GetDouble());
        Assert.Equal([1, -0.5, 0.25], shape, (expected, found) => Math.Abs(found - expected) < 0.01);
        string folder = Path.Combine(Data, await IdOf(daemon));
        var replayed = Cli.Run("identify", folder, "--sensor", "displacement", "--json").Json;
        Assert.Equal(roving, replayed.Text("roving"));
        Assert.True(JsonElement.DeepEquals(mode, replayed.GetProperty("modes")[0]));

        await tab.Page.ReloadAsync();
        await tab.Follow("Record");
        await tab.Page.GetByLabel("Use p2.csv").UncheckAsync();
        await tab.Press("Identify");
        await tab.Sees("#result", "Points: p1.csv · p10.csv");
        await tab.Follow("History");
        await tab.Sees("#runs", "p1.csv and 2 more");
        await using var report = await Browser.Open(new Uri(Path.Combine(folder, "report.html")).AbsoluteUri);
        await report.Sees("article", "Points: p1.csv · p10.csv");
    }

    [Theory]
    [InlineData("taps")]
    [InlineData("ambient")]
    public async Task A_record_of_outputs_alone_is_shown_and_compared_with_no_gains(string kind)
    {
        // One mode at 20 Hz with 1 % of damping, struck once or shaken at random.
        var random = new Random(1);
        double omega = Math.Tau * 20 / Signals.RateHz, radius = Math.Exp(-0.01 * omega);
        double[] motion = new double[kind == "taps" ? 4000 : 60000];
        for (int k = 2; k < motion.Length; k++)
        {
            double push = kind == "ambient" ? random.NextDouble() - 0.5 : k == 300 ? 1 : 0;
            motion[k] = (2 * radius * Math.Cos(omega) * motion[k - 1]) - (radius * radius * motion[k - 2]) + push;
        }

        double[] Sensed(double entry) => [.. motion.Select(x => (entry * x) + (0.01 * (random.NextDouble() - 0.5)))];
        using var daemon = Serve();
        await daemon.Api.Ended((await daemon.Api.Post("/api/uploads?name=hit", Signals.HitTable(1, 300))).AcceptedId);
        await using var tab = await Browser.Open(daemon.Api.Url);
        await tab.Sees("#preview", "crest factor");

        await tab.Drop(("free.csv", Signals.Table("time (s),a (mm),b (mm)", Sensed(1), Sensed(-0.5))));
        await tab.Switch("Role of a", "Output");
        await tab.Switch("Role of b", "Output");
        await tab.Sees("#import-hint", "With no input");
        await tab.Press("Identify");

        await tab.Sees("[data-plot=response]", "dB re 1 mm/√Hz");
        Assert.Equal(kind, (await ResultOf(daemon)).Text("kind"));
        Assert.InRange(await tab.Reading("table.modes tbody th + td"), 19.9, 20.1);
        await tab.Press("Zoom to mode 1");
        await tab.Sees("#result", "Points: a · b");
        await tab.Lacks("summary:text-is('Gains'), button:text-is('Nyquist')");
        await tab.Follow("History");
        await tab.Page.GetByLabel("Compare free.csv").CheckAsync();
        await tab.Page.GetByLabel("Compare hit").CheckAsync();
        await tab.Sees("#comparison .keys", "Model before");
        string path = Path.Combine(Data, await IdOf(daemon), "report.html");
        await using var report = await Browser.Open(new Uri(path).AbsoluteUri);
        await Expect(report.Page.Locator(".channels figure")).ToHaveCountAsync(2);
    }

    private static async Task<string> IdOf(DaemonProcess daemon) =>
        (await daemon.Api.Get("/api/runs")).Json.GetProperty("runs")[0].Text("id");

    private static async Task<JsonElement> ResultOf(DaemonProcess daemon) =>
        (await daemon.Api.Ended(await IdOf(daemon))).GetProperty("result");
}
