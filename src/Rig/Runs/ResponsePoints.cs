using Rig.Identification;
using Rig.Records.Responses;

namespace Rig.Runs;

/// <summary>One response of one file, with the points that it is fitted under.</summary>
internal sealed record PlacedResponse(string Path, Response Curve, TestPoint Output, TestPoint Input);

/// <summary>Says which point responds and which is driven, for every response of some files.</summary>
internal static class ResponsePoints
{
    /// <summary>Takes the files' own points where they tell the curves apart, and else their names.</summary>
    public static List<PlacedResponse> Place(
        IReadOnlyList<(string Path, ResponseSet Set)> files, Roving? roving, List<string> notes)
    {
        var all = files.SelectMany(file => file.Set.Curves.Select(curve => (file.Path, Curve: curve))).ToList();
        if (all.Exists(one => one.Curve.Output is null))
        {
            if (all.Exists(one => one.Curve.Output is not null))
            {
                notes.Add($"{all.Find(one => one.Curve.Output is null).Path} has a response with no point number, so "
                    + "all the responses go by their names.");
            }

            return ByName(files, roving);
        }

        // A program that was told no points writes the same ones on every curve.
        var pairs = all.DistinctBy(one => (one.Curve.Output, one.Curve.Input)).Count();
        if ((pairs == 1 && files.Any(file => file.Set.Curves.Count > 1))
            || (roving is not null && files.Count > 1 && pairs == files[0].Set.Curves.Count))
        {
            notes.Add("The responses repeat the same point numbers, so they go by their names.");
            return ByName(files, roving);
        }

        var hasComponents = all.SelectMany(one => new[] { one.Curve.Output, one.Curve.Input })
            .Where(point => point?.Component is not null).GroupBy(point => point!.Name)
            .Any(alike => alike.DistinctBy(point => point!.Component).Count() > 1)
            && all.DistinctBy(one => (one.Curve.Output!.Name, one.Curve.Output.Direction, one.Curve.Input?.Name,
                one.Curve.Input?.Direction)).Count() < pairs;
        return all.ConvertAll(one => new PlacedResponse(
            one.Path, one.Curve, Of(one.Curve.Output, hasComponents), Of(one.Curve.Input, hasComponents)));
    }

    /// <summary>Makes the one fixed point the same as an entry of the shapes, counted from 1.</summary>
    public static List<PlacedResponse> WithDrivingPoint(List<PlacedResponse> curves, int number)
    {
        var outputs = curves.Select(curve => curve.Output).Distinct().ToList();
        var inputs = curves.Select(curve => curve.Input).Distinct().ToList();
        var moving = inputs.Count == 1 ? outputs
            : outputs.Count == 1 ? inputs
            : throw new UsageException("--driving-point needs responses with one reference or one sensor, but these "
                + $"have {inputs.Count} and {outputs.Count}. Choose one with --input or --output.");
        var point = moving.ElementAtOrDefault(number - 1)
            ?? throw new UsageException($"--driving-point is {number}, but the shapes have {moving.Count} entries.");
        return curves.ConvertAll(
            curve => inputs.Count == 1 ? curve with { Input = point } : curve with { Output = point });
    }

    private static TestPoint Of(ResponsePoint? point, bool withComponent) => point is null ? new("input") : new(
        withComponent && point.Component is { } component ? $"{component}:{point.Name}" : point.Name,
        (Direction)point.Direction);

    private static List<PlacedResponse> ByName(IReadOnlyList<(string Path, ResponseSet Set)> files, Roving? roving)
    {
        var stemsDiffer = files.DistinctBy(file => Path.GetFileNameWithoutExtension(file.Path)).Count() == files.Count;
        var placed = new List<PlacedResponse>();
        foreach (var (path, set) in files)
        {
            var stem = stemsDiffer ? Path.GetFileNameWithoutExtension(path) : path;
            foreach (var column in set.Curves.GroupBy(curve => Of(curve.Input, withComponent: false)))
            {
                var names = Names(column);
                placed.AddRange(column.Select((curve, index) =>
                {
                    var own = new TestPoint(files.Count == 1 ? names[index]
                        : names.Length == 1 ? stem : $"{stem} {names[index]}");
                    return roving != Roving.Input ? new PlacedResponse(path, curve, own, column.Key)
                        : files.Count == 1 ? new(path, curve, curve.Input is null ? new("sensor") : column.Key, own)
                        : new(path, curve, new(Sensor(set, column.Key, index)), new(stem));
                }));
            }
        }

        return placed;
    }

    /// <summary>While the hammer moves the sensors stay, and keep their order whatever each file calls them.</summary>
    private static string Sensor(ResponseSet set, TestPoint reference, int index) =>
        set.Curves.DistinctBy(curve => curve.Input).Count() == 1
            ? $"sensor{index + 1}"
            : $"sensor{index + 1} {reference}";

    private static string[] Names(IEnumerable<Response> curves)
    {
        string[] names = [.. curves.Select(curve => curve.Name)];
        var areOwn = !names.Contains("") && names.Distinct().Count() == names.Length;
        return areOwn ? names : [.. names.Select((_, index) => $"response{index + 1}")];
    }
}
