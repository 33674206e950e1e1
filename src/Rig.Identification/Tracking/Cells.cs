using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Tracking;

/// <summary>
/// The residual around one mode, with neighbouring lines merged so that a block's algebra does not grow with their
/// number. A cell is Σ conj(U)·E / √Σ|U|², which has the noise of one line and all that its lines say of a response
/// that is flat across them. The residual E is exact, so the merging biases nothing.
/// </summary>
internal sealed class Cells
{
    /// <summary>
    /// A block reaches this many half-widths to either side of its mode, and at least this many lines.
    /// </summary>
    private const double ReachWidths = 10, LeastReachLines = 24;

    private const double CellsPerWidth = 4;

    public Cells(LineSpectra lines, IReadOnlyList<TrackedMode> modes, TrackedMode own)
    {
        var width = own.Width / lines.Spacing;
        var reach = Math.Max(ReachWidths * width, LeastReachLines);
        var centre = Math.Clamp(lines.LineAt(own.Pole.Imaginary), 0, lines.Count - 1);
        var first = (int)Math.Max(Math.Min(centre - reach, lines.Count - 2 * LeastReachLines), 0);
        var end = (int)Math.Min(Math.Max(centre + reach, 2 * LeastReachLines), lines.Count);
        (Low, High) = (lines.Frequency(first), lines.Frequency(end));

        // A sharper neighbour needs finer cells, within reason.
        var finest = modes.Where(Holds).Select(mode => mode.Width / lines.Spacing).Append(width).Min();
        var each = (int)Math.Max(
            Math.Min(Math.Max(finest, width / CellsPerWidth) / CellsPerWidth, (end - first) / (2 * LeastReachLines)),
            1);
        Count = (end - first) / each;
        (Frequencies, Inputs, Units) = (new double[Count], new Complex[Count], new Complex[Count]);
        Residuals = [.. Enumerable.Range(0, lines.Outputs).Select(_ => new Complex[Count])];
        lines.Subtract(modes, first, end);
        for (var cell = 0; cell < Count; cell++)
        {
            Merge(lines, cell, first + cell * each, each);
        }
    }

    public int Count { get; }

    public double Low { get; }

    public double High { get; }

    public double[] Frequencies { get; }

    /// <summary>What a response of 1 gives in each cell.</summary>
    public Complex[] Inputs { get; }

    /// <summary>What a transient of 1 gives in each cell.</summary>
    public Complex[] Units { get; }

    /// <summary>By [output][cell].</summary>
    public Complex[][] Residuals { get; }

    /// <summary>Whether a mode's peak lies in the cells, or so near that no polynomial could stand for it.</summary>
    public bool Holds(TrackedMode mode) => Math.Abs(mode.Pole.Imaginary - (Low + High) / 2) < 0.6 * (High - Low);

    private void Merge(LineSpectra lines, int cell, int first, int count)
    {
        double power = double.Epsilon, moment = 0;
        for (var line = first; line < first + count; line++)
        {
            var weight = Complex.Conjugate(lines.Input(line));
            power += weight.Power();
            moment += weight.Power() * (line - first);
            Units[cell] += weight;
            for (var o = 0; o < Residuals.Length; o++)
            {
                Residuals[o][cell] += weight * lines.Residual(o, line);
            }
        }

        var size = Math.Sqrt(power);
        (Frequencies[cell], Inputs[cell]) = (lines.Frequency(first + moment / power), size);
        Units[cell] /= size;
        foreach (var residual in Residuals)
        {
            residual[cell] /= size;
        }
    }
}
