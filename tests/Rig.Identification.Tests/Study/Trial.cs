using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Rig.Identification.Numerics;

namespace Rig.Identification.Tests.Study;

/// <summary>
/// A noisy record of a specimen, what the user states about it, and the accuracy that no unbiased estimator can beat.
/// </summary>
internal sealed class Trial
{
    private readonly double[] noiseLevels;
    private readonly double noisePole;
    private readonly List<double[]> disturbances = [];

    /// <param name="random">The source of the noise.</param>
    /// <param name="specimen">The structure and its input.</param>
    /// <param name="snrDb">The response's power over the noise's.</param>
    /// <param name="noisePole">The pole of the first-order filter that colours the noise.</param>
    public Trial(Random random, Specimen specimen, double snrDb, double noisePole = 0)
    {
        (Specimen, Outputs, this.noisePole) = (specimen, specimen.Response(), noisePole);
        Options = new() { Sensor = specimen.Sensor, Hold = specimen.Hold };
        noiseLevels = [.. Outputs.Select(output => output.Rms() * Math.Pow(10, -snrDb / 20) * Math.Sqrt(1 - noisePole * noisePole))];
        foreach (var (output, level) in Outputs.Zip(noiseLevels))
        {
            var (white, noise) = (random.White(output.Length), 0.0);
            for (var n = 0; n < output.Length; n++)
            {
                output[n] += level * (noise = noisePole * noise + white[n]);
            }
        }
    }

    public Specimen Specimen { get; }

    public double[][] Outputs { get; }

    public IdentificationOptions Options { get; set; }

    public Measurement Measurement => Specimen.Measured(Outputs);

    public IdentificationResult Identify() => Identifier.Identify(Measurement, Options);

    /// <summary>Adds a known shape, as a function of time in seconds, at some multiple of each output's size.</summary>
    public Trial Disturbed(double size, Func<double, double> shape)
    {
        disturbances.Add([.. Enumerable.Range(0, Specimen.Length).Select(n => shape(n / Specimen.Rate))]);
        foreach (var output in Outputs)
        {
            var mean = output.Average();
            var scale = size * output.Select(value => value - mean).Rms();
            for (var n = 0; n < output.Length; n++)
            {
                output[n] += scale * disturbances[^1][n];
            }
        }

        return this;
    }

    public Trial Stating(Func<IdentificationOptions, IdentificationOptions> change)
    {
        Options = change(Options);
        return this;
    }

    /// <summary>
    /// The Cramér-Rao standard deviations of each mode's frequency and damping, with every other unknown estimated too.
    /// </summary>
    public (double Hz, double Damping)[] Bounds()
    {
        const double Step = 1e-7;
        var (modes, inputs) = (Specimen.Modes, Specimen.Inputs.Length);
        var pairs = modes.SelectMany((mode, m) => Enumerable.Range(0, inputs).Select(i => (Mode: mode, Index: m, Input: i))).ToList();
        var units = pairs.ConvertAll(pair => Specimen.UnitResponse(pair.Input, pair.Mode.Hz, pair.Mode.Damping));
        var later = Specimen with { DelaySamples = Specimen.DelaySamples + Step };
        var slopes = pairs.SelectMany((pair, p) => new[]
        {
            (Pair: pair, Parameter: 2 * pair.Index, Column: Slope(Specimen.UnitResponse(pair.Input, pair.Mode.Hz * (1 + Step), pair.Mode.Damping), units[p])),
            (Pair: pair, Parameter: 2 * pair.Index + 1, Column: Slope(Specimen.UnitResponse(pair.Input, pair.Mode.Hz, pair.Mode.Damping + Step), units[p])),
        }.Concat(Specimen.DelaySamples == 0 ? [] : [(pair, 2 * modes.Length, Slope(later.UnitResponse(pair.Input, pair.Mode.Hz, pair.Mode.Damping), units[p]))])).ToList();

        // Every output has the same columns, in its own proportions, so their products are taken once.
        var nuisances = units.Concat(disturbances).Concat(Specimen.Lead > 0 ? modes.SelectMany(FreeDecays) : []).Select(Whitened).Select(Normalised).ToList();
        var moving = slopes.ConvertAll(slope => Whitened(slope.Column));
        var cross = Products(nuisances, moving);
        var projected = Products(moving, moving) - cross.TransposeThisAndMultiply(Products(nuisances, nuisances).Solve(cross));
        var count = slopes.Max(slope => slope.Parameter) + 1;
        var information = noiseLevels.Select((level, o) =>
        {
            var mix = Matrix<double>.Build.Dense(slopes.Count, count, (s, p) => slopes[s].Parameter == p ? slopes[s].Pair.Mode.Gains[o][slopes[s].Pair.Input] / level : 0);
            return mix.TransposeThisAndMultiply(projected * mix);
        }).Aggregate((sum, one) => sum + one);
        var variances = information.Inverse().Diagonal();
        return [.. modes.Select((mode, m) => (mode.Hz * Math.Sqrt(variances[2 * m]), Math.Sqrt(variances[2 * m + 1])))];

        static double[] Slope(double[] after, double[] before) => [.. after.Zip(before, (a, b) => (a - b) / Step)];
    }

    private static double[] Normalised(double[] column)
    {
        var size = column.Rms();
        return Array.ConvertAll(column, value => value / size);
    }

    private static Matrix<double> Products(List<double[]> left, List<double[]> right) =>
        Matrix<double>.Build.Dense(left.Count, right.Count, (i, j) => Cholesky.Dot(left[i], right[j]));

    private double[] Whitened(double[] column) => [.. column.Select((value, n) => value - (n > 0 ? noisePole * column[n - 1] : 0))];

    private IEnumerable<double[]> FreeDecays(TrueMode mode)
    {
        var pole = 2 * Math.PI * mode.Hz / Specimen.Rate * new Complex(-mode.Damping, Math.Sqrt(1 - mode.Damping * mode.Damping));
        var decay = Enumerable.Range(0, Specimen.Length).Select(n => pole.Real * n < -40 ? 0 : Complex.Exp(pole * n)).ToArray();
        return [[.. decay.Select(value => value.Real)], [.. decay.Select(value => value.Imaginary)]];
    }
}
