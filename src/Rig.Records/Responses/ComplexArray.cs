using System.Numerics;
using Rig.Records.Arrays;
using Rig.Records.Binary;

namespace Rig.Records.Responses;

/// <summary>An array of complex numbers from a MAT, HDF5 or NumPy file.</summary>
/// <param name="Name">Its variable's name.</param>
/// <param name="Layout">How it was stored. The format is that of one part.</param>
/// <param name="Real">The real parts, in the stored order.</param>
/// <param name="Imaginary">The imaginary parts.</param>
internal sealed record ComplexArray(string Name, ArrayLayout Layout, double[] Real, double[] Imaginary)
{
    /// <summary>The lines, the outputs and the inputs.</summary>
    private const int MostSides = 3;

    private long[] Sides { get; } = [.. Layout.Sides.Where(side => side != 1)];

    /// <summary>Reads one part of every number, as MATLAB stores them.</summary>
    public static double[] ReadPart(ByteReader reader, ArrayLayout layout, Tally tally) =>
        reader.Numbers(layout.Format, Reserve(reader, layout, parts: 1, tally), "a complex array");

    /// <summary>Reads numbers whose parts alternate, as NumPy stores them.</summary>
    public static ComplexArray ReadPairs(ByteReader reader, string name, ArrayLayout layout, Tally tally)
    {
        var parts = reader.Interleaved(layout.Format, 2, Reserve(reader, layout, parts: 2, tally), "a complex array");
        return new(name, layout, parts[0], parts[1]);
    }

    public bool HasSide(int lines) => Sides.Length <= MostSides && Sides.Contains(lines);

    /// <summary>The curves along a side. Two other sides are the outputs and then the inputs.</summary>
    public IEnumerable<Response> Curves(double[] hertz)
    {
        var along = Array.IndexOf(Sides, hertz.Length);
        int[] others = [.. Enumerable.Range(0, Sides.Length).Where(side => side != along)];
        (int Count, long Stride) Other(int order) =>
            order < others.Length ? ((int)Sides[others[order]], Stride(others[order])) : (1, 0);
        var (outputs, inputs, step) = (Other(0), Other(1), Stride(along));
        Limits.Check((long)outputs.Count * inputs.Count, 0);
        return
            from input in Enumerable.Range(0, inputs.Count)
            from output in Enumerable.Range(0, outputs.Count)
            let start = output * outputs.Stride + input * inputs.Stride
            let name = outputs.Count == 1 || Name.Length == 0 ? Name : $"{Name}_{output + 1}"
            select new Response(name, hertz, [.. Enumerable.Range(0, hertz.Length).Select(k => At(start + k * step))])
            {
                Input = inputs.Count == 1 ? null : new ResponsePoint($"input{input + 1}"),
            };
    }

    /// <summary>The curves of a matrix whose first column is the frequencies; none if it is not such a one.</summary>
    public List<Response> CurvesAfterAxis()
    {
        var curves = Sides.Length == 2 ? Curves(new double[Sides.Max()]).ToList() : [];
        var hertz = curves is [var first, ..] && Array.TrueForAll(first.Values, value => value.Imaginary == 0)
            ? Array.ConvertAll(first.Values, value => value.Real)
            : null;
        return hertz is not null && FrequencyAxis.RunsOneWay(hertz)
            ? [.. curves.Skip(1).Select(curve => curve with { FrequenciesHz = hertz })]
            : [];
    }

    private static long Reserve(ByteReader reader, ArrayLayout layout, int parts, Tally tally)
    {
        reader.Need(layout.Count * layout.Format.Size * parts, "a complex array");
        tally.Add(parts, (long)layout.Count);
        return (long)layout.Count;
    }

    private Complex At(long index) => new(Real[index], Imaginary[index]);

    private long Stride(int side) => (long)ArrayLayout.CountOf(Layout.ByColumn ? Sides[..side] : Sides[(side + 1)..]);
}
