using System.Numerics;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Fitting;

/// <summary>
/// Groups the lines into cells over which the model hardly changes: single lines on a sharp peak, wide cells far from
/// any pole. The instruments are constant on a cell, so the normal equations take a few hundred rows whatever the
/// record's length. The residual stays exact, so the estimate stays unbiased.
/// </summary>
internal sealed class Cells
{
    /// <param name="model">The model, for its data and hold.</param>
    /// <param name="poles">The poles to resolve.</param>
    /// <param name="fineness">A cell's width as a share of its distance from the nearest pole.</param>
    public Cells(Model model, IEnumerable<Pole> poles, double fineness)
    {
        var records = model.Data.Records;
        var places = poles.Select(pole => pole.Lambda).ToArray();
        Edges = [.. records.Select(record => Divide(record.Lines, places, fineness))];
        Offsets = new int[records.Length + 1];
        for (var r = 0; r < records.Length; r++)
        {
            Offsets[r + 1] = Offsets[r] + Lane.Padded(Edges[r].Length - 1);
        }

        Count = Offsets[^1];
        var sampling = model.SamplingOf(0, 0);
        var variable = Variable = new(Count);
        for (var r = 0; r < records.Length; r++)
        {
            for (var c = 0; c < Offsets[r + 1] - Offsets[r]; c++)
            {
                // The padding repeats the last cell's frequency, and has no weight.
                var cell = Math.Min(c, Edges[r].Length - 2);
                var centre = records[r].Inputs.Centre(Edges[r][cell], Edges[r][cell + 1]);
                var (sine, cosine) = sampling.IsSampled ? Math.SinCos(centre / 2) : default;
                variable[Offsets[r] + c] = sampling.IsSampled
                    ? new(-2 * sine * sine, 2 * sine * cosine)
                    : new(0, centre);
            }
        }
    }

    /// <summary>For each record, the first line of each cell, and then the end.</summary>
    public int[][] Edges { get; }

    /// <summary>Where each record's cells begin; each record is padded to whole vectors.</summary>
    public int[] Offsets { get; }

    public int Count { get; }

    /// <summary>The model's variable at each cell's centre.</summary>
    public SplitComplex Variable { get; }

    private static int[] Divide(LineGrid lines, Complex[] poles, double fineness)
    {
        var widest = Math.Max(1, fineness * lines.Count / 10);
        var edges = new List<int>();
        for (var line = 0; line < lines.Count;)
        {
            edges.Add(line);
            double frequency = lines[line],
                nearest = double.MaxValue;
            foreach (var pole in poles)
            {
                nearest = Math.Min(
                    nearest,
                    pole.Real * pole.Real + (pole.Imaginary - frequency) * (pole.Imaginary - frequency));
            }

            var next = lines.Nearest(frequency + fineness * Math.Sqrt(nearest));
            line += (int)Math.Clamp(next - line, 1, widest);
        }

        return [.. edges, lines.Count];
    }
}
