using System.Numerics;
using Rig.Identification.Fitting;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Scoring;

/// <summary>The lines of one record around a pole, with all the outputs projected on the pole's shape.</summary>
/// <param name="Record">The record.</param>
/// <param name="First">The first line.</param>
/// <param name="Offsets">x − q, the model's variable less the pole's place.</param>
/// <param name="Own">The pole's own response.</param>
/// <param name="Residual">The residual.</param>
/// <param name="Roots">The square root of each line's weight.</param>
internal sealed record Stretch(
    RecordSpectrum Record,
    int First,
    Complex[] Offsets,
    Complex[] Own,
    Complex[] Residual,
    double[] Roots)
{
    /// <summary>The χ² of the pole's own response.</summary>
    public double Energy => ChiSquare(Own);

    public double ChiSquare(Complex[] values)
    {
        var sum = 0.0;
        for (var k = 0; k < values.Length; k++)
        {
            sum += values[k].Power() * Roots[k] * Roots[k];
        }

        return sum;
    }
}

/// <summary>
/// What lies around one pole, reduced to one signal. Projecting on its shape first makes noise that the outputs share
/// count once, and not once for each sensor.
/// </summary>
internal sealed class Neighbourhood
{
    /// <summary>How many widths on either side are taken. A hit needs room to slide the peak by its width.</summary>
    private const double SteadyReach = 6,
        ImpactReach = 16;

    /// <summary>How many lines more.</summary>
    private const double SpareLines = 24;

    /// <summary>The response beneath the peak is summed from at most this many lines.</summary>
    private const int MostLines = 120;

    private readonly Objective objective;
    private readonly Model model;
    private readonly Complex[] shape;

    /// <param name="objective">The objective.</param>
    /// <param name="model">The model.</param>
    /// <param name="residual">The model's residual.</param>
    /// <param name="pole">The pole.</param>
    public Neighbourhood(Objective objective, Model model, SplitComplex[][] residual, Pole pole)
    {
        (this.objective, this.model, Pole) = (objective, model, pole);
        var data = objective.Data;
        Residues = ResiduesOf(pole);
        Place = model.SamplingOf(0, 0).Place(pole.Lambda);
        var carriers = pole.HasGains ? Enumerable.Range(1, data.Inputs) : [0];
        var longest = Array.IndexOf(data.Records, data.Longest);
        var strongest = carriers.MaxBy(c => Residues[longest].Sum(output => output[c].Power()));
        shape = [.. Residues[longest].Select(output => output[strongest] + 1e-150)];
        var top = data.Longest.Lines.Nearest(pole.Lambda.Imaginary);
        Weight =
            shape.Select((entry, o) => objective.Weights[longest][o][top] * entry.Power()).Sum()
            / shape.Sum(entry => entry.Power());
        Stretches =
        [
            .. data.Records.Select((_, r) => Project(r, residual[r])).Where(stretch => stretch.Own.Length > 0),
        ];
        Energy = Stretches.Sum(stretch => stretch.Energy);
    }

    public Pole Pole { get; }

    /// <summary>Where the pole lies in the model's variable.</summary>
    public Complex Place { get; }

    public Stretch[] Stretches { get; }

    /// <summary>The χ² of the pole's own response.</summary>
    public double Energy { get; }

    /// <summary>The χ² of the residual around it that has its shape.</summary>
    public double Misfit => Stretches.Sum(stretch => stretch.ChiSquare(stretch.Residual));

    /// <summary>The χ² of a unit of power at the top of its peak, which compares energies at two places.</summary>
    public double Weight { get; }

    /// <summary>The χ² of all the rest of the outputs under its peak, and of their part that has its shape.</summary>
    public (double All, double Alike) Beneath { get; private set; }

    public SpectralData Data => objective.Data;

    /// <summary>
    /// By [record][output][carrier], where carrier 0 is the transient's and the others are the inputs.
    /// </summary>
    private Complex[][][] Residues { get; }

    /// <summary>How alike two poles' shapes are, from 0 to 1.</summary>
    public double Mac(Neighbourhood other) => Shapes.Mac(shape, other.shape);

    /// <summary>Another pole's response on these lines, projected in the same way.</summary>
    public Complex[] ResponseOf(Neighbourhood other, Stretch stretch)
    {
        var r = Array.IndexOf(Data.Records, stretch.Record);
        var values = new Complex[stretch.Own.Length];
        for (var k = 0; k < values.Length; k++)
        {
            for (var o = 0; o < shape.Length; o++)
            {
                values[k] +=
                    objective.Weights[r][o][stretch.First + k]
                    * Complex.Conjugate(shape[o])
                    * Forcing(other.Residues[r][o], stretch.Record, stretch.First + k);
            }

            values[k] /= stretch.Roots[k] * stretch.Roots[k] * (stretch.Offsets[k] + Place - other.Place);
        }

        return values;
    }

    private static Complex Forcing(Complex[] residues, RecordSpectrum record, int line)
    {
        var sum = residues[0];
        for (var c = 1; c < residues.Length; c++)
        {
            sum += residues[c] * record.Inputs[c - 1][line];
        }

        return sum;
    }

    private Complex[][][] ResiduesOf(Pole pole)
    {
        var endStates = SampledPole.EndStates(model, pole);
        var fractions = new Fraction[Data.Inputs + 1];
        return [.. Data.Records.Select((record, r) => record.Outputs.Select((_, o) =>
        {
            var sampled = new SampledPole(model, pole, model.SamplingOf(o, r), endStates);
            sampled.Fractions(model, pole, o, r, fractions);
            return Array.ConvertAll(fractions, fraction => fraction.Residue(sampled.Place));
        }).ToArray())];
    }

    private Stretch Project(int r, SplitComplex[] residual)
    {
        var record = Data.Records[r];
        var lines = record.Lines;
        var gap = (lines[lines.Count - 1] - lines[0] + lines.Spacing) / lines.Count;
        var (centre, width) = (Math.Clamp(Pole.Lambda.Imaginary, Data.Low, Data.High), Math.Max(Pole.Width, gap / 2));
        var reach = (Data.IsImpact ? ImpactReach : SteadyReach) * width + SpareLines * gap;
        var (first, end) = lines.Within(centre - reach, centre + reach);
        var count = end - first;
        var stretch = new Stretch(
            record,
            first,
            new Complex[count],
            new Complex[count],
            new Complex[count],
            new double[count]);

        // The residues are taken as the shape times one factor for each carrier, which they are for a mode.
        var middle = lines.Nearest(centre);
        var along = shape.Select((entry, o) => objective.Weights[r][o][middle] * Complex.Conjugate(entry)).ToArray();
        var size = along.Zip(shape, (left, right) => (left * right).Real).Sum();
        Complex[] factors =
        [
            .. Enumerable
                .Range(0, Data.Inputs + 1)
                .Select(c => along.Select((left, o) => left * Residues[r][o][c]).Aggregate(Complex.Add) / size),
        ];
        for (var o = 0; o < shape.Length; o++)
        {
            var (weights, conjugate, power) = (objective.Weights[r][o], Complex.Conjugate(shape[o]), shape[o].Power());
            for (var k = 0; k < count; k++)
            {
                stretch.Residual[k] += weights[first + k] * conjugate * residual[o][first + k];
                stretch.Roots[k] += weights[first + k] * power;
            }
        }

        var variable = lines.Variable(model.Hold);
        for (var k = 0; k < count; k++)
        {
            var offset = stretch.Offsets[k] = variable[first + k] - Place;
            stretch.Own[k] = Forcing(factors, record, first + k) * Complex.Conjugate(offset) * (1 / offset.Power());
            stretch.Residual[k] *= 1 / stretch.Roots[k];
            stretch.Roots[k] = Math.Sqrt(stretch.Roots[k]);
        }

        AddBeneath(r, stretch, centre, width);
        return stretch;
    }

    private void AddBeneath(int r, Stretch stretch, double centre, double width)
    {
        var record = stretch.Record;
        var (first, end) = record.Lines.Within(centre - SteadyReach * width, centre + SteadyReach * width);
        var turns = shape.Select((_, o) => model.SamplingOf(o, r).Turn).ToArray();

        // An odd stride still meets the lines of an input that has an even number of periods.
        var stride = (end - first) / MostLines | 1;
        for (var line = first; line < end; line += stride)
        {
            var (k, frequency) = (line - stretch.First, record.Lines[line]);
            var (all, alike, inverse) = (0.0, Complex.Zero, 1 / stretch.Offsets[k]);
            for (var o = 0; o < shape.Length; o++)
            {
                var turn = turns[o] == 0 ? 1 : Complex.FromPolarCoordinates(1, turns[o] * frequency);
                var rest = record.Outputs[o][line] * turn - Forcing(Residues[r][o], record, line) * inverse;
                all += objective.Weights[r][o][line] * rest.Power();
                alike += objective.Weights[r][o][line] * Complex.Conjugate(shape[o]) * rest;
            }

            var (apart, weight) = ((frequency - centre) / width, stretch.Roots[k] * stretch.Roots[k]);
            var share = stride / (1 + apart * apart);
            Beneath = (Beneath.All + share * all, Beneath.Alike + share * alike.Power() / weight);
        }
    }
}
