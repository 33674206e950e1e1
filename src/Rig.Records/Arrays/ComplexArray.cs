using System.Numerics;
using Rig.Records.Binary;

namespace Rig.Records.Arrays;

/// <summary>An array of complex numbers from a MAT, HDF5 or NumPy file.</summary>
/// <param name="Name">Its variable's name.</param>
/// <param name="Layout">How it was stored. The format is that of one part.</param>
/// <param name="Real">The real parts, in the stored order.</param>
/// <param name="Imaginary">The imaginary parts.</param>
internal sealed record ComplexArray(string Name, ArrayLayout Layout, double[] Real, double[] Imaginary)
{
    /// <summary>The lengths of the sides that are longer than one.</summary>
    public long[] Sides { get; } = [.. Layout.Sides.Where(side => side != 1)];

    /// <summary>Reads one part of every number, as MATLAB stores them.</summary>
    public static double[] ReadPart(ByteReader reader, ArrayLayout layout, Tally tally) =>
        reader.Numbers(layout.Format, Reserve(reader, layout, parts: 1, tally), "a complex array");

    /// <summary>Reads numbers whose parts alternate, as NumPy stores them.</summary>
    public static ComplexArray ReadPairs(ByteReader reader, string name, ArrayLayout layout, Tally tally)
    {
        var parts = reader.Interleaved(layout.Format, 2, Reserve(reader, layout, parts: 2, tally), "a complex array");
        return new(name, layout, parts[0], parts[1]);
    }

    /// <summary>The number at a place in the stored order.</summary>
    public Complex At(long index) => new(Real[index], Imaginary[index]);

    /// <summary>How far apart in the stored order two neighbours along a side are.</summary>
    public long Stride(int side) => (long)ArrayLayout.CountOf(Layout.ByColumn ? Sides[..side] : Sides[(side + 1)..]);

    private static long Reserve(ByteReader reader, ArrayLayout layout, int parts, Tally tally)
    {
        reader.Need(layout.Count * layout.Format.Size * parts, "a complex array");
        tally.Add(parts, (long)layout.Count);
        return (long)layout.Count;
    }
}
