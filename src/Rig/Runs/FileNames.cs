using System.Text.RegularExpressions;
using Rig.Results;

namespace Rig.Runs;

/// <summary>What the user calls files that are stored under other names, as uploads are.</summary>
internal sealed class FileNames
{
    private readonly Dictionary<string, string> names;
    private readonly Regex stored;

    public FileNames(IEnumerable<(string Path, string Name)> files)
    {
        names = files.SelectMany(file => new[] { file, (Path: Path.GetFileName(file.Path), file.Name) })
            .DistinctBy(file => file.Path).ToDictionary(file => file.Path, file => file.Name);
        stored = new Regex(string.Join('|', names.Keys.Select(Regex.Escape)));
    }

    /// <summary>Puts the user's names for the stored ones, in one pass because one may be like the other.</summary>
    public string In(string text) => stored.Replace(text, match => names[match.Value]);

    /// <summary>Renames the files, and the points that are named after them.</summary>
    public ResultDocument In(ResultDocument result)
    {
        IReadOnlyList<ChannelEntry> Points(IReadOnlyList<ChannelEntry> entries) =>
            result.ShapePoints is null ? entries : [.. entries.Select(entry => entry with { Name = In(entry.Name) })];
        return result with
        {
            Records = [.. result.Records.Select(record => record with { Name = In(record.Name) })],
            Warnings = [.. result.Warnings.Select(In)],
            Inputs = Points(result.Inputs),
            Outputs = Points(result.Outputs),
            ShapePoints = result.ShapePoints?.Select(point => point with { Name = In(point.Name) }).ToList(),
        };
    }
}
