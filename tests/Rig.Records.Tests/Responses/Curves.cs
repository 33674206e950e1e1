using System.Numerics;
using System.Text;
using CsCheck;
using Rig.Records.Responses;

namespace Rig.Records.Tests.Responses;

/// <summary>Responses of one mode, and the reading of files that hold them.</summary>
internal static class Curves
{
    public static double[] Hertz { get; } = [.. Enumerable.Range(1, 200).Select(line => line / 2.0)];

    public static Complex[] One { get; } = Mode(40, 0.03, 2);

    public static Gen<Complex[]> Any { get; } =
        Gen.Select(Gen.Int[30, 60], Gen.Int[10, 40], Seeded.OneOf(-0.5, 0.02, 0.7))
            .Select((hz, damping, gain) => Mode(hz, damping / 1000.0, gain));

    public static Complex[] Mode(double hz, double damping, double gain) =>
        Array.ConvertAll(Hertz, line => gain / new Complex(1 - Math.Pow(line / hz, 2), 2 * damping * line / hz));

    public static ResponseSet? Read(byte[] file, ResponseRequest? request = null) =>
        RecordingFile.Read(new MemoryStream(file), new ReadOptions { Responses = request ?? new() }).Responses;

    public static ResponseSet? Read(string text, ResponseRequest? request = null) =>
        Read(Encoding.UTF8.GetBytes(text), request);

    public static void AssertClose(Complex[] expected, Response actual)
    {
        const double SixDigits = 2e-5;
        Assert.Equal(Hertz, actual.FrequenciesHz, (one, other) => Math.Abs(one - other) <= SixDigits * one);
        Assert.Equal(expected, actual.Values, (one, other) => (one - other).Magnitude <= SixDigits * one.Magnitude);
    }
}
