using System.Text;
using Rig.Web;

namespace Rig.Reports;

/// <summary>One HTML file that holds a result, its plots and all the code that draws them.</summary>
internal static class Report
{
    private const string Policy =
        "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline' data: blob:";

    private const string HeadingOpening = "<header class=\"title\">";

    public static void Write(string path, ReportContent content) => Save(path, Render(content));

    /// <summary>Gives a stored report another title and notes, with no need to fit its samples again.</summary>
    public static void Relabel(string path, string title, string notes)
    {
        if (File.Exists(path))
        {
            string report = Replaced(File.ReadAllText(path), "<title>", "</title>", TitleOf(title));
            Save(path, Replaced(report, HeadingOpening, "</header>", HeadingOf(title, notes)));
        }
    }

    public static string Render(ReportContent content)
    {
        var html = new Html();
        html.Add($"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            """);
        html.AddTrusted($"""
            {TitleOf(content.Title)}
            <style>{WebAssets.Text("result/base.css")}{WebAssets.Text("result/result.css")}</style></head>
            <body><main>{HeadingOf(content.Title, content.Notes)}
            <noscript><p>The plots need JavaScript. The tables are complete without it.</p></noscript>
            """);
        ResultArticle.Add(html, content);
        string library = Convert.ToBase64String(WebAssets.Bytes(WebAssets.PlotLibrary));
        string modules = string.Join(',', WebAssets.Names.Where(IsResultModule).Select(ImportEntry));
        html.AddTrusted($$$"""
            </main>
            <script type="application/gzip" id="plot-library">{{{library}}}</script>
            <script type="importmap">{"imports":{ {{{modules}}} }}</script>
            <script type="module">import 'result/standalone.js';</script>
            </body></html>

            """);
        return html.ToString();
    }

    /// <summary>The result's own markup, cut from a report; null if the text is not a report.</summary>
    public static string? ArticleOf(string report) =>
        Find(report, ResultArticle.Opening, ResultArticle.Closing) is { } article ? report[article] : null;

    private static void Save(string path, string report) =>
        WholeFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(report)));

    private static string TitleOf(string title)
    {
        var html = new Html();
        html.Add($"<title>{title} · Rig report</title>");
        return html.ToString();
    }

    private static string HeadingOf(string title, string notes)
    {
        var html = new Html();
        html.AddTrusted(HeadingOpening);
        string version = typeof(Report).Assembly.GetName().Version!.ToString(3);
        html.Add(
            $"<h1>{title}</h1><p>Modal identification by Rig {version}</p><p class=\"notes\">{notes}</p></header>");
        return html.ToString();
    }

    private static string Replaced(string report, string opening, string closing, string element) =>
        Find(report, opening, closing) is { } old ? report[..old.Start] + element + report[old.End..] : report;

    /// <summary>Users' text is escaped, so a tag that is found is one of the report's own.</summary>
    private static Range? Find(string report, string opening, string closing)
    {
        int start = report.IndexOf(opening, StringComparison.Ordinal);
        int end = start < 0 ? -1 : report.IndexOf(closing, start, StringComparison.Ordinal);
        return end < 0 ? null : start..(end + closing.Length);
    }

    private static bool IsResultModule(string name) =>
        name.StartsWith("result/", StringComparison.Ordinal) && name.EndsWith(".js", StringComparison.Ordinal);

    // A module in a data URL has no folder, so its neighbours are named through the import map instead.
    private static string ImportEntry(string name)
    {
        string code = WebAssets.Text(name).Replace("from './", "from 'result/", StringComparison.Ordinal);
        return $"\"{name}\":\"data:text/javascript;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(code))}\"";
    }
}
