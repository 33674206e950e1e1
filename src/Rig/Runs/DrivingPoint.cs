using Rig.Identification;

namespace Rig.Runs;

/// <summary>
/// Names the points of files that do not, so that the force and one sensor share the point that the user says.
/// </summary>
internal static class DrivingPoint
{
    /// <summary>The points of one file's input and outputs.</summary>
    /// <param name="files">All the files.</param>
    /// <param name="index">Which of them.</param>
    /// <param name="roving">What moves from file to file.</param>
    /// <param name="number">The entry of the shape, from 1, at which the force and a sensor meet.</param>
    public static (TestPoint[] Inputs, TestPoint[] Outputs) Points(
        IReadOnlyList<Source> files, int index, Roving? roving, int number)
    {
        var entries = roving switch
        {
            Roving.Input => files.Select(file => file.Label),
            Roving.Output => files.SelectMany(Sensors),
            _ => files[0].Outputs.Select(output => output.Name),
        };
        var driving = new TestPoint(entries.ElementAtOrDefault(number - 1)
            ?? throw new UsageException(
                $"--driving-point: there is no point {number}. The shapes have {entries.Count()}."));
        if (files[index].Inputs.Count != 1)
        {
            throw new UsageException(
                $"--driving-point needs one input, and {files[index].Path} has {files[index].Inputs.Count}.");
        }

        TestPoint[] outputs =
            [.. (roving == Roving.Output ? Sensors(files[index]) : files[0].Outputs.Select(one => one.Name))
            .Select(name => new TestPoint(name))];
        return roving == Roving.Input ? ([new(files[index].Label)], [driving, .. outputs[1..]]) : ([driving], outputs);
    }

    private static IEnumerable<string> Sensors(Source file) =>
        file.Outputs.Select(output => file.Outputs.Count == 1 ? file.Label : $"{file.Label} {output.Name}");
}
