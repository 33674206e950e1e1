using System.Numerics;

namespace Rig.Identification.Reading;

/// <summary>A result states a complex gain as a size with a sign, and a phase within 90° of that sign's.</summary>
internal static class ComplexGains
{
    public static double Signed(Complex gain) => Math.CopySign(gain.Magnitude, gain.Real);

    public static double[][] Sizes(Complex[][] gains) => Array.ConvertAll(gains, row => Array.ConvertAll(row, Signed));

    public static double[][] PhasesDegrees(Complex[][] gains) =>
        Array.ConvertAll(gains, row => Array.ConvertAll(row, gain =>
            gain.Imaginary == 0 ? 0 : double.RadiansToDegrees(Math.Atan(gain.Imaginary / gain.Real))));
}
