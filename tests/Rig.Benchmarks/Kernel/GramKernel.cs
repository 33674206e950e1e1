using Rig.Identification.Numerics;

namespace Rig.Benchmarks.Kernel;

/// <summary>The normal equations of the automatic method, at about the size that 20 modes give them.</summary>
public class GramKernel : Kernel
{
    private const int Count = 144, Rows = 640, Stride = Rows + SplitComplex.WidestVector;

    private static readonly int Size = Gram.Padded(Count);

    private readonly double[] columns = GC.AllocateArray<double>((Size + 1) * Stride, pinned: true);
    private readonly int[] lengths = [.. Enumerable.Repeat(Rows, Size)];
    private readonly double[] products = new double[Size * Size];
    private Products? baseline;

    public GramKernel() => Noise(1, Size * Stride).CopyTo(Aligned);

    private delegate void Products(ref double columns, nuint stride, nuint length, nuint size, ref double products);

    private Span<double> Aligned => columns.AsSpan(Gram.AlignedStart(columns));

    protected override double[] InC()
    {
        Array.Clear(products);
        baseline!(ref Aligned[0], Stride, Rows, (nuint)Size, ref products[0]);
        return products;
    }

    protected override double[] InCSharp()
    {
        Array.Clear(products);
        switch (Bits)
        {
            case 128:
                Gram.Lower<Lanes128>(Aligned, Stride, lengths, products);
                break;
            case 256:
                Gram.Lower<Lanes256>(Aligned, Stride, lengths, products);
                break;
            default:
                Gram.Lower<Lanes512>(Aligned, Stride, lengths, products);
                break;
        }

        return products;
    }

    protected override void Load() => baseline = Compiled<Products>("gram_lower");
}
