using Rig.Tests.Commands;
using Rig.Tests.Daemon;
using static Microsoft.Playwright.Assertions;

namespace Rig.Tests.Web;

public sealed class ResultPageTests(Chromium chromium) : PageTest(chromium)
{
    private const string Response = "[data-plot=response]";

    [Fact]
    public async Task A_report_reads_off_the_true_response_in_every_view_and_prints_from_its_one_file()
    {
        await using var tab = await OpenReport(Experiments.Record(Scratch, "beam.rig"));
        await tab.SeesModes(20, 70);
        await tab.Sees("[data-plot=residual] .keys", "Noise");

        await tab.Press("Zoom to mode 1");
        await tab.Page.Locator(".stack").First.PressAsync("ArrowRight");
        double ratio = await tab.Reading(".plot output") / 20;
        double part = 0.5 / double.Hypot(1 - (ratio * ratio), 0.06 * ratio);
        Assert.InRange(ratio, 0.95, 1.1);
        Assert.Equal(20 * Math.Log10(part), await ReadOff(tab, "Mode 1"), 0.2);
        Assert.Equal(await ReadOff(tab, "Measured"), await ReadOff(tab, "Model"), 0.5);
        await tab.Switch("Magnitude axis", "Linear");
        Assert.Equal(part, await ReadOff(tab, "Mode 1"), 0.02 * part);

        // Far closer than the measured lines lie, the model still has hundreds of points.
        await tab.Drag(Response, 0.42, 0.45);
        int corners = await tab.Page.Locator($"{Response} path[stroke='#12344a']").First
            .EvaluateAsync<int>("curve => curve.getAttribute('d').split('L').length");
        Assert.InRange(corners, 300, 2000);

        await tab.Press("Zoom to mode 1");
        await tab.Press("Nyquist");
        var circle = (await tab.Page.Locator(".nyquist path[stroke='#12344a']").BoundingBoxAsync())!;
        Assert.Equal(1, circle.Width / circle.Height, 0.1);
        await tab.IsAccessible();
        Assert.InRange((await tab.Page.PdfAsync()).Length, 10_000, 1_000_000);
    }

    [Fact]
    public async Task With_many_channels_the_plot_comes_first_rows_and_peaks_select_each_other_and_all_are_printed()
    {
        var (drive, response) = Signals.Shaken(Scratch);
        var noise = new Random(1);
        double[] Scaled(double gain) =>
            Array.ConvertAll(response, value => (gain * value) + (0.01 * noise.NextDouble()));
        string table = Signals.Table("time (s),force,a,b,c", drive, Scaled(1), Scaled(2), Scaled(-2));
        await using var tab = await OpenReport(Scratch.Write("beam.csv", table));
        await tab.SeesModes(20, 70);

        var plot = (await tab.Page.Locator(".stack").First.BoundingBoxAsync())!;
        var modes = (await tab.Page.Locator("table.modes").BoundingBoxAsync())!;
        Assert.True(plot.Y < 300 && modes.Y < 300 && modes.X > plot.X + plot.Width);
        await tab.Lacks("table.gains");

        // The root mean square of the gains 1, 2 and −2 is √3 times the first channel's.
        await tab.Page.Locator("table.modes td.value").Last.ClickAsync();
        await tab.Sees($"{Response} .keys", "Mode 2");
        await tab.Page.Locator(".stack").First.PressAsync("ArrowRight");
        double summary = await ReadOff(tab, "Model");
        await tab.Page.GetByLabel("Channel").First.SelectOptionAsync("a / force");
        Assert.Equal(10 * Math.Log10(3), summary - await ReadOff(tab, "Model"), 0.1);

        foreach (string axis in (string[])["Log Hz", "Linear Hz"])
        {
            await tab.Switch("Frequency axis", axis);
            foreach (var (mode, hz) in ((double[])[20, 70]).Index())
            {
                await ClickAt(tab, hz, axis == "Log Hz");
                await tab.Sees("table.modes tr[aria-current] th", $"{mode + 1}");
            }
        }

        await Expect(tab.Page.Locator(".channels .pane:first-child strong")).ToContainTextAsync(
            ["a / force", "b / force", "c / force", "a and its residual", "b and its residual", "c and its residual"]);
        await tab.Page.EvaluateAsync("dispatchEvent(new Event('beforeprint'))");
        await tab.Sees("table.gains", "c / force");
    }

    [Fact]
    public async Task The_engineer_strikes_a_mode_puts_it_back_at_its_peak_and_adds_another()
    {
        using var daemon = Serve();
        string id = (await daemon.Api.Run("""{"name":"Beam"}""")).Text("id");
        await using var tab = await Browser.Open(daemon.Api.Url);
        await tab.Follow("History");
        await tab.Follow("Beam");
        await tab.SeesModes(20, 70);
        await tab.Press("Linear Hz");

        await ClickAt(tab, 70, isLogarithmic: false);
        await tab.Press("Strike out mode 2");
        await tab.Sees(".edited", "struck at");
        await tab.Sees("#run .title", "edited by hand");
        await Expect(tab.Page.Locator("table.modes .badge")).ToHaveCountAsync(1);

        await ClickAt(tab, 70.5, isLogarithmic: false);
        Assert.Equal(70, await tab.Reading(".edits input"), 0.7);
        await tab.Press("Add a mode");
        await tab.SeesModes(20, 70);
        await tab.Lacks(".edited");

        await tab.Page.FillAsync(".edits input", "45");
        await tab.Press("Add a mode");
        await tab.Sees(".edited", "added at 45 Hz");
        await Expect(tab.Page.Locator("table.modes .badge")).ToHaveCountAsync(3);
        var edits = (await daemon.Api.Ended(id)).GetProperty("result").GetProperty("edits");
        Assert.Equal("""{"addedHz":[45],"struckHz":[]}""", edits.GetRawText());
        await tab.Press("Undo: added 45 Hz");
        await tab.SeesModes(20, 70);
    }

    [Fact]
    public async Task A_result_that_the_first_release_stored_opens_with_its_plots()
    {
        string folder = Directory.CreateDirectory(Path.Combine(Data, "old")).FullName;
        File.Copy(Fixture.PathOf("run-v1.json"), Path.Combine(folder, "run.json"));
        File.Copy(Fixture.PathOf("result-v1.json"), Path.Combine(folder, "result.json"));
        File.Copy(Fixture.PathOf("report-article-v1.html"), Path.Combine(folder, "report.html"));
        using var daemon = Serve();
        await using var tab = await Browser.Open(daemon.Api.Url);

        await tab.Follow("History");
        await tab.Follow("Beam");
        await tab.SeesModes(20, 70);
        await tab.Press("Zoom to mode 2");
        await tab.Page.Locator($"{Response} .stack").PressAsync("ArrowRight");

        Assert.Equal(await ReadOff(tab, "Measured"), await ReadOff(tab, "Model"), 1.0);
        await tab.Sees(".facts", "zoh (from the record)");
    }

    private static Task<double> ReadOff(Tab tab, string line) =>
        tab.Reading($"{Response} .keys > span:text-is('{line}') b");

    private static async Task ClickAt(Tab tab, double hz, bool isLogarithmic)
    {
        double[] ends = await tab.Page.EvaluateAsync<double[]>(
            "(all => [all[0], all.at(-1)])(JSON.parse(document.querySelector('article script').text).frequenciesHz)");
        Func<double, double> place = isLogarithmic ? Math.Log : value => value;
        double share = (place(hz) - place(ends[0])) / (place(ends[1]) - place(ends[0]));
        await tab.Drag(Response, share, share);
    }

    private async Task<Tab> OpenReport(string samples)
    {
        string report = Scratch.PathOf("report.html");
        var identify = Cli.Run("identify", samples, "--report", report);
        Assert.True(identify.Status == ExitStatus.Success, identify.Error);
        return await Browser.Open(new Uri(report).AbsoluteUri);
    }
}
