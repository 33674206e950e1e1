using Rig.Identification;
using Rig.Records;

namespace Rig.Runs;

/// <summary>The points that files of time records give their channels, as Universal Files do.</summary>
internal static class StatedPoints
{
    /// <summary>Each file's points; null unless they tell the sensors apart, and the files too if those rove.</summary>
    public static (TestPoint[] Inputs, TestPoint[] Outputs)[]? Of(IReadOnlyList<Source> files, Roving? roving) =>
        files.All(AreNamed) && (Differ(files) || (roving is null && files.DistinctBy(Key).Count() == 1))
            ? [.. files.Select(file => (Points(file.Samples.Inputs), Points(file.Samples.Outputs)))]
            : null;

    /// <summary>Whether they show that the one hammer, or the sensors, moved.</summary>
    public static bool Differ(IReadOnlyList<Source> files) =>
        files.All(file => AreNamed(file) && file.Inputs.Count == 1) && files.DistinctBy(Key).Count() > 1;

    /// <summary>A program that was told no points writes the same one on every channel.</summary>
    private static bool AreNamed(Source file) =>
        file.Samples.Inputs.Concat(file.Samples.Outputs).All(channel => channel.Point is not null)
        && Points(file.Samples.Outputs).Distinct().Count() == file.Outputs.Count;

    private static string Key(Source file) =>
        string.Join<TestPoint>(',', Points(file.Samples.Inputs.Concat(file.Samples.Outputs)));

    private static TestPoint[] Points(IEnumerable<Channel> channels) =>
        [.. channels.Select(channel => new TestPoint(channel.Point!.Name, (Direction)channel.Point.Direction))];
}
