using System.Numerics;
using System.Runtime.CompilerServices;

namespace Rig.Identification.Numerics;

/// <summary>A vector of complex numbers.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct ComplexLanes<T>(T re, T im)
    where T : struct, ILanes<T>
{
    public readonly T Re = re;
    public readonly T Im = im;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> Broadcast(Complex value) => new(T.Broadcast(value.Real), T.Broadcast(value.Imaginary));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> operator +(ComplexLanes<T> a, ComplexLanes<T> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> operator -(ComplexLanes<T> a, ComplexLanes<T> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(a.Re * b.Re - a.Im * b.Im, T.MultiplyAdd(a.Re, b.Im, a.Im * b.Re));

    /// <summary>slope · this + constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes<T> Line(double slope, double constant)
    {
        var scale = T.Broadcast(slope);
        return new(T.MultiplyAdd(scale, Re, T.Broadcast(constant)), scale * Im);
    }

    /// <summary>1 / ((this − q)(this − q̄)), from the differences, which keep their digits close to the pole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes<T> Resonance(double poleRe, double poleIm)
    {
        T across = T.Broadcast(poleRe) - Re, up = T.Broadcast(poleIm);
        T re = T.MultiplyAdd(across, across, (up - Im) * (up + Im)), minusIm = across * (Im + Im);
        var scale = T.Broadcast(1) / T.MultiplyAdd(re, re, minusIm * minusIm);
        return new(re * scale, minusIm * scale);
    }
}
