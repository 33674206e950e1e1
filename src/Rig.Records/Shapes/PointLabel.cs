using System.Globalization;
using System.Text.RegularExpressions;

namespace Rig.Records.Shapes;

/// <summary>A channel's or a file's name, parted into a point and a direction: "12+Z", "tip_x", "p3.csv".</summary>
/// <param name="Name">The whole name.</param>
/// <param name="Point">The name without its direction.</param>
/// <param name="Direction">The code of the Universal File format, or 0.</param>
internal sealed partial record PointLabel(string Name, string Point, int Direction)
{
    /// <summary>The whole numbers in the point's name.</summary>
    public int[] Numbers => [.. Digits().Matches(WithoutFileEndings(Point))
        .Select(match => int.TryParse(match.Value, CultureInfo.InvariantCulture, out var number) ? number : -1)];

    /// <summary>
    /// Parts the names of one test. A letter that is joined on, as in "ax" or "x1", is a direction only if another
    /// name differs in just that letter, since "velocity" and "y1" have none.
    /// </summary>
    public static PointLabel[] Of(IReadOnlyList<string> names)
    {
        var loose = names.Select(name => Parted(name, Joined())).ToList();
        var directions = loose.OfType<PointLabel>().ToLookup(label => label.Point, label => label.Direction);
        return [.. names.Zip(loose, (name, joined) => Parted(name, SetOff())
            ?? (joined is not null && directions[joined.Point].Distinct().Count() > 1 ? joined : new(name, name, 0)))];
    }

    /// <summary>The code of "+Z", "y-" or "RX"; null for any other text.</summary>
    public static int? DirectionOf(string text) =>
        Alone().Match(text) is { Success: true } match ? CodeOf(match) : null;

    /// <summary>A name reduced so that "P_01.csv", "p1" and "data/P 1" are one.</summary>
    public static string Key(string name) => string.Join(' ', Token().Matches(WithoutFileEndings(name))
        .Select(token => char.IsAsciiDigit(token.Value[0]) ? token.Value.TrimStart('0').PadLeft(1, '0') : token.Value))
        .ToLowerInvariant();

    /// <summary>The channel in "setup1.csv tip"; null if the name has no such part.</summary>
    public static string? AfterFile(string name) =>
        FileEnding().Match(name) is { Success: true } end && name[(end.Index + end.Length)..].Trim() is [_, ..] rest
            ? rest
            : null;

    /// <summary>A number for each label that tells their points apart, as in "hit12" and "hit13"; else null.</summary>
    public static int[]? NumbersOf(IReadOnlyList<PointLabel> labels)
    {
        var all = labels.Select(label => label.Numbers).ToList();
        var points = labels.DistinctBy(label => label.Point).Count();
        return all.Count == 0 ? null : Enumerable.Range(1, all.Min(numbers => numbers.Length))
            .Select(place => all.Select(numbers => numbers[^place]).ToArray())
            .FirstOrDefault(numbers => numbers.Distinct().Count() == points && numbers.Min() >= 0);
    }

    private static string WithoutFileEndings(string name) => FileEnding().Replace(Folder().Replace(name, ""), "");

    private static PointLabel? Parted(string name, Regex form) =>
        form.Match(name.Length > Limits.MostNameLength ? "" : AfterFile(name) is null ? WithoutFileEndings(name) : name)
            is { Success: true } match
            ? new(name, match.Groups["point"].Value.TrimEnd(' ', '_', ':', '.'), CodeOf(match))
            : null;

    private static int CodeOf(Match match) =>
        (match.Groups["sign"].Captures.Any(sign => sign.Value is "-" or "−") ? -1 : 1)
        * (char.ToUpperInvariant(match.Groups["axis"].Value[0]) - 'X' + (match.Groups["turn"].Success ? 4 : 1));

    [GeneratedRegex(@"^(?<sign>[-+−])? ?(?:(?<turn>[Rr])|[TtUu])?(?<axis>[XYZxyz])(?<sign>[-+−])?$")]
    private static partial Regex Alone();

    [GeneratedRegex(@"^(?<point>.+?)(?:(?<sign>[-+−])|(?<=\P{L})|(?<=\p{Ll})(?=\p{Lu}))"
        + @"(?<turn>[Rr])?(?<axis>[XYZxyz])(?<sign>[-+−])?$")]
    private static partial Regex SetOff();

    [GeneratedRegex(@"^(?:(?<point>.*)(?<axis>[XYZxyz])|(?<axis>[XYZxyz])[ _]?(?<point>.+))$")]
    private static partial Regex Joined();

    [GeneratedRegex(@"\.(?:csv|tsv|txt|dat|asc|log|rig|wav|mat|np[yz]|uff|unv|lvm|tdms|h5|hdf5?|xlsx?)(?= |$)",
        RegexOptions.IgnoreCase)]
    private static partial Regex FileEnding();

    [GeneratedRegex(@"^.*[/\\](?=[^/\\]*\d[^/\\]*\.\p{L}\w{1,3}$)")]
    private static partial Regex Folder();

    [GeneratedRegex(@"\p{L}+|[0-9]+")]
    private static partial Regex Token();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
