using System.Numerics;

namespace Rig.Tests.Shapes;

/// <summary>
/// A simply supported beam of 1 m and unit modal masses, as a test's files and as a finite-element model.
/// </summary>
internal static class Beam
{
    public static double[] FrequenciesHz { get; } = [20, 26];

    public static double[] Places { get; } = [0.2, 0.4, 0.6, 0.9];

    /// <summary>The geometry of <see cref="Responses"/>, with both supports.</summary>
    public static string Geometry => "point,x,y,z,direction\nleft,0,0,0,fixed\n"
        + string.Concat(Places.Select((x, k) => $"p{11 + k},{x},0,0,+Y\n")) + "right,1,0,0,fixed";

    public static double Shape(int mode, double x) => Math.Sin((mode + 1) * Math.PI * x);

    /// <summary>A table of the receptances at p11 to p14, to a force at p11.</summary>
    public static string Responses()
    {
        var noise = new Random(1);
        var rows = Enumerable.Range(1, 200).Select(line => line / 4.0).Select(hz => $"{hz}," + string.Join(',',
            from x in Places
            let value = FrequenciesHz.Select((own, mode) => Shape(mode, x) * Shape(mode, Places[0])
                / (Math.Tau * Math.Tau * new Complex(own * own - hz * hz, 0.04 * own * hz))).Aggregate(Complex.Add)
            select $"{value.Real + 1e-7 * (noise.NextDouble() - 0.5)},"
                + $"{value.Imaginary + 1e-7 * (noise.NextDouble() - 0.5)}"));
        var headings = Places.Select((_, k) => $",Real p{11 + k},Imag p{11 + k}");
        return string.Join('\n', rows.Prepend($"Frequency (Hz){string.Concat(headings)}"));
    }

    /// <summary>Nodes 1 to 101 in mm, and undamped modes along Y with six values at each node.</summary>
    public static string Model(double[] frequenciesHz)
    {
        var nodes = Enumerable.Range(0, 101).ToList();
        return Dataset(2411, nodes.Select(k => $"{k + 1} 1 1 8\n{10 * k}.0D+00 0 0"))
            + string.Concat(frequenciesHz.Select((hz, mode) => Dataset(55,
            [
                .. Enumerable.Repeat("NONE", 5), "1 2 3 8 2 6", $"2 4 1 {mode + 1}", $"{hz} 1 0 0",
                .. nodes.Select(k => $"{k + 1}\n{k / 1e3} {-3 * Shape(mode, k / 100.0):F6} 0 0 0 7"),
            ])));
    }

    public static string Dataset(int number, IEnumerable<string> lines) =>
        $"    -1\n{number,6}\n{string.Join('\n', lines)}\n    -1\n";
}
