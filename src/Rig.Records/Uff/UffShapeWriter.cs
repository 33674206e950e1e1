using System.Numerics;
using Rig.Records.Shapes;
using static Rig.Records.Uff.FortranNumbers;
using static Rig.Records.Uff.UffWriter;

namespace Rig.Records.Uff;

/// <summary>One mode, as dataset 55 holds it.</summary>
/// <param name="FrequencyHz">The undamped natural frequency.</param>
/// <param name="DampingRatio">The viscous damping.</param>
/// <param name="Shape">Each node's motion along X, Y and Z, and perhaps about them.</param>
/// <param name="ModalMass">The mass that goes with the shape, or zero if that is not known.</param>
internal sealed record UffMode(
    double FrequencyHz, double DampingRatio, IReadOnlyList<(int Node, Complex[] Motion)> Shape, double ModalMass = 0);

/// <summary>Writes a structure's geometry and its modes as a Universal File.</summary>
internal static class UffShapeWriter
{
    private const int Colour = 8, WholesInLine = 8, RealsInLine = 6;

    /// <summary>The most entries that a dataset 82 may have.</summary>
    private const int LongestTrace = 250;

    /// <summary>Writes nodes (15), lines (82) and faces (2412), in metres (164) if the unit is known.</summary>
    /// <param name="stream">Is left open.</param>
    /// <param name="geometry">Its nodes' names are their numbers.</param>
    public static void Write(Stream stream, Geometry geometry)
    {
        using var writer = Open(stream);
        void Dataset(int number, IEnumerable<string> lines)
        {
            Delimit(writer);
            writer.WriteLine(string.Join('\n', lines.Prepend(Whole(number, 6))));
            Delimit(writer);
        }

        IEnumerable<string> Members(int[] indices) => indices.Chunk(WholesInLine)
            .Select(line => string.Concat(line.Select(index => geometry.Nodes[index].Name.PadLeft(10))));
        if (geometry.MetresPerUnit is not null)
        {
            const string One = "  1.00000000000000000D+00", Kelvin = "  2.73150000000000000D+02";
            Dataset(164, [$"{Wholes(1)}{"SI",-20}{Wholes(2)}", One + One + One, Kelvin]);
        }

        Dataset(15, geometry.Nodes.Select(node => node.Name.PadLeft(10) + Wholes(0, 0, Colour)
            + string.Concat(((geometry.MetresPerUnit ?? 1) * node.Position).ToArray().Select(Closest))));
        var traces = geometry.Lines.SelectMany(line => Enumerable.Range(0, line.Length - 1).Chunk(LongestTrace - 1)
            .Select(steps => line[steps[0]..(steps[^1] + 2)]));
        foreach (var (index, trace) in traces.Index())
        {
            Dataset(82, [Wholes(index + 1, trace.Length, Colour), "NONE", .. Members(trace)]);
        }

        const int ShellTriangle = 91, ShellQuadrilateral = 94;
        var shells = geometry.Faces.SelectMany(face => face.Length <= 4
            ? [face]
            : Enumerable.Range(1, face.Length - 2).Select(corner => new[] { face[0], face[corner], face[corner + 1] }));
        if (geometry.Faces.Count > 0)
        {
            Dataset(2412, shells.SelectMany((shell, index) => Members(shell).Prepend(Wholes(
                index + 1, shell.Length == 3 ? ShellTriangle : ShellQuadrilateral, 1, 1, Colour, shell.Length))));
        }
    }

    /// <summary>Writes normal modes if every shape is real, and otherwise complex ones with no modal A and B.</summary>
    public static void Write(Stream stream, IReadOnlyList<UffMode> modes, UffQuantity quantity, string source)
    {
        const int Structural = 1, NormalMode = 2, ComplexEigenvalue = 3, Translations = 2, WithRotations = 3;
        const int RealData = 2, ComplexData = 5, LoadCase = 1;
        using var writer = Open(stream);
        var real = modes.All(mode => mode.Shape.All(node => node.Motion.All(value => value.Imaginary == 0)));
        foreach (var (index, (frequency, damping, shape, mass)) in modes.Index())
        {
            var pole = Math.Tau * frequency * (Complex.Sqrt(damping * damping - 1) - damping);
            double[] parameters = real ? [frequency, mass, damping, 0] : [pole.Real, pole.Imaginary, 0, 0, 0, 0];
            var count = shape[0].Motion.Length;
            Begin(writer, 55, $"Mode {index + 1}", source);
            writer.WriteLine(Wholes(
                Structural, real ? NormalMode : ComplexEigenvalue, count == 3 ? Translations : WithRotations,
                (int)quantity, real ? RealData : ComplexData, count));
            writer.WriteLine(Wholes(2, parameters.Length, LoadCase, index + 1));
            writer.WriteLine(string.Concat(parameters.Select(Closest)));
            foreach (var (node, motion) in shape)
            {
                writer.WriteLine(Wholes(node));
                var parts = motion.SelectMany(value => real ? [value.Real] : new[] { value.Real, value.Imaginary });
                foreach (var line in parts.Chunk(RealsInLine))
                {
                    writer.WriteLine(string.Concat(line.Select(part => Short(part + 0))));
                }
            }

            Delimit(writer);
        }
    }
}
