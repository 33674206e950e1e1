using Rig.Reports;
using Rig.Results;
using Rig.Runs;
using Rig.Tests.Commands;

namespace Rig.Tests.Reports;

public sealed class ReportTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_runs_report_has_its_modes_and_settings_as_plain_text_and_names_no_other_file()
    {
        var run = Cli.Run(
            "run", scratch.Write("rig.toml", Experiments.Toml(seed: 77)), "--out", scratch.PathOf("run"), "--json");
        string report = File.ReadAllText(scratch.PathOf("run/report.html"));

        Assert.All(
            Experiments.Field(run.Json, "frequencyHz").Zip(Experiments.Field(run.Json, "frequencyStdHz")), mode =>
            Assert.Contains(
                $">{Digits.PlusMinus(mode.First, mode.Second).Split(' ')[0]}<", report, StringComparison.Ordinal));
        Assert.Contains("seed = 77", report, StringComparison.Ordinal);
        Assert.Contains("<dt>Hold</dt><dd>zoh (from the record)</dd>", report, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"\b(src|href)=""|url\(|https?://", report);
        Assert.InRange(report.Length, 0, 700_000);
    }

    [Fact]
    public void A_gains_power_of_ten_stands_on_its_value()
    {
        var mode = Fixture.Result.Modes[0] with { Gains = [[1.234e-6], [0.5]], GainStds = [[2.1e-8], [0.01]] };
        var html = new Html();

        HtmlTables.AddGains(html, Fixture.Result with { Modes = [mode] });

        Assert.Contains(
            """<td class="value">1.234×10⁻⁶</td><td class="std">± 0.021×10⁻⁶</td>""",
            System.Net.WebUtility.HtmlDecode(html.ToString()),
            StringComparison.Ordinal);
    }

    [Fact]
    public void Every_text_from_a_user_stays_text()
    {
        const string Markup = "</script></article></title><b onclick=\"x\">";
        var analysis = Pipeline.Replay(
            [Experiments.Record(scratch, "beam.rig")], new ReplaySettings(), TestContext.Current.CancellationToken);
        var document = analysis.Document with
        {
            Inputs = [new(Markup, Markup)],
            Outputs = [new(Markup, Markup)],
            Records = [new(Markup, 1)],
            Warnings = [Markup],
        };

        string report = Report.Render(new(Markup, analysis.Result, document) { Settings = Markup, Notes = Markup });

        Assert.DoesNotContain("<b onclick", report, StringComparison.Ordinal);
        Assert.EndsWith("}</script></article>", Report.ArticleOf(report), StringComparison.Ordinal);
    }
}
