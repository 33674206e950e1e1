using Rig.Records.Arrays;

namespace Rig.Records.Responses;

/// <summary>Takes a complex array as frequency responses.</summary>
internal static class ArrayCurves
{
    /// <summary>The lines, the outputs and the inputs.</summary>
    private const int MostSides = 3;

    public static bool HasSide(this ComplexArray array, int lines) =>
        array.Sides.Length <= MostSides && array.Sides.Contains(lines);

    /// <summary>The curves along a side. Two other sides are the outputs and then the inputs.</summary>
    public static IEnumerable<Response> Curves(this ComplexArray array, double[] hertz)
    {
        var along = Array.IndexOf(array.Sides, hertz.Length);
        int[] others = [.. Enumerable.Range(0, array.Sides.Length).Where(side => side != along)];
        (int Count, long Stride) Other(int order) =>
            order < others.Length ? ((int)array.Sides[others[order]], array.Stride(others[order])) : (1, 0);
        var (outputs, inputs, step) = (Other(0), Other(1), array.Stride(along));
        Limits.Check((long)outputs.Count * inputs.Count, 0);
        return
            from input in Enumerable.Range(0, inputs.Count)
            from output in Enumerable.Range(0, outputs.Count)
            let start = output * outputs.Stride + input * inputs.Stride
            let name = outputs.Count == 1 || array.Name.Length == 0 ? array.Name : $"{array.Name}_{output + 1}"
            let values = Enumerable.Range(0, hertz.Length).Select(k => array.At(start + k * step))
            select new Response(name, hertz, [.. values])
            {
                Input = inputs.Count == 1 ? null : new ResponsePoint($"input{input + 1}"),
            };
    }

    /// <summary>The curves of a matrix whose first column is the frequencies; none if it is not such a one.</summary>
    public static List<Response> CurvesAfterAxis(this ComplexArray array)
    {
        var curves = array.Sides.Length == 2 ? array.Curves(new double[array.Sides.Max()]).ToList() : [];
        var hertz = curves is [var first, ..] && Array.TrueForAll(first.Values, value => value.Imaginary == 0)
            ? Array.ConvertAll(first.Values, value => value.Real)
            : null;
        return hertz is not null && FrequencyAxis.RunsOneWay(hertz)
            ? [.. curves.Skip(1).Select(curve => curve with { FrequenciesHz = hertz })]
            : [];
    }
}
