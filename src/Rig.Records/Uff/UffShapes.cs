using System.Numerics;
using Rig.Records.Binary;

namespace Rig.Records.Uff;

/// <summary>One mode that a Universal File holds.</summary>
/// <param name="FrequencyHz">The undamped natural frequency.</param>
/// <param name="DampingRatio">Null if the file gives none.</param>
/// <param name="Nodes">The nodes' labels.</param>
/// <param name="Motions">The motion along global X, Y and Z of each node in turn.</param>
internal sealed record UffShape(double FrequencyHz, double? DampingRatio, int[] Nodes, Complex[] Motions);

/// <summary>Collects the modes in datasets 55 and 2414. Stresses, static cases and rotations are passed over.</summary>
internal sealed class UffShapes
{
    private const int NormalMode = 2, FirstOrderEigenvalue = 3, SecondOrderEigenvalue = 7, AtNodes = 1;

    private readonly Tally tally = new(countsChannels: false);

    public List<UffShape> Modes { get; } = [];

    /// <summary>Reads a dataset if it is one of these.</summary>
    public void Read(int dataset, UffRecords records)
    {
        if (dataset == 55)
        {
            ReadDataAtNodes(records);
        }
        else if (dataset == 2414)
        {
            ReadAnalysisData(records);
        }
    }

    /// <summary>
    /// The six numbers are the model, the analysis, the kind of value, its quantity, its type, and the count at a node.
    /// The quantities are unknown or general ones, displacement, velocity, acceleration, and 2414's unknown vectors.
    /// </summary>
    private static bool IsMode(double[] form) =>
        Math.Abs(form[1]) is NormalMode or FirstOrderEigenvalue or SecondOrderEigenvalue
        && form is [_, _, >= 0 and <= 3, 0 or 1 or 8 or 11 or 12 or (>= 93 and <= 96), _, 1 or 3 or 6];

    /// <summary>Hysteretic damping is a loss factor, which is twice the ratio at resonance.</summary>
    private static (double Hz, double Damping) Normal(double[] frequencyMassViscousHysteretic) =>
        frequencyMassViscousHysteretic is [var hz, _, var viscous, var hysteretic]
            ? (hz, viscous != 0 ? viscous : hysteretic / 2)
            : default;

    private static (double Hz, double Damping) Pole(double real, double imaginary) =>
        (double.Hypot(real, imaginary) / Math.Tau, -real / double.Hypot(real, imaginary));

    private void ReadDataAtNodes(UffRecords records)
    {
        records.SkipText(5);
        if (records.Numbers(6, 10) is var form && IsMode(form))
        {
            var counts = records.TryNumbers(2, 10) ?? [0, 0];
            records.Numbers(records.Whole(counts[0]) + 2 - counts.Length, 10);
            double[] reals = [.. records.Numbers(records.Whole(counts[1]), 13), 0, 0, 0, 0];
            ReadNodes(records, form, form[1] == NormalMode ? Normal(reals[..4]) : Pole(reals[0], reals[1]));
        }
    }

    private void ReadAnalysisData(UffRecords records)
    {
        records.SkipText(2);
        var location = records.Numbers(1, 10)[0];
        records.SkipText(5);
        if (records.Numbers(6, 10) is var form && location == AtNodes && IsMode(form))
        {
            records.SkipText(2);
            var reals = records.Numbers(12, 13);
            ReadNodes(records, form, form[1] == NormalMode
                ? Normal([reals[1], .. reals[3..6]])
                : Pole(reals[6], reals[7]));
        }
    }

    private void ReadNodes(UffRecords records, double[] form, (double Hz, double Damping) pole)
    {
        var (count, parts) = ((int)form[5], form[4] is 5 or 6 ? 2 : 1);
        var (nodes, motions) = (new List<int>(), new List<Complex>());
        while (records.TryNumbers(1, 10) is { } node)
        {
            tally.Add(2, 3);
            nodes.Add(records.Whole(node[0]));
            var values = records.Numbers(count * parts, 13).Chunk(parts)
                .Select(value => new Complex(value[0], value.ElementAtOrDefault(1)));
            motions.AddRange(count == 1 ? [0, 0, .. values] : values.Take(3));
        }

        // A rigid body's motion is no mode to compare, and a complex mode may be followed by its conjugate.
        var isConjugate = form[1] != NormalMode && Modes is [.., var last] && last.FrequencyHz == pole.Hz
            && last.Motions.Select(Complex.Conjugate).SequenceEqual(motions);
        if (pole.Hz > 0 && double.IsFinite(pole.Hz) && !isConjugate)
        {
            Modes.Add(new(pole.Hz, pole.Damping == 0 ? null : pole.Damping, [.. nodes], [.. motions]));
        }
    }
}
