using System.Numerics;
using System.Runtime.CompilerServices;

namespace Rig.Identification.Numerics;

/// <summary>e^(−2πjk/length) for k up to the length, each as a product from two short tables of exact values.</summary>
internal sealed class RootsOfUnity
{
    private readonly int shift;
    private readonly Complex[] fine;
    private readonly Complex[] coarse;

    public RootsOfUnity(int length)
    {
        shift = (BitOperations.Log2((uint)length) + 1) / 2;
        (fine, coarse) = (Table(1 << shift, 1), Table((length >> shift) + 1, 1 << shift));

        Complex[] Table(int count, double step)
        {
            var table = new Complex[count];
            for (var k = 0; k < count; k++)
            {
                var (sine, cosine) = Math.SinCos(-Math.Tau * k * step / length);
                table[k] = new(cosine, sine);
            }

            return table;
        }
    }

    public Complex this[int k]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => coarse[k >> shift] * fine[k & (fine.Length - 1)];
    }
}
