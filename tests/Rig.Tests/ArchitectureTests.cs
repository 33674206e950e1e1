using System.Text.RegularExpressions;

namespace Rig.Tests;

/// <summary>Holds the source to the order of folders that the architecture page states.</summary>
public class ArchitectureTests
{
    private static readonly string[] Sections =
        File.ReadAllText(EmulatedBoard.InRepository("docs/architecture.md")).Split("\n#");

    public static TheoryData<string> Trees =>
    [
        "src/Rig", "src/Rig/Daemon", "src/Rig/Procedures",
        "src/Rig.Identification", "src/Rig.Records", "src/Rig.Acquisition",
    ];

    [Theory]
    [MemberData(nameof(Trees))]
    public void The_page_names_every_folder_once(string tree)
    {
        var folders = Directory.GetDirectories(EmulatedBoard.InRepository(tree))
            .Where(folder => Directory.EnumerateFiles(folder, "*.cs", SearchOption.AllDirectories).Any())
            .Select(Path.GetFileName).Except(["bin", "obj"]);

        Assert.Equal(folders.Order(), StatedOrder(tree).Order());
    }

    [Theory]
    [MemberData(nameof(Trees))]
    public void A_folder_uses_only_those_that_are_named_after_it(string tree)
    {
        string[] order = StatedOrder(tree);

        var upwards =
            from higher in order.Index()
            let use = UseOf(tree, higher.Item)
            from lower in order.Skip(higher.Index + 1)
            from file in SourcesOf(tree, lower)
            where use.IsMatch(File.ReadAllText(file))
            select $"{lower}/{Path.GetFileName(file)} uses {higher.Item}";

        Assert.Empty(upwards);
    }

    [Theory]
    [InlineData("using Rig.Acquisition.Serial;", true)]
    [InlineData("using static Rig.Acquisition.Serial.SerialRig;", true)]
    [InlineData("var rig = new Serial.SerialRig(link);", true)]
    [InlineData("case RigKind.Serial:", false)]
    public void A_use_is_seen_with_or_without_a_directive(string line, bool isUse) =>
        Assert.Equal(isUse, UseOf("src/Rig.Acquisition", "Serial").IsMatch(line));

    /// <summary>The names in the first column of the table under a tree's heading.</summary>
    private static string[] StatedOrder(string tree) =>
    [
        .. from line in Sections.Single(section => section.StartsWith($"## `{tree}`", StringComparison.Ordinal))
               .Split('\n')
           where line.StartsWith("| `", StringComparison.Ordinal)
           from name in line.Split('|')[1].Split(',')
           select name.Trim(' ', '`'),
    ];

    private static string[] SourcesOf(string tree, string folder) =>
        Directory.GetFiles(EmulatedBoard.InRepository($"{tree}/{folder}"), "*.cs", SearchOption.AllDirectories);

    /// <summary>Matches a folder's whole namespace, or its last part before one of its types.</summary>
    private static Regex UseOf(string tree, string folder)
    {
        string space = Regex.Escape($"{tree["src/".Length..].Replace('/', '.')}.{folder}");
        string types = string.Join('|', SourcesOf(tree, folder).Select(Path.GetFileNameWithoutExtension));
        return new($@"\b{space}\b|(?<![\w.]){folder}\.({types})\b");
    }
}
