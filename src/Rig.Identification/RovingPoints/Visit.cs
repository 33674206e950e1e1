using System.Numerics;
using Rig.Identification.Checking;
using Rig.Identification.Mending;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.RovingPoints;

/// <summary>One measurement of a roving test, and the responses H = (Y − T) / U that it gives.</summary>
internal sealed class Visit
{
    /// <summary>A pulse ends where it sinks under this many standard deviations of its channel's noise.</summary>
    private const double PulseSigmas = 3.5;

    private readonly Experiment whole;

    public Visit(Measurement measurement, string name, Workload workload)
    {
        (Name, whole) = (name, HitWindows.Apply(new([measurement], new([measurement]), workload)));
        Hits = whole.Forces is [{ } force] ? HitWindows.Of(force) : [];
        if (Hits.Count > 0)
        {
            whole = whole with { Measurements = [measurement.With([Trimmed(whole.Forces[0]!)], measurement.Outputs)] };
        }
    }

    public string Name { get; }

    public bool IsImpact => whole.IsImpact;

    public List<Range> Hits { get; }

    /// <summary>
    /// A record is taken from its first hit. A ring-down that the record's end cuts off is then, on the lines of the
    /// transform, the whole one times 1 − e^(λT), and so has the same poles.
    /// </summary>
    public int First => Hits.Count > 0 ? Hits[0].Start.Value : 0;

    /// <summary>The power that the noise on the hits' samples has on every line of the force's transform.</summary>
    public double ForceNoise => Hits.Count == 0 ? 0
        : whole.Measurements[0].Inputs[0].Count(sample => sample != 0) * Math.Pow(whole.Characters[0][0].Noise, 2);

    public int Length => whole.Measurements[0].Length - First;

    /// <summary>The spectra of so many samples, on every line.</summary>
    public SpectralData Transform(int length)
    {
        var cut = whole.Measurements[0].Map(samples => samples[First..(First + length)]);
        Requirements.Require(
            cut.Inputs[0].Any(sample => sample != cut.Inputs[0][0]),
            $"The input of {Name} is constant in the {length} samples that all the records have. Measure it again.");
        return (whole with { Measurements = [cut], Forces = [] }).Transform();
    }

    /// <summary>One output's response in the channels' units, without the hold's effect or the output's lag.</summary>
    public static Complex[] Response(SpectralData data, SplitComplex spectrum, int output, Hold hold)
    {
        var (record, scales) = (data.Longest, data.Source.Scales);
        var values = new Complex[data.LineCount];
        for (var k = 0; k < values.Length; k++)
        {
            var (axis, input) = (new Complex(0, record.Lines[k]), record.Inputs[0][k]);
            var held = Sampling.HoldResponse(hold, record.Lines[k]);
            values[k] = spectrum[k] * Complex.Conjugate(input) / (input.Power() + 1e-30) / held
                * (record.Lags[output] == 0 ? 1 : Complex.Exp(-axis * record.Lags[output]))
                * (scales.Outputs[output] / scales.Inputs[0]);
        }

        return values;
    }

    /// <summary>
    /// The noise on a pulse's samples bends its whole response smoothly, and differently at each point. So only the
    /// samples that hold force are kept, with one more on either side.
    /// </summary>
    private double[] Trimmed(double[] force)
    {
        var (limit, trimmed) = (PulseSigmas * whole.Characters[0][0].Noise, new double[force.Length]);
        foreach (var hit in Hits)
        {
            var pulse = force[hit];
            var first = Math.Max(Array.FindIndex(pulse, sample => Math.Abs(sample) > limit) - 1, 0);
            var end = Math.Min(Array.FindLastIndex(pulse, sample => Math.Abs(sample) > limit) + 2, pulse.Length);
            pulse[first..end].CopyTo(trimmed, hit.Start.Value + first);
        }

        return trimmed;
    }
}
