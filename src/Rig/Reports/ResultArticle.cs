using Rig.Monitoring;
using Rig.Results;

namespace Rig.Reports;

/// <summary>The part of a report that the bench page shows too. Web/result/result.js draws its plots.</summary>
internal static class ResultArticle
{
    public const string Opening = "<article class=\"result\">";
    public const string Closing = "</article>";

    public static void Add(Html html, ReportContent content)
    {
        var result = content.Document;
        string[] serious = [.. SeriousWarnings.Of(result)];
        html.AddTrusted(Opening);
        AddWarnings(html, "Do not rely on this result", "serious", serious);
        if (result.Procedure is { Findings.Count: > 0 } procedure)
        {
            ProcedureSection.AddFindings(html, procedure);
            ProcedureSection.AddTracks(html, procedure);
        }

        bool hasInput = result.Inputs.Count > 0;
        string subject = hasInput ? "Frequency response" : "Spectrum";
        html.Add($"""
            <div class="lead">
            <section class="card" data-plot="response"><header><h2>{subject}</h2></header></section>
            <div class="beside">
            """);
        HtmlTables.AddModes(html, result);
        AddWarnings(html, "Warnings", "mild", [.. result.Warnings.Where(warning => !serious.Contains(warning))]);
        html.AddTrusted("""
            </div><section class="card" data-plot="residual">
            <header><h2>Residual, noise and distortion</h2></header></section></div>
            """);
        if (result.Outputs.Count > 1 || result.Inputs.Count > 1)
        {
            html.Add($"<details class=\"{HtmlTables.FoldOf(result)}\" data-plot=\"channels\">");
            html.Add($"<summary>Every channel</summary></details>");
        }

        if (result.Modes.Count > 0)
        {
            AddShapes(html, result);
            if (hasInput)
            {
                HtmlTables.AddGains(html, result);
            }
        }

        AddProvenance(html, content);
        html.AddTrusted($"<script type=\"application/json\">{PlotData.ToJson(content)}</script>{Closing}");
    }

    private static void AddWarnings(Html html, string heading, string kind, string[] warnings)
    {
        if (warnings.Length > 0)
        {
            html.Add($"<section class=\"card warnings {kind}\"><h2>{heading}</h2><ul>");
            Array.ForEach(warnings, warning => html.Add($"<li>{warning}</li>"));
            html.Add($"</ul></section>");
        }
    }

    private static void AddShapes(Html html, ResultDocument result)
    {
        if (result.ShapeChannels.Count > 1 || result.Geometry is not null)
        {
            html.Add($"<section class=\"card long\"><header><h2>Mode shapes</h2></header>");
            html.Add($"<div class=\"shapes\" data-plot=\"shapes\"></div>");
            HtmlTables.AddMac(html, result.Mac);
            html.Add($"</section>");
        }
    }

    private static void AddProvenance(Html html, ReportContent content)
    {
        html.Add($"<section class=\"card long\"><header><h2>How this result was made</h2></header>");
        html.Add($"<dl class=\"facts\">");
        foreach (var (name, value) in ResultFacts.Of(content.Document).Concat(FurtherFacts(content)))
        {
            html.Add($"<div><dt>{name}</dt><dd>{value}</dd></div>");
        }

        html.Add($"</dl>");
        if (content.Settings is not null)
        {
            html.Add($"<h3>Settings</h3><div class=\"settings\">");
            Array.ForEach(content.Settings.Trim().Split("\n\n"), table => html.Add($"<pre>{table}</pre>"));
            html.Add($"</div>");
        }

        html.Add($"</section>");
    }

    private static IEnumerable<(string Name, string Value)> FurtherFacts(ReportContent content)
    {
        yield return ("Start", content.Document.StartedAtRest ? "at rest" : "already moving");
        var stages = content.Document.Stages.Select(stage => $"{stage.Name}\u00A0{stage.Iterations}");
        yield return ("Iterations", string.Join(" → ", stages));
        if (content.Recorded is { } time)
        {
            yield return ("Recorded", $"{time.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC");
        }
    }
}
