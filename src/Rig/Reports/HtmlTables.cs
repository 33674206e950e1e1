using Rig.Results;

namespace Rig.Reports;

/// <summary>The tables of a result. They need no script, so they read in any viewer.</summary>
internal static class HtmlTables
{
    private const int PathsAcrossASheet = 3;

    /// <summary>More take seconds to draw and many sheets to print.</summary>
    private const int MostPathsUnfolded = 36;

    /// <summary>
    /// The classes of a fold with a part for each response. A bulky one opens only when it is asked to.
    /// </summary>
    public static string FoldOf(ResultDocument result) =>
        result.Outputs.Count * Math.Max(result.Inputs.Count, 1) > MostPathsUnfolded ? "card long bulky" : "card long";

    public static void AddModes(Html html, ResultDocument result)
    {
        html.Add($"<section class=\"card listing\"><header><h2>Modes <small>({result.Modes.Count})</small></h2>");
        html.Add($"<p>± is one standard deviation</p></header>");
        if (result.Modes.Count > 0)
        {
            AddTable(html, result, result.Modes, "modes");
            if (ModeRemarks.Footnote(result) is { } footnote)
            {
                html.Add($"<p class=\"caption\">{footnote}</p>");
            }
        }
        else if (result.WarningCodes.Contains("fit-failed"))
        {
            html.Add($"<p class=\"empty\">The fit failed, so no modes are listed.</p>");
        }
        else
        {
            string low = Digits.Plain(result.Band.LowHz), high = Digits.Plain(result.Band.HighHz);
            html.Add($"<p class=\"empty\">No modes were found between {low} and {high} Hz.</p>");
        }

        foreach (var (_, edits) in ResultFacts.Of(result).Where(fact => fact.Name == "Edits"))
        {
            html.Add($"<p class=\"edited\">Edited by hand: {edits}.</p>");
        }

        if (result.Doubtful.Count > 0)
        {
            html.Add($"<details><summary>Doubtful candidates ({result.Doubtful.Count})</summary>");
            AddTable(html, result, result.Doubtful, "doubtful");
            html.Add($"</details>");
        }

        html.Add($"</section>");
    }

    public static void AddGains(Html html, ResultDocument result)
    {
        html.Add($"<details class=\"{FoldOf(result)}\"><summary>Gains</summary>");
        foreach (var paths in Paths(result).Chunk(PathsAcrossASheet))
        {
            html.Add(
                $"<div class=\"scroll\" tabindex=\"0\"><table class=\"gains\"><thead><tr><th scope=\"col\">Mode</th>");
            Array.ForEach(paths, path => AddPairHeading(html, path.Name, path.Unit));
            html.Add($"</tr></thead><tbody>");
            foreach (var (index, mode) in result.Modes.Index())
            {
                html.Add($"<tr><th scope=\"row\">{index + 1} ");
                html.Add($"<small>at {Digits.Plain(mode.FrequencyHz)} Hz</small></th>");
                Array.ForEach(paths, path => AddGain(html, mode, path));
                html.Add($"</tr>");
            }

            html.Add($"</tbody></table></div>");
        }

        html.Add($"</details>");
    }

    public static void AddMac(Html html, IReadOnlyList<IReadOnlyList<double>> mac)
    {
        html.Add($"<details><summary>Similarity of shapes (MAC)</summary>");
        html.Add($"<div class=\"scroll\" tabindex=\"0\"><table class=\"mac\"><thead><tr><th scope=\"col\">Mode</th>");
        for (int column = 1; column <= mac.Count; column++)
        {
            html.Add($"<th scope=\"col\">{column}</th>");
        }

        html.Add($"</tr></thead><tbody>");
        foreach (var (row, values) in mac.Index())
        {
            html.Add($"<tr><th scope=\"row\">{row + 1}</th>");
            foreach (double value in values)
            {
                html.Add($"<td class=\"shade{Math.Round(3 * value)}\">{value:F2}</td>");
            }

            html.Add($"</tr>");
        }

        html.Add($"</tbody></table></div></details>");
    }

    private static void AddTable(Html html, ResultDocument result, IReadOnlyList<ModeEntry> modes, string kind)
    {
        html.Add($"<div class=\"scroll\"><table class=\"{kind}\"><thead><tr><th scope=\"col\">Mode</th>");
        AddPairHeading(html, "Frequency", "Hz");
        AddPairHeading(html, "Damping", "%");
        html.Add($"<th scope=\"col\" class=\"number\">Evidence <small>σ</small></th></tr></thead><tbody>");
        foreach (var (index, mode) in modes.Index())
        {
            html.Add($"<tr><th scope=\"row\">{(mode.Doubt is null ? $"{index + 1}" : "?")}</th>");
            AddPair(html, mode.FrequencyHz, mode.FrequencyStdHz);
            AddPair(html, 100 * mode.DampingRatio, 100 * mode.DampingStd);
            html.Add($"<td class=\"number\">{Digits.Evidence(mode.Evidence)}");
            html.Add($"<span class=\"sign\">{(mode.Doubt is null ? ModeRemarks.SignOf(mode) : "")}</span></td></tr>");
            if ((mode.Doubt ?? ModeRemarks.Of(result, mode)) is { Length: > 0 } remark)
            {
                html.Add($"<tr><td></td><td class=\"doubt\" colspan=\"5\">{remark}</td></tr>");
            }
        }

        html.Add($"</tbody></table></div>");
    }

    private static void AddPairHeading(Html html, string name, string? unit) =>
        html.Add($"<th scope=\"col\" colspan=\"2\" class=\"pair\">{name} <small>{unit}</small></th>");

    private static void AddGain(Html html, ModeEntry mode, GainPath path)
    {
        var (output, input) = (path.Output, path.Input);
        double degrees = mode.GainPhasesDegrees[output][input];
        string phase = Math.Abs(degrees) < 0.5 ? "" : $" ∠{degrees:F0}°";
        AddPair(html, mode.Gains[output][input], mode.GainStds[output][input], phase);
    }

    /// <summary>
    /// A power of ten is written on the value and on its error bar, so that neither is misread alone.
    /// </summary>
    private static void AddPair(Html html, double value, double std, string suffix = "")
    {
        string[] scaled = Digits.PlusMinus(value, std).Split('e');
        string[] parts = scaled[0].Trim('(', ')').Split(' ', 2);
        string power = scaled is [_, var exponent] ? $"×10{Superscript(exponent)}" : "";
        html.Add($"<td class=\"value\">{parts[0]}{power}</td>");
        html.Add($"<td class=\"std\">{(parts is [_, var bar] ? bar + power : "")}{suffix}</td>");
    }

    private static string Superscript(string whole) =>
        string.Concat(whole.Select(sign => sign == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[sign - '0']));

    private static IEnumerable<GainPath> Paths(ResultDocument result) =>
        from output in result.Outputs.Index()
        from input in result.Inputs.Index()
        let unit = GainUnit.Of(Words.Sensors.Parse(result.Sensor)!.Value, output.Item, input.Item)
        select new GainPath(output.Index, input.Index, $"{output.Item.Name} / {input.Item.Name}", unit);

    private sealed record GainPath(int Output, int Input, string Name, string? Unit);
}
