using System.Text.Json;
using Rig.Results;

namespace Rig.Reports;

/// <summary>
/// What a procedure found, and its steps. Web/result/tracks.js draws the modes against level or time.
/// </summary>
internal static class ProcedureSection
{
    public static void AddFindings(Html html, ProcedureEntry procedure)
    {
        html.Add($"<section class=\"card findings\"><header><h2>What the test found</h2></header>");
        foreach (string finding in procedure.Findings)
        {
            html.Add($"<p>{finding}</p>");
        }

        if (procedure.Steps.Count > 0)
        {
            AddSteps(html, procedure.Steps);
        }

        html.Add($"</section>");
    }

    public static void AddTracks(Html html, ProcedureEntry procedure)
    {
        if ((procedure.Levels?.Modes ?? procedure.Drift) is [_, ..])
        {
            string json = JsonSerializer.Serialize(
                procedure with { Findings = [], Steps = [] }, ResultJson.Default.ProcedureEntry);
            string heading = procedure.Levels is null ? "Modes against time" : "Modes against amplitude";
            html.Add($"<section class=\"card\" data-tracks=\"{json}\"><header><h2>{heading}</h2></header></section>");
        }
    }

    private static void AddSteps(Html html, IReadOnlyList<Step> steps)
    {
        html.Add($"<details><summary>Captures ({steps.Count})</summary><div class=\"scroll\" tabindex=\"0\">");
        html.Add($"<table class=\"steps\"><thead><tr>");
        foreach (string heading in (string[])["Record", "Purpose", "Length", "Remark"])
        {
            html.Add($"<th scope=\"col\">{heading}</th>");
        }

        html.Add($"</tr></thead><tbody>");
        foreach (var step in steps)
        {
            string length = step.Seconds is { } seconds ? $"{Digits.Plain(seconds, 3)} s" : "";
            html.Add($"<tr><td>{step.File}</td><td>{Describe(step)}</td><td>{length}</td><td>{step.Remark}</td></tr>");
        }

        html.Add($"</tbody></table></div></details>");
    }

    private static string Describe(Step step) => step.Purpose switch
    {
        Purpose.Trial => "trying a level",
        Purpose.Survey => "survey",
        Purpose.Focus => "designed drive",
        Purpose.Level => "one of the levels",
        Purpose.Alias => "check for aliasing",
        Purpose.Hit => $"hit at point {step.Point}",
        _ => "excitation",
    } + (step.PeakVolts is { } volts ? $", {Digits.Plain(volts, 3)} V" : "");
}
