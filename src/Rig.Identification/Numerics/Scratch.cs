using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Rig.Identification.Numerics;

/// <summary>
/// Borrowed working space that holds anything at first. Touching fresh memory costs more than most passes over it, so
/// whatever is as long as a record and does not outlive its function is borrowed.
/// </summary>
internal readonly struct Scratch(int count) : IDisposable
{
    /// <summary>The whole array, which goes on for at least one vector after <see cref="Values"/>.</summary>
    public double[] Array { get; } = ArrayPool<double>.Shared.Rent(count + SplitComplex.WidestVector);

    public Span<double> Values => Array.AsSpan(0, count);

    /// <summary>The same space as half as many complex numbers.</summary>
    public Span<Complex> Pairs => MemoryMarshal.Cast<double, Complex>(Values);

    public void Dispose() => ArrayPool<double>.Shared.Return(Array);
}
